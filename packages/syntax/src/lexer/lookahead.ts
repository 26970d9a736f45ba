import { closerOf, isCloser, isOpener, isWord, Token } from "../tokens/kinds.ts";
import type { TokenBuffer } from "../tokens/table.ts";
import { startsDeclaration } from "./continuation.ts";

/** Answers questions about brackets further on. Each answer is kept, so the total work is linear. */
export class BracketLookahead {
  private readonly tokens: TokenBuffer;
  private cachedUntil = 0;
  private cachedAnswer = true;
  private braces: Map<number, number> | null = null;

  constructor(scanned: TokenBuffer) {
    this.tokens = scanned;
  }

  /** Whether the brackets that are open at `from` all close before the next declaration. */
  allClose(from: number, openers: () => Token[]): boolean {
    if (from < this.cachedUntil) return this.cachedAnswer;
    const { tokens } = this;
    const expected = openers().map(closerOf);
    let index = from;
    for (; expected.length > 0 && !this.atDeclarationOrEnd(index); index++) {
      const kind = tokens.kind(index);
      if (isOpener(kind)) expected.push(closerOf(kind));
      else if (kind === expected.at(-1)) expected.pop();
      else if (isCloser(kind)) break;
    }
    this.cachedUntil = index + 1;
    this.cachedAnswer = expected.length === 0;
    return this.cachedAnswer;
  }

  /** The `}` that matches the `{` at `open`, or -1. */
  closingBrace(open: number): number {
    this.braces ??= this.matchBraces();
    return this.braces.get(open) ?? -1;
  }

  private atDeclarationOrEnd(index: number): boolean {
    const { tokens } = this;
    const kind = tokens.kind(index);
    if (kind !== Token.Newline) return kind === Token.End;
    const first = tokens.kind(index + 1) === Token.Async ? index + 2 : index + 1;
    const next = tokens.kind(first + 1);
    if (tokens.kind(first) === Token.Fn) return isWord(next);
    if (tokens.kind(first) === Token.Name) return next === Token.StringStart;
    return startsDeclaration(tokens.kind(first)) && next !== Token.Colon;
  }

  private matchBraces(): Map<number, number> {
    const pairs = new Map<number, number>();
    const open: number[] = [];
    for (let index = 0; index < this.tokens.count; index++) {
      const kind = this.tokens.kind(index);
      if (kind === Token.OpenBrace) open.push(index);
      else if (kind === Token.CloseBrace) pairs.set(open.pop() ?? -1, index);
    }
    return pairs;
  }
}
