import { LineIndex } from "@nexacore/syntax";
import type { SourceDocument } from "@nexacore/system";

const indexes = new WeakMap<SourceDocument, LineIndex>();

export function linesOf(document: SourceDocument): LineIndex {
  const index = indexes.get(document) ?? new LineIndex(document.text);
  indexes.set(document, index);
  return index;
}

/** Counted from 1, as editors and panic messages count. */
export function placeOf(
  document: SourceDocument,
  offset: number,
): { line: number; column: number } {
  const { line, column } = linesOf(document).positionAt(offset);
  return { line: line + 1, column: column + 1 };
}
