import type { TextRange } from "../diagnostics/diagnostic.ts";
import { countLineBreaks, lineStart, skipBlanks, startsLine } from "../text/characters.ts";
import { isLayout, Token } from "../tokens/kinds.ts";
import { type SourceFile, tokenEnd, tokenStart, tokenText } from "../tree/source-file.ts";
import { BLANK_LINE, type Comment, type Doc, HARD_LINE } from "./doc.ts";

/**
 * Walks the visible tokens and the comments, in step with a walk over the tree. The tree says how to
 * lay things out; all text comes from here, so nothing is respelled and no comment is passed over.
 */
export class Cursor {
  readonly file: SourceFile;
  /** The next visible token. */
  position = -1;
  /** The first token of the current declaration. */
  base = 0;
  private commentIndex = 0;
  /** Where the last token or comment ended. */
  private lastEnd = 0;

  constructor(file: SourceFile) {
    this.file = file;
    this.position = this.visibleFrom(0);
  }

  kindAt(token: number): Token {
    return this.file.tokens.kinds[token] ?? Token.End;
  }

  at(kind: Token): boolean {
    return this.kindAt(this.position) === kind;
  }

  /** The next token, after any comments before it that are not printed yet. */
  take(): Doc {
    const text = tokenText(this.file, this.position);
    const doc = this.hasComment() ? [this.postponedComments(), text] : text;
    this.skip();
    return doc;
  }

  /** The comments before the next token, where the layout has no line break for them. */
  postponedComments(): Doc {
    const docs: Doc[] = [];
    for (let comment = this.nextComment(); comment !== null; comment = this.nextComment())
      docs.push({ ...this.takeComment(comment), isPostponed: true });
    return docs;
  }

  /** Moves past a token that the caller writes itself. Comments before it wait for the next. */
  skip(): void {
    this.lastEnd = Math.max(this.lastEnd, tokenEnd(this.file, this.position));
    this.position = this.visibleFrom(this.position + 1);
  }

  /** Whether an indented block starts at the next token. */
  atBlock(): boolean {
    return this.kindAt(this.position - 1) === Token.Indent;
  }

  /** Whether the author began a line with the token. */
  startsLine(token = this.position): boolean {
    return startsLine(this.file.text, tokenStart(this.file, token));
  }

  /** The length of the indentation on the token's line. */
  indentationOf(token: number): number {
    return this.indentationAt(tokenStart(this.file, token));
  }

  hasComment(): boolean {
    return this.nextComment() !== null;
  }

  /** Whether the author left a blank line before the next comment or token. */
  followsBlankLine(): boolean {
    const next = this.nextComment()?.start ?? tokenStart(this.file, this.position);
    return countLineBreaks(this.file.text, this.lastEnd, next) > 1;
  }

  /** The comment at the end of the line that was just taken, even if a comma comes first. */
  trailingComment(): Doc {
    const comment = this.commentBefore(this.pastComma());
    if (comment === null || startsLine(this.file.text, comment.start)) return "";
    return this.takeComment(comment);
  }

  /** The comments before the next token, and the blank lines after them if they are wanted. */
  leadingComments(keepsBlankLines = true): Doc {
    const docs: Doc[] = [];
    for (let comment = this.nextComment(); comment !== null; ) {
      docs.push(this.takeComment(comment));
      comment = this.nextComment();
      if (keepsBlankLines && this.followsBlankLine()) docs.push(BLANK_LINE);
    }
    return docs;
  }

  /** The comments that end a block or a bracket: those indented by at least `indentation`. */
  closingComments(indentation: number): Doc {
    const { text } = this.file;
    const docs: Doc[] = [];
    const limit = this.pastComma();
    for (
      let comment = this.commentBefore(limit);
      comment !== null;
      comment = this.commentBefore(limit)
    ) {
      if (this.indentationAt(comment.start) < indentation) break;
      if (indentation > 0 && text.startsWith("///", comment.start)) break;
      const followsBlank = countLineBreaks(text, this.pastCommaOffset(comment), comment.start) > 1;
      docs.push(followsBlank ? BLANK_LINE : HARD_LINE, this.takeComment(comment));
    }
    return docs;
  }

  private pastComma(): number {
    return this.at(Token.Comma) ? this.visibleFrom(this.position + 1) : this.position;
  }

  private pastCommaOffset(comment: TextRange): number {
    const end = tokenEnd(this.file, this.position);
    return end <= comment.start ? Math.max(end, this.lastEnd) : this.lastEnd;
  }

  private nextComment(): TextRange | null {
    return this.commentBefore(this.position);
  }

  private commentBefore(token: number): TextRange | null {
    const comment = this.file.comments[this.commentIndex];
    return comment !== undefined && comment.start < tokenStart(this.file, token) ? comment : null;
  }

  private takeComment({ start, end }: TextRange): Comment {
    const { text } = this.file;
    this.commentIndex++;
    this.lastEnd = Math.max(this.lastEnd, end);
    return {
      kind: "comment",
      text: text.slice(start, end).trimEnd(),
      startsLine: startsLine(text, start),
      isPostponed: false,
    };
  }

  private indentationAt(offset: number): number {
    const start = lineStart(this.file.text, offset);
    return skipBlanks(this.file.text, start) - start;
  }

  private visibleFrom(from: number): number {
    let token = from;
    while (token < this.file.tokens.count - 1 && isLayout(this.kindAt(token))) token++;
    return token;
  }
}
