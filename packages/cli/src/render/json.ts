import type { Report, SourceRange } from "@nexacore/system";
import { placeOf } from "./positions.ts";

interface JsonRange {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

/** One line, in the shape that `docs/commands.md` describes. */
export function renderJson(report: Report, showPath: (path: string) => string): string {
  const range = ({ document, start, end }: SourceRange): JsonRange => {
    const { line: endLine, column: endColumn } = placeOf(document, end);
    return { file: showPath(document.path), ...placeOf(document, start), endLine, endColumn };
  };
  const { code, severity, message, primary, secondary, notes, fixes } = report;
  return JSON.stringify({
    code,
    severity,
    message,
    ...range(primary.at),
    label: primary.text,
    related: secondary.map(({ at, text }) => ({ ...range(at), label: text })),
    notes,
    fixes: fixes.map(({ title, edits }) => ({
      title,
      edits: edits.map(({ at, text }) => ({ ...range(at), text })),
    })),
  });
}
