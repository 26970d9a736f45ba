import { type Comment, SPACE } from "./doc.ts";

export const INDENT_WIDTH = 4;

/** With less, `low // 2` would get the warning for a comment that looks like a division. */
const COMMENT_GAP = SPACE.repeat(2);

/** Lines of text. Spaces and line breaks wait for the next text, so none is ever left dangling. */
export class Output {
  private readonly lines: string[] = [];
  private line = "";
  private lineIndent = 0;
  /** The indentation of the line that the next text starts, if it does. */
  private pendingIndent: number | null = 0;
  private hasPendingBlank = false;
  private hasPendingSpace = false;
  private endsWithComment = false;
  private readonly postponed: string[] = [];
  private codeEnd = { line: 0, column: 0 };

  /** Where the next text would start. */
  get column(): number {
    return this.pendingIndent ?? this.line.length + (this.hasPendingSpace ? 1 : 0);
  }

  get indent(): number {
    return this.pendingIndent ?? this.lineIndent;
  }

  code(text: string): void {
    if (text === SPACE) this.hasPendingSpace = true;
    else if (text !== "") {
      if (this.pendingIndent !== null) this.writePostponed(this.pendingIndent);
      this.write(text);
      this.codeEnd = { line: this.lines.length, column: this.line.length };
    }
  }

  comma(): void {
    const { line, column } = this.codeEnd;
    const text = this.lines[line] ?? this.line;
    const withComma = `${text.slice(0, column)},${text.slice(column)}`;
    if (line < this.lines.length) this.lines[line] = withComma;
    else this.line = withComma;
  }

  /** `continuation` indents what follows, when the comment interrupts a line. */
  comment({ text, startsLine, isPostponed }: Comment, continuation: number): void {
    if (isPostponed && this.pendingIndent === null) {
      this.postponed.push(text);
      return;
    }
    const next = this.pendingIndent ?? continuation;
    this.writePostponed(next);
    this.writeComment(text, startsLine, next);
  }

  content(text: string, indent: number): void {
    this.lines.push(this.line);
    this.line = text === "" ? "" : " ".repeat(indent) + text;
    this.codeEnd = { line: this.lines.length, column: this.line.length };
  }

  breakLine(indent: number): void {
    this.pendingIndent = indent;
  }

  blankLine(indent: number): void {
    this.pendingIndent = indent;
    this.hasPendingBlank = true;
  }

  finish(): string {
    this.writePostponed(0);
    return this.line === "" ? "" : `${[...this.lines, this.line].join("\n")}\n`;
  }

  private writePostponed(next: number): void {
    for (const text of this.postponed.splice(0)) this.writeComment(text, false, next);
  }

  private writeComment(text: string, startsLine: boolean, next: number): void {
    if (startsLine || this.endsWithComment) {
      this.breakLine(next);
      this.write(text);
    } else {
      this.line += COMMENT_GAP + text;
    }
    this.endsWithComment = true;
    this.breakLine(next);
  }

  private write(text: string): void {
    if (this.pendingIndent !== null) {
      if (this.line !== "") this.lines.push(this.line, ...(this.hasPendingBlank ? [""] : []));
      this.lineIndent = this.pendingIndent;
      this.line = " ".repeat(this.lineIndent);
    } else if (this.hasPendingSpace) {
      this.line += SPACE;
    }
    this.line += text;
    this.endsWithComment = false;
    this.pendingIndent = null;
    this.hasPendingBlank = false;
    this.hasPendingSpace = false;
  }
}
