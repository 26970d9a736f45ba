import { range } from "../diagnostics/reporter.ts";
import {
  Char,
  charAt,
  isAsciiNamePart,
  isAsciiNameStart,
  isBlank,
  isDigit,
  isLineBreak,
  lineEnd,
} from "../text/characters.ts";
import { KEYWORDS, Token } from "../tokens/kinds.ts";
import { scanUnexpected, skipForeignTrivia } from "./foreign.ts";
import { scanNumber } from "./numbers.ts";
import { scanPunctuation } from "./punctuation.ts";
import { Scanner } from "./scanner.ts";
import { scanString } from "./strings.ts";

/** Splits text into tokens and comments. It knows nothing of blocks: `layOut` adds those. */
export function scan(text: string): Scanner {
  const scanner = scanLines(new Scanner(text, false));
  // Quotes pair up wrongly after a missing `"""`, so the string left open may not be the culprit.
  return scanner.hasUnclosedLongString ? scanLines(new Scanner(text, true)) : scanner;
}

function scanLines(scanner: Scanner): Scanner {
  const { text } = scanner;
  let offset = charAt(text, 0) === Char.ByteOrderMark ? 1 : 0;
  while (offset < text.length) offset = scanLine(scanner, offset) + 1;
  scanner.emit(Token.End, text.length, text.length);
  return scanner;
}

function scanLine(scanner: Scanner, start: number): number {
  const { text } = scanner;
  let offset = start;
  let indentationEnd = -1;
  let hasTokens = false;
  while (offset < text.length) {
    const char = text.charCodeAt(offset);
    if (isBlank(char)) {
      offset++;
      continue;
    }
    if (isLineBreak(char)) break;
    if (char === Char.Slash && charAt(text, offset + 1) === Char.Slash) {
      const end = lineEnd(text, offset);
      scanner.comments.push(range(offset, end));
      return end;
    }
    if (mayBeForeignTrivia(char)) {
      const end = skipForeignTrivia(scanner, offset);
      if (end > offset) {
        // An odd space is part of the indentation, but a comment ends it.
        if (indentationEnd < 0 && char <= Char.LastAscii) indentationEnd = offset;
        offset = end;
        continue;
      }
    }
    if (!hasTokens)
      scanner.emit(Token.Newline, start, indentationEnd < 0 ? offset : indentationEnd);
    hasTokens = true;
    offset = scanToken(scanner, offset, char);
  }
  return offset;
}

function mayBeForeignTrivia(char: number): boolean {
  return (
    char === Char.Hash || char === Char.Slash || char === Char.Backslash || char > Char.LastAscii
  );
}

/** Scans the token that starts with `char`, or all those of a string, and returns their end. */
export function scanToken(scanner: Scanner, start: number, char: number): number {
  if (isAsciiNameStart(char)) return scanWord(scanner, start, char);
  if (isDigit(char)) return scanNumber(scanner, start);
  if (char === Char.Quote) return scanString(scanner, start, start);
  if (char <= Char.LastAscii) return scanPunctuation(scanner, start, char);
  const end = scanUnicodeName(scanner, start);
  return end > start ? end : scanUnexpected(scanner, start);
}

function scanWord(scanner: Scanner, start: number, first: number): number {
  const { text } = scanner;
  let end = start + 1;
  let next = charAt(text, end);
  while (isAsciiNamePart(next)) next = charAt(text, ++end);
  if (next > Char.LastAscii) return scanUnicodeName(scanner, start);
  if (next === Char.Quote || next === Char.Apostrophe) {
    const isPrefix = end === start + 1 && (first === Char.LowerR || first === Char.LowerF);
    if (isPrefix) return scanString(scanner, start, end);
  }
  const kind = wordKind(text, start, end - start, first);
  const isMember = kind !== Token.Name && scanner.tokens.lastKind() === Token.Dot;
  return scanner.emit(isMember ? Token.Name : kind, start, end);
}

const UNICODE_NAME = /[\p{XID_Start}_]\p{XID_Continue}*/uy;

function scanUnicodeName(scanner: Scanner, start: number): number {
  UNICODE_NAME.lastIndex = start;
  const name = UNICODE_NAME.exec(scanner.text)?.[0];
  if (name === undefined) return start;
  scanner.hasUnicodeNames = true;
  return scanner.emit(KEYWORDS.get(name) ?? Token.Name, start, start + name.length);
}

interface Keyword {
  readonly text: string;
  readonly kind: Token;
  readonly next: Keyword | null;
}

const LONGEST_KEYWORD = 8;

/** Chained by first letter and length, so that most names are ruled out with no comparison. */
const keywordChains = new Array<Keyword | null>(32 * LONGEST_KEYWORD).fill(null);
for (const [text, kind] of KEYWORDS) {
  const slot = keywordSlot(text.charCodeAt(0), text.length);
  keywordChains[slot] = { text, kind, next: keywordChains[slot] ?? null };
}

function keywordSlot(first: number, length: number): number {
  return (first & 31) * LONGEST_KEYWORD + length - 1;
}

function wordKind(text: string, start: number, length: number, first: number): Token {
  if (length > LONGEST_KEYWORD) return Token.Name;
  let keyword = keywordChains[keywordSlot(first, length)] ?? null;
  for (; keyword !== null; keyword = keyword.next) {
    let index = 0;
    while (index < length && text.charCodeAt(start + index) === keyword.text.charCodeAt(index)) {
      index++;
    }
    if (index === length) return keyword.kind;
  }
  return Token.Name;
}
