/** Between offsets and the protocol's positions. Both count UTF-16 units. */

import { LineIndex } from "@nexacore/syntax";
import type { SourceDocument, SourceRange } from "@nexacore/system";
import type { Position, Range } from "vscode-languageserver/node";

/** A document never changes: an edit makes a new one. */
const indices = new WeakMap<SourceDocument, LineIndex>();

/** A position past the end of its line, or of the text, is clamped. */
export function toOffset(document: SourceDocument, { line, character }: Position): number {
  return indexOf(document).offsetAt(line, character);
}

export function toPosition(document: SourceDocument, offset: number): Position {
  const { line, column } = indexOf(document).positionAt(offset);
  return { line, character: column };
}

export function toRange({ document, start, end }: SourceRange): Range {
  return { start: toPosition(document, start), end: toPosition(document, end) };
}

function indexOf(document: SourceDocument): LineIndex {
  const index = indices.get(document) ?? new LineIndex(document.text);
  indices.set(document, index);
  return index;
}
