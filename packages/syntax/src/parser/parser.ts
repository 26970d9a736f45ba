import { Code } from "../diagnostics/codes.ts";
import type { TextRange } from "../diagnostics/diagnostic.ts";
import { type Details, type Reporter, range } from "../diagnostics/reporter.ts";
import { partitionPoint } from "../text/search.ts";
import { isKeyword, isLayout, Token } from "../tokens/kinds.ts";
import type { TokenTable } from "../tokens/table.ts";
import type { Block, ErrorNode, Header, Name } from "../tree/index.ts";
import { internName } from "./names.ts";

/** One array for every empty list in a tree, to save memory. */
export const EMPTY: readonly never[] = [];

/** An array that grew by `push` has room for 16 more items, which would double a tree's size. */
export function shrinkToFit<Item>(items: readonly Item[]): readonly Item[] {
  return items.length === 0 ? EMPTY : items.slice();
}

/** An `await` whose enclosing expression has not ended yet. */
export interface OpenAwait {
  coversTo: number;
}

interface Line {
  readonly first: number;
  readonly last: number;
}

/**
 * A cursor over the tokens, and the rules that keep one mistake to one error.
 *
 * `hashTokens` covers the kinds and texts of a declaration's tokens. All else is *context*: offsets,
 * the text between tokens, and mistakes elsewhere in the file. Context is private, and each accessor
 * for it counts the read, so that a tree which may depend on it is hashed whole (`tree/hash.ts`).
 * Valid code reads none: keep a token's index, and ask for its offset only to report a mistake.
 */
export class Parser {
  private readonly text: string;
  private readonly tokens: TokenTable;
  private readonly reporter: Reporter;
  /** Grows whenever context is read. */
  contextReads = 0;
  /** The headers and bodies during which `contextReads` grew. */
  readonly contextDependent = new Set<Header | Block>();
  /** The current token, and its kind. */
  position = 0;
  private current: Token;
  /** The first token of the declaration, from which spans count. */
  base = 0;
  /** How many constructs enclose the current one. */
  nesting = 0;
  /** The depth in the tree of the deepest node in the chain of operators being parsed. */
  chainDepth = 0;
  readonly openAwaits: OpenAwait[] = [];
  /** Grows whenever error recovery skips tokens or makes up a node. */
  damage = 0;
  hasSkippedText = false;
  defersBodies = false;
  /** Errors are suppressed up to this token, as they would only follow from the last one. */
  private lastSuppressed = -1;
  /** The token of the last `pass` that was reported as Python's keyword. */
  lastPass = -1;
  private lastExpectation = "";
  private line: Line = { first: 0, last: -1 };
  private readonly hasUnicodeNames: boolean;

  constructor(text: string, tokens: TokenTable, reporter: Reporter, hasUnicodeNames: boolean) {
    this.text = text;
    this.tokens = tokens;
    this.reporter = reporter;
    this.hasUnicodeNames = hasUnicodeNames;
    this.current = this.kindAt(0);
    if (reporter.damageOffsets.length > 1) reporter.damageOffsets.sort((a, b) => a - b);
  }

  /** Records whether `tree` read context. `readsBefore` is `contextReads` where the tree began. */
  trackContext(tree: Header | Block, readsBefore: number): void {
    if (this.contextReads > readsBefore) this.contextDependent.add(tree);
  }

  kind(): Token {
    return this.current;
  }

  kindAt(token: number): Token {
    const { kinds, count } = this.tokens;
    return token >= 0 && token < count ? (kinds[token] ?? Token.End) : Token.End;
  }

  peek(distance: number): Token {
    return this.kindAt(this.position + distance);
  }

  at(kind: Token): boolean {
    return this.current === kind;
  }

  /** For words that are keywords only in some places, or only in other languages. */
  atWord(word: string, distance = 0): boolean {
    const token = this.position + distance;
    if (this.kindAt(token) !== Token.Name) return false;
    const start = this.rawStart(token);
    return this.rawEnd(token) - start === word.length && this.text.startsWith(word, start);
  }

  advance(): void {
    if (this.current !== Token.End) this.current = this.tokens.kinds[++this.position] ?? Token.End;
  }

  moveTo(token: number): void {
    this.position = token;
    this.current = this.kindAt(token);
  }

  advanceBy(count: number): void {
    for (let step = 0; step < count; step++) this.advance();
  }

  /** Moves from the `Newline` before an indented block to the token after the block. */
  skipIndentedBlock(): void {
    const { kinds, count } = this.tokens;
    let token = this.position + 2;
    for (let depth = 1; depth > 0 && token < count; token++) {
      if (kinds[token] === Token.Indent) depth++;
      else if (kinds[token] === Token.Dedent) depth--;
    }
    this.moveTo(token);
  }

  eat(kind: Token): boolean {
    if (this.current !== kind) return false;
    this.advance();
    return true;
  }

  /** Whether the last construct ended with an indented block, and so with its line. */
  followsBlock(): boolean {
    return this.tokens.kinds[this.position - 1] === Token.Dedent;
  }

  /** The `from` of a node that starts at the cursor. */
  mark(): number {
    return this.position - this.base;
  }

  /** The `to` of a node that started at `from` and ends here. */
  close(from: number): number {
    let to = this.position - this.base;
    while (to > from && isLayout(this.tokens.kinds[this.base + to - 1] ?? Token.End)) to--;
    return to;
  }

  textOf(token: number): string {
    return this.text.slice(this.rawStart(token), this.rawEnd(token));
  }

  /** Not counted as a read of context, so only for finding a token's own text. */
  private rawStart(token: number): number {
    return this.tokens.starts[token] ?? this.text.length;
  }

  private rawEnd(token: number): number {
    return this.tokens.ends[token] ?? this.text.length;
  }

  startOf(token: number): number {
    this.contextReads++;
    return this.rawStart(token);
  }

  endOf(token: number): number {
    this.contextReads++;
    return this.rawEnd(token);
  }

  fileText(): string {
    this.contextReads++;
    return this.text;
  }

  /** The offset where the last token ends. */
  lastEnd(): number {
    return this.position === 0 ? 0 : this.endOf(this.position - 1);
  }

  tokenRange(distance = 0): TextRange {
    return range(this.startOf(this.position + distance), this.endOf(this.position + distance));
  }

  /** From a mark to the end of the last token. */
  rangeFrom(from: number): TextRange {
    const start = this.startOf(this.base + from);
    return range(start, Math.max(start, this.lastEnd()));
  }

  source(at: TextRange): string {
    return this.fileText().slice(at.start, at.end);
  }

  /** Takes the current token, whatever it is, as a name's text. */
  takeText(): string {
    const text = internName(this.text, this.rawStart(this.position), this.rawEnd(this.position));
    this.advance();
    return this.hasUnicodeNames ? text.normalize("NFC") : text;
  }

  takeName(): Name {
    const from = this.mark();
    return { from, to: from + 1, text: this.takeText() };
  }

  /** `what` is for the error: "a field's name". */
  name(what: string): Name {
    if (this.current === Token.Name) return this.takeName();
    if (isKeyword(this.current) && !startsOperandOrName(this.peek(1))) {
      this.reportKeywordAsName();
      return this.takeName();
    }
    return this.missingName(what);
  }

  missingName(what: string): Name {
    this.expected(what);
    const from = this.mark();
    return { from, to: from, text: "" };
  }

  reportKeywordAsName(): void {
    const word = this.textOf(this.position);
    this.error(
      Code.KeywordAsName,
      `\`${word}\` is a keyword, so it cannot be a name here`,
      this.tokenRange(),
      {
        label: `choose another name, such as \`${word}_\``,
      },
    );
  }

  expect(kind: Token, what: string): boolean {
    if (this.eat(kind)) return true;
    this.expected(what);
    return false;
  }

  expected(what: string, details: Details = {}): void {
    const message = `expected ${what}, found ${this.describeCurrent()}`;
    this.error(Code.Expected, message, this.tokenRange(), details);
  }

  /** Reports that `what` should be here, and returns an error node in its place. */
  missing(what: string): ErrorNode {
    this.expected(what);
    return this.errorNode(this.mark());
  }

  errorNode(from: number): ErrorNode {
    this.damage++;
    return { kind: "error", from, to: this.close(from) };
  }

  /** Reports a mistake that costs part of the tree, unless its line already has one. */
  error(code: Code, message: string, at: TextRange, details?: Details): void {
    this.damage++;
    if (this.isSuppressed(this.position)) return;
    const { first, last } = this.currentLine();
    // A missing header makes each of the lines under it wrong in the same way.
    const isRepeat =
      code === Code.Expected &&
      first <= this.lastSuppressed + 1 &&
      withoutFoundToken(message) === this.lastExpectation;
    this.lastSuppressed = last;
    this.lastExpectation = withoutFoundToken(message);
    if (!isRepeat && !this.hasLexerDamage(first, last))
      this.reporter.report(code, message, at, details);
  }

  /** Reports another language's syntax, such as `elif`, which still gives a complete tree. */
  reportHabit(code: Code, message: string, at: TextRange, details?: Details): void {
    if (this.canReportHabit()) this.reporter.report(code, message, at, details);
  }

  /** `reportHabit`, with a fix that replaces `at` by `text`. */
  reportReplacement(code: Code, message: string, at: TextRange, text: string): void {
    if (this.canReportHabit()) this.reporter.reportReplacement(code, message, at, text);
  }

  /** Whether an error at `token` would go unreported, because of an earlier one. */
  isSuppressed(token: number): boolean {
    this.contextReads++;
    return token <= this.lastSuppressed;
  }

  /** Suppresses errors on one more line than so far. */
  suppressNextLine(): void {
    do this.lastSuppressed++;
    while (!isLayout(this.kindAt(this.lastSuppressed)));
  }

  suppressRestOfDeclaration(): void {
    this.lastSuppressed = Number.MAX_SAFE_INTEGER;
  }

  startDeclaration(): void {
    this.base = this.position;
    this.chainDepth = 0;
    if (this.lastSuppressed === Number.MAX_SAFE_INTEGER) this.lastSuppressed = this.position - 1;
  }

  /** The tokens of the logical line at the cursor; `last` is the layout token that ends it. */
  currentLine(): Line {
    const { position, line } = this;
    if (line.first <= position && position <= line.last) return line;
    let first = position;
    while (first > 0 && !isLayout(this.kindAt(first - 1))) first--;
    let last = position;
    while (!isLayout(this.kindAt(last))) last++;
    this.line = { first, last };
    return this.line;
  }

  /** Whether neither the lexer nor the parser has met any mistake yet. */
  isErrorFree(): boolean {
    this.contextReads++;
    const { diagnostics, damageOffsets } = this.reporter;
    return this.damage === 0 && diagnostics.length === 0 && damageOffsets.length === 0;
  }

  /** Whether the file mixes tabs and spaces, which explains any other odd indentation. */
  hasMixedIndentation(): boolean {
    this.contextReads++;
    return this.reporter.hasMixedIndentation;
  }

  /** False on a line with an earlier error, which may be why the tokens look like a habit. */
  private canReportHabit(): boolean {
    const { first, last } = this.currentLine();
    return !this.isSuppressed(this.position) && !this.hasLexerDamage(first, last);
  }

  /** Whether the lexer dropped or made up text between two tokens, both included. */
  hasLexerDamage(first: number, last: number): boolean {
    this.contextReads++;
    const { damageOffsets } = this.reporter;
    if (damageOffsets.length === 0) return false;
    const start = this.startOf(first);
    const index = partitionPoint(
      damageOffsets.length,
      (each) => (damageOffsets[each] ?? 0) < start,
    );
    return (damageOffsets[index] ?? Number.POSITIVE_INFINITY) <= this.endOf(last);
  }

  private describeCurrent(): string {
    switch (this.current) {
      case Token.End:
        return "the end of the file";
      case Token.Newline:
        return "the end of the line";
      case Token.Indent:
        return "an indented line";
      case Token.Dedent:
        return "the end of the block";
      case Token.StringStart:
        return "a string";
      case Token.FormatSpec:
        return "`:`";
      default: {
        const text = this.textOf(this.position);
        return `\`${text.length > 40 ? `${text.slice(0, 40)}…` : text}\``;
      }
    }
  }
}

/** "expected a type, found `=`" gives "expected a type". */
function withoutFoundToken(message: string): string {
  return message.replace(/, found .*/s, "");
}

/** A keyword before such a token, like the `if` of `if ready`, was not meant as a name. */
function startsOperandOrName(kind: Token): boolean {
  return (kind >= Token.Name && kind <= Token.StringStart) || kind === Token.Self;
}
