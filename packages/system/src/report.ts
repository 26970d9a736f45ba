import { type Diagnostic, mapLocations, type TextRange } from "@nexacore/syntax";

/** A file as it was when the compiler read it. */
export interface SourceDocument {
  /** Absolute. */
  readonly path: string;
  readonly text: string;
}

export interface SourceRange extends TextRange {
  readonly document: SourceDocument;
}

/** A diagnostic that can be shown without asking the compiler or the disk anything more. */
export type Report = Diagnostic<SourceRange>;

export function inDocument(document: SourceDocument, diagnostic: Diagnostic<TextRange>): Report {
  return mapLocations(diagnostic, (range) => ({ ...range, document }));
}

export function hasErrors(reports: readonly Report[]): boolean {
  return reports.some((report) => report.severity === "error");
}
