/** From offsets to tokens, and from tokens back to text. */
import type { ModuleId } from "@nexacore/semantics";
import {
  isLayout,
  type SourceFile,
  Token,
  tokenEnd,
  tokenStart,
  tokenText,
} from "@nexacore/syntax";

export interface FilePosition {
  readonly module: ModuleId;
  readonly offset: number;
}

export function tokenKind(file: SourceFile, token: number): Token {
  return file.tokens.kinds[token] ?? Token.End;
}

/** Layout tokens have no text, and neither has a closer that the source lacks. */
export function hasText(file: SourceFile, token: number): boolean {
  return !isLayout(tokenKind(file, token)) && tokenEnd(file, token) > tokenStart(file, token);
}

/** The last token with text that starts before `offset`, or -1. */
export function tokenBefore(file: SourceFile, offset: number): number {
  let [low, high] = [0, file.tokens.count];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (tokenStart(file, middle) < offset) low = middle + 1;
    else high = middle;
  }
  return previousWithText(file, low);
}

export function previousWithText(file: SourceFile, token: number): number {
  let previous = token - 1;
  while (previous >= 0 && !hasText(file, previous)) previous--;
  return previous;
}

/** A cursor stands between characters, so it may touch two tokens. The right one comes first. */
export function tokensTouching(file: SourceFile, offset: number): number[] {
  const candidates = new Set([tokenBefore(file, offset + 1), tokenBefore(file, offset)]);
  return [...candidates].filter((token) => token >= 0 && tokenEnd(file, token) >= offset);
}

/** Tokens on one line, without comments, however the source has wrapped them. */
export function spellTokens(file: SourceFile, from: number, to: number): string {
  let text = "";
  let end: number | null = null;
  for (let token = from; token < to; token++) {
    if (!hasText(file, token)) continue;
    const word = tokenText(file, token);
    const gap = end === null ? "" : file.text.slice(end, tokenStart(file, token));
    const isWrapped = /[\r\n]/.test(gap);
    if (isWrapped && /^[)\]]$/.test(word)) text = text.replace(/,$/, "");
    else if (gap !== "" && !(isWrapped && /[([]$/.test(text))) text += " ";
    text += word;
    end = tokenEnd(file, token);
  }
  return text;
}
