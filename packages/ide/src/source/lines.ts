/** What new text must know to fit in among the lines that are there. */
import type { Database } from "@nexacore/query";
import { type FileRange, sourceText } from "@nexacore/semantics";
import type { Edit } from "@nexacore/syntax";

export function lineStart(text: string, offset: number): number {
  let start = offset;
  while (start > 0 && !isLineBreak(text[start - 1])) start--;
  return start;
}

export function lineEnd(text: string, offset: number): number {
  let end = offset;
  while (end < text.length && !isLineBreak(text[end])) end++;
  return end;
}

export function startsLine(text: string, offset: number): boolean {
  return text.slice(lineStart(text, offset), offset).trim() === "";
}

/** Of the line that holds `offset`. */
export function indentationAt(text: string, offset: number): string {
  return /^[ \t]*/.exec(text.slice(lineStart(text, offset), offset))?.[0] ?? "";
}

/** One level of indentation, as the file's first block has it. */
export function indentationStep(text: string): string {
  return /^[^\s/].*:\r?\n([ \t]+)\S/m.exec(text)?.[1] ?? "    ";
}

/** Where to add lines after code that ends at `offset`, so that its comment stays with it. */
export function afterComment(text: string, offset: number): number {
  const end = lineEnd(text, offset);
  return /^\s*(\/\/.*)?$/.test(text.slice(offset, end)) ? end : offset;
}

export function withFileLineBreaks(db: Database, edit: Edit<FileRange>): Edit<FileRange> {
  const usesCrlf = sourceText(db, edit.at.module)?.includes("\r\n");
  return usesCrlf ? { at: edit.at, text: edit.text.replace(/\r?\n/g, "\r\n") } : edit;
}

function isLineBreak(character: string | undefined): boolean {
  return character === "\n" || character === "\r";
}
