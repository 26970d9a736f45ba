import { type Reporter, range } from "../diagnostics/reporter.ts";
import { closerOf, isCloser, isOpener, Token } from "../tokens/kinds.ts";
import { TokenBuffer, type TokenTable } from "../tokens/table.ts";
import { MAX_NESTING } from "../tree/limits.ts";
import {
  type Bracket,
  reportBracedBlock,
  reportMismatched,
  reportUnclosed,
  reportUnopened,
} from "./bracket-errors.ts";
import { continuesLine } from "./continuation.ts";
import { Indentation } from "./indentation.ts";
import { BracketLookahead } from "./lookahead.ts";

/**
 * Turns line starts into `Newline`, `Indent` and `Dedent`, and balances the brackets, so that the
 * parser can skip any construct by counting. Lines mean nothing inside brackets, until a closure,
 * an `if` or a `match` opens a block there.
 */
export function layOut(text: string, scanned: TokenBuffer, reporter: Reporter): TokenTable {
  return new Layout(text, scanned, reporter).run();
}

const LAID_OUT = new TokenBuffer(1 << 13);

/** An open block or bracket. */
interface Frame {
  readonly parent: Frame | null;
  /** The bracket, or `Indent` for a block. */
  readonly kind: Token;
  /** The scanned token that opened it. */
  readonly opener: number;
  /** The width of the line that holds the bracket, or the block's colon. */
  readonly outerWidth: number;
  /** The width of a block's lines. */
  readonly width: number;
  /** The width of a misaligned line that has been reported. Later lines may share it. */
  toleratedWidth: number;
  /** The keyword here whose colon is still to come, or `End`. */
  header: Token;
  /** The `<`s left open since that keyword. An extra `>` means a type: `List<fn()>`. */
  angles: number;
}

class Layout {
  private readonly text: string;
  private readonly scanned: TokenBuffer;
  private readonly reporter: Reporter;
  private readonly tokens: TokenBuffer;
  private readonly indentation: Indentation;
  private readonly lookahead: BracketLookahead;
  /** The `}`s of blocks that were written with braces. */
  private readonly dropped = new Set<number>();
  private frame = createFrame(null, Token.Indent, 0, 0, 0);
  private openBrackets = 0;
  private lineWidth = 0;
  /** The last token is the `:` or `=>` of a header. */
  private endsHeader = false;
  /** Where the last unclosed bracket was closed. One mistake can leave several open there. */
  private lastRepair = -1;
  /** The scanned token that ends the last unclosed string. */
  private lastOpenString = -1;

  constructor(text: string, scanned: TokenBuffer, reporter: Reporter) {
    this.text = text;
    this.scanned = scanned;
    this.reporter = reporter;
    this.tokens = LAID_OUT.cleared();
    this.indentation = new Indentation(text, scanned, reporter);
    this.lookahead = new BracketLookahead(scanned);
  }

  run(): TokenTable {
    const { scanned, tokens } = this;
    for (let index = 0; index < scanned.count - 1; index++) {
      const kind = scanned.kind(index);
      if (kind === Token.Newline) this.startLine(index);
      else if (isOpener(kind)) this.openBracket(index, kind);
      else if (isCloser(kind)) this.closeBracket(index, kind);
      else {
        if (kind >= Token.Comma) this.trackHeader(index, kind);
        else if (kind === Token.StringEnd && scanned.start(index) === scanned.end(index)) {
          this.lastOpenString = index;
        }
        this.copy(index, kind);
      }
    }
    while (this.frame.parent !== null) this.leaveFrame();
    this.endLine();
    tokens.push(Token.End, this.text.length, this.text.length);
    return tokens.copy();
  }

  private startLine(line: number): void {
    const first = this.skipDropped(line + 1);
    const next = this.scanned.kind(first);
    if (next === Token.Newline || next === Token.End) return;
    const width = this.indentation.width(line);
    if (this.openBrackets > 0) this.closeAbandonedBrackets(line, width, next);
    const { frame, tokens } = this;
    if (frame.kind !== Token.Indent) {
      const last = tokens.lastKind();
      const followsHeader = this.endsHeader && (last === Token.Colon || last === Token.FatArrow);
      if (followsHeader && width > frame.outerWidth && !isCloser(next)) this.indent(line, width);
    } else if (isCloser(next) && this.openBrackets > 0) {
      // The bracket will close the blocks inside it, however it is indented.
    } else if (!continuesLine(tokens, next, width - frame.width)) {
      if (width > frame.width) this.indent(line, width);
      else this.dedent(line, width, next);
    }
    this.lineWidth = width;
  }

  private indent(line: number, width: number): void {
    this.indentation.checkConsistent(line, width);
    this.endLine();
    const start = this.scanned.start(line + 1);
    this.tokens.push(Token.Indent, start, start);
    this.frame = createFrame(this.frame, Token.Indent, line, this.lineWidth, width);
  }

  private dedent(line: number, width: number, next: Token): void {
    this.indentation.checkConsistent(line, width);
    for (let { frame } = this; frame.kind === Token.Indent; frame = this.frame) {
      if (width >= frame.width || width === frame.toleratedWidth || frame.parent === null) {
        this.endLine();
        return;
      }
      const { parent } = frame;
      const isInBracket = parent.kind !== Token.Indent;
      const fitsOutside = width <= (isInBracket ? frame.outerWidth : parent.width);
      // An `else` may line up with an `if` that is on a continued line.
      const fitsHeader = next === Token.Else && width === frame.outerWidth;
      if (!fitsOutside && !fitsHeader && !(isInBracket && this.endsArgument(next))) {
        this.indentation.reportMisaligned(line, next === Token.Else ? parent.opener : frame.opener);
        if (next !== Token.Else) {
          frame.toleratedWidth = width;
          continue;
        }
      }
      if (this.tokens.lastKind() === Token.Comma) this.leaveBlocksBeforeComma(width);
      if (this.frame === frame) this.leaveFrame();
    }
  }

  private endsArgument(next: Token): boolean {
    return next === Token.Comma || next === Token.Else || this.tokens.lastKind() === Token.Comma;
  }

  /** A comma at the end of a block in brackets separates the bracket's items. */
  private leaveBlocksBeforeComma(width: number): void {
    let outermost = this.frame;
    while (outermost.parent?.kind === Token.Indent) outermost = outermost.parent;
    if (outermost.parent === null || width >= outermost.width) return;
    const { tokens } = this;
    const comma = --tokens.count;
    const start = tokens.start(comma);
    while (this.frame.kind === Token.Indent) this.leaveFrame();
    tokens.push(Token.Comma, start, start + 1);
  }

  private endLine(): void {
    const last = this.tokens.lastKind();
    if (last > Token.Dedent) this.pushSynthetic(Token.Newline);
    this.frame.header = Token.End;
  }

  private leaveFrame(): void {
    const { frame, tokens } = this;
    if (frame.kind === Token.Indent) {
      this.endLine();
      this.pushSynthetic(Token.Dedent);
    } else {
      const end = tokens.end(tokens.count - 1);
      // A string that was left open has taken the rest of its line, closers and all.
      if (this.lastOpenString < frame.opener && end !== this.lastRepair) {
        reportUnclosed(this.reporter, this.bracket(frame.opener), end);
      }
      this.reporter.damageOffsets.push(end);
      this.lastRepair = end;
      this.pushSynthetic(closerOf(frame.kind));
      this.openBrackets--;
      this.lineWidth = frame.outerWidth;
    }
    this.frame = frame.parent ?? frame;
  }

  /** Where brackets do not balance, indentation shows which of them should have been closed. */
  private closeAbandonedBrackets(line: number, width: number, next: Token): void {
    while (this.openBrackets > 0) {
      const bracket = this.innermostBracket();
      if (width > bracket.outerWidth || (width === bracket.outerWidth && isCloser(next))) return;
      if (this.lookahead.allClose(line, () => this.openers())) return;
      while (this.frame !== bracket) this.leaveFrame();
      this.leaveFrame();
    }
  }

  private openBracket(index: number, kind: Token): void {
    if (
      kind === Token.OpenBrace &&
      this.frame.header !== Token.End &&
      this.opensBracedBlock(index)
    ) {
      const close = this.lookahead.closingBrace(index);
      const closeOffset = close < 0 ? -1 : this.scanned.start(close);
      reportBracedBlock(this.reporter, this.text, this.scanned.start(index), closeOffset);
      this.dropped.add(close);
      this.trackHeader(index, Token.Colon);
      this.copy(index, Token.Colon);
      return;
    }
    this.copy(index, kind);
    this.frame = createFrame(this.frame, kind, index, this.lineWidth, 0);
    this.openBrackets++;
  }

  /** Whether a `{` in a header opens a C-style block. A literal's `}` has more header after it. */
  private opensBracedBlock(open: number): boolean {
    const last = this.tokens.lastKind();
    if (last === Token.Dot || last === Token.In || last === this.frame.header) {
      if (last !== Token.Else && last !== Token.Defer) return false;
    }
    const close = this.lookahead.closingBrace(open);
    if (close < 0) return this.scanned.kind(open + 1) === Token.Newline;
    const after = this.scanned.kind(close + 1);
    if (after === Token.Newline) {
      return this.frame.kind === Token.Indent && this.scanned.kind(close + 2) !== Token.Dot;
    }
    return after === Token.End || after === Token.Else || isCloser(after);
  }

  private closeBracket(index: number, kind: Token): void {
    if (this.dropped.size > 0 && this.dropped.has(index)) return;
    if (closerOf(this.frame.kind) !== kind && !this.unwindTo(index, kind)) return;
    const { frame } = this;
    this.copy(index, closerOf(frame.kind));
    this.frame = frame.parent ?? frame;
    this.openBrackets--;
  }

  /** Leaves the frames inside the bracket that a closer belongs to. False if there is none. */
  private unwindTo(index: number, closer: Token): boolean {
    if (this.openBrackets === 0) {
      if (!this.lineHasUnknown()) reportUnopened(this.reporter, this.bracket(index));
      this.copy(index, Token.Unknown);
      return false;
    }
    let target = this.findOpener(closer);
    if (target === null) {
      target = this.innermostBracket();
      reportMismatched(this.reporter, this.bracket(target.opener), this.bracket(index));
    }
    if (this.tokens.lastKind() === Token.Comma) this.leaveBlocksBeforeComma(0);
    while (this.frame !== target) this.leaveFrame();
    return true;
  }

  private findOpener(closer: Token): Frame | null {
    let frame: Frame | null = this.frame;
    for (let steps = 0; frame !== null && steps < MAX_NESTING; steps++, frame = frame.parent) {
      if (frame.kind !== Token.Indent && closerOf(frame.kind) === closer) return frame;
    }
    return null;
  }

  /** Whether the line already has a stray character or closer, which has been reported. */
  private lineHasUnknown(): boolean {
    const { tokens } = this;
    let index = tokens.count - 1;
    while (tokens.kind(index) > Token.Dedent && tokens.kind(index) !== Token.Unknown) index--;
    return tokens.kind(index) === Token.Unknown;
  }

  private trackHeader(index: number, kind: Token): void {
    const { frame } = this;
    switch (kind) {
      case Token.Fn: {
        // In another header, or after a field's or a variable's colon, it starts a type.
        const isAnnotation = frame.kind === Token.Indent && this.followsColon(index);
        if (frame.header === Token.End && !isAnnotation) openHeader(frame, kind);
        return;
      }
      case Token.Defer:
        if (this.scanned.kind(index + 1) === Token.OpenBrace) openHeader(frame, kind);
        return;
      case Token.If:
      case Token.Else:
      case Token.Match:
      case Token.While:
      case Token.For:
      case Token.Struct:
      case Token.Enum:
      case Token.Trait:
      case Token.Impl:
        openHeader(frame, kind);
        return;
      case Token.Colon:
      case Token.FatArrow:
        this.endsHeader = frame.header !== Token.End;
        if (frame.angles <= 0 || frame.header === Token.If) frame.header = Token.End;
        return;
      case Token.Less:
        if (takesTypes(frame.header)) frame.angles++;
        return;
      case Token.Greater:
      case Token.GreaterJoined:
        if (takesTypes(frame.header) && --frame.angles < 0) frame.header = Token.End;
        return;
      case Token.Comma:
      case Token.Assign:
        if (frame.header === Token.Fn && frame.angles === 0) frame.header = Token.End;
        return;
      default:
    }
  }

  private followsColon(fn: number): boolean {
    const before = this.scanned.kind(fn - 1) === Token.Async ? fn - 2 : fn - 1;
    return this.scanned.kind(before) === Token.Colon;
  }

  private skipDropped(from: number): number {
    let index = from;
    while (this.dropped.size > 0 && this.dropped.has(index)) index++;
    return index;
  }

  private innermostBracket(): Frame {
    let { frame } = this;
    while (frame.kind === Token.Indent && frame.parent !== null) frame = frame.parent;
    return frame;
  }

  private openers(): Token[] {
    const kinds: Token[] = [];
    for (let frame: Frame | null = this.frame; frame !== null; frame = frame.parent) {
      if (frame.kind !== Token.Indent) kinds.push(frame.kind);
    }
    return kinds.reverse();
  }

  private bracket(index: number): Bracket {
    const { scanned } = this;
    return { kind: scanned.kind(index), at: range(scanned.start(index), scanned.end(index)) };
  }

  private copy(index: number, kind: Token): void {
    this.tokens.push(kind, this.scanned.start(index), this.scanned.end(index));
  }

  /** Adds a token with no text, right after the last one. */
  private pushSynthetic(kind: Token): void {
    const end = this.tokens.end(this.tokens.count - 1);
    this.tokens.push(kind, end, end);
  }
}

function openHeader(frame: Frame, keyword: Token): void {
  frame.header = keyword;
  frame.angles = 0;
}

function takesTypes(header: Token): boolean {
  return (
    header === Token.Fn || header === Token.Struct || header === Token.Enum || header === Token.Impl
  );
}

function createFrame(
  parent: Frame | null,
  kind: Token,
  opener: number,
  outerWidth: number,
  width: number,
): Frame {
  return {
    parent,
    kind,
    opener,
    outerWidth,
    width,
    toleratedWidth: -1,
    header: Token.End,
    angles: 0,
  };
}
