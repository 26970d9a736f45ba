import type { TextRange } from "@nexacore/syntax";
import type { SourceDocument } from "@nexacore/system";
import { annotateLine, type Mark, type Paint } from "./annotated-line.ts";
import { linesOf } from "./positions.ts";

export interface Annotation extends TextRange {
  readonly symbol: string;
  readonly label: string;
  readonly paint: Paint;
}

/** One row of output, before the gutter's width is known. */
export type Row =
  | { readonly kind: "source"; readonly line: number; readonly text: string }
  | { readonly kind: "marks"; readonly text: string }
  | { readonly kind: "gap" }
  | { readonly kind: "location"; readonly arrow: "-->" | ":::"; readonly text: string }
  | { readonly kind: "note"; readonly text: string }
  | { readonly kind: "heading"; readonly text: string };

/** A longer range is marked on its first line alone, which is where a block says what it is. */
const UNDERLINED_LINES_LIMIT = 3;

/** The lines of one file that the annotations touch, in order. The first annotation counts most. */
export function excerptOf(document: SourceDocument, annotations: readonly Annotation[]): Row[] {
  const lines = linesOf(document);
  const marksByLine = new Map<number, Mark[]>();
  for (const annotation of annotations) {
    for (const [line, mark] of marksOf(document, annotation)) {
      marksByLine.set(line, [...(marksByLine.get(line) ?? []), mark]);
    }
  }
  const rows: Row[] = [];
  const addLine = (line: number): void => {
    for (const piece of annotateLine(lines.lineText(line), marksByLine.get(line) ?? [])) {
      rows.push({ kind: "source", line: line + 1, text: piece.source });
      for (const text of piece.rows) rows.push({ kind: "marks", text });
    }
  };
  let previous: number | null = null;
  for (const line of [...marksByLine.keys()].sort((a, b) => a - b)) {
    if (previous !== null && line - previous === 2) addLine(line - 1);
    else if (previous !== null && line - previous > 2) rows.push({ kind: "gap" });
    addLine(line);
    previous = line;
  }
  return rows;
}

function marksOf(document: SourceDocument, annotation: Annotation): [line: number, Mark][] {
  const lines = linesOf(document);
  const length = document.text.slice(annotation.start, annotation.end).trimEnd().length;
  const start = lines.positionAt(annotation.start);
  const end = lines.positionAt(length > 0 ? annotation.start + length : annotation.end);
  const isShort = length > 0 && end.line - start.line < UNDERLINED_LINES_LIMIT;
  const lastLine = isShort ? end.line : start.line;
  const marks: [number, Mark][] = [];
  for (let line = start.line; line <= lastLine; line++) {
    const text = lines.lineText(line);
    const from = line === start.line ? start.column : text.search(/\S/);
    const to = line === end.line ? end.column : text.trimEnd().length;
    const label = line === lastLine ? annotation.label : "";
    if (from >= 0) marks.push([line, { ...annotation, from, to, label }]);
  }
  return marks;
}
