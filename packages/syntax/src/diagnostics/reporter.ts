import type { Code } from "./codes.ts";
import {
  createDiagnostic,
  type Diagnostic,
  type DiagnosticDetails,
  type Edit,
  type Fix,
  type TextRange,
} from "./diagnostic.ts";

export type Details = DiagnosticDetails<TextRange>;

/** Collects one file's syntax errors. */
export class Reporter {
  readonly diagnostics: Diagnostic<TextRange>[] = [];
  /** Offsets at which the lexer dropped or made up text. Their lines get no parser errors. */
  readonly damageOffsets: number[] = [];
  /** Tabs and spaces are mixed, which explains any other odd indentation. */
  hasMixedIndentation = false;

  /** For a mistake whose meaning is plain, so that parsing goes on as if it were not there. */
  report(code: Code, message: string, at: TextRange, details?: Details): void {
    this.diagnostics.push(createDiagnostic(code, message, at, details));
  }

  /** For a lexical error that leaves wrong tokens behind, such as an unclosed string. */
  reportDamage(code: Code, message: string, at: TextRange, details?: Details): void {
    this.report(code, message, at, details);
    this.damageOffsets.push(at.start);
  }

  /** Takes back the latest reports, those at `offset` or later. */
  retractFrom(offset: number): void {
    while ((this.diagnostics.at(-1)?.primary.at.start ?? -1) >= offset) this.diagnostics.pop();
  }

  /** Reports a spelling from another language, with the fix that replaces it. */
  reportReplacement(code: Code, message: string, at: TextRange, text: string): void {
    const shown = text.trim();
    const label = shown === "" ? "remove it" : `write \`${shown}\``;
    const title = label.charAt(0).toUpperCase() + label.slice(1);
    this.report(code, message, at, { label, fixes: [fix(title, edit(at, text))] });
  }
}

export function range(start: number, end: number): TextRange {
  return { start, end };
}

export function edit(at: TextRange, text: string): Edit<TextRange> {
  return { at, text };
}

export function insertion(offset: number, text: string): Edit<TextRange> {
  return edit(range(offset, offset), text);
}

export function fix(title: string, ...edits: Edit<TextRange>[]): Fix<TextRange> {
  return { title, edits };
}
