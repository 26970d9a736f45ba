import { Char, isLineBreak } from "./characters.ts";
import { partitionPoint } from "./search.ts";

/** Both count from 0, and columns are UTF-16 units. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

/** Converts between offsets and positions. A byte-order mark takes no column. */
export class LineIndex {
  private readonly text: string;
  private readonly lineStarts: number[];

  constructor(text: string) {
    this.text = text;
    this.lineStarts = [text.charCodeAt(0) === Char.ByteOrderMark ? 1 : 0];
    for (let offset = 0; offset < text.length; offset++) {
      const char = text.charCodeAt(offset);
      if (!isLineBreak(char)) continue;
      if (char === Char.Return && text.charCodeAt(offset + 1) === Char.LineFeed) offset++;
      this.lineStarts.push(offset + 1);
    }
  }

  get lineCount(): number {
    return this.lineStarts.length;
  }

  positionAt(offset: number): Position {
    const clamped = Math.min(Math.max(offset, this.lineStart(0)), this.text.length);
    const line = partitionPoint(this.lineCount, (index) => this.lineStart(index) <= clamped) - 1;
    return { line, column: clamped - this.lineStart(line) };
  }

  /** A position past the end of its line, or of the text, is clamped. */
  offsetAt(line: number, column: number): number {
    if (line < 0) return this.lineStart(0);
    return Math.min(this.lineStart(line) + Math.max(column, 0), this.lineEnd(line));
  }

  /** Without its line break. */
  lineText(line: number): string {
    return this.text.slice(this.lineStart(line), this.lineEnd(line));
  }

  private lineStart(line: number): number {
    return this.lineStarts[line] ?? this.text.length;
  }

  private lineEnd(line: number): number {
    const start = this.lineStart(line);
    let end = this.lineStart(line + 1);
    while (end > start && isLineBreak(this.text.charCodeAt(end - 1))) end--;
    return end;
  }
}
