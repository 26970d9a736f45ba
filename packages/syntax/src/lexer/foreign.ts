// Characters that mean something in other languages, and those that mean nothing anywhere.

import { Code } from "../diagnostics/codes.ts";
import { edit, fix, range } from "../diagnostics/reporter.ts";
import { Char, charAt, isBlank, isLineBreak, lineEnd, skipBlanks } from "../text/characters.ts";
import { Token } from "../tokens/kinds.ts";
import type { Scanner } from "./scanner.ts";
import { closingQuoteOf, scanString } from "./strings.ts";

/** Reports and skips a foreign comment, space or line continuation. Else it returns `start`. */
export function skipForeignTrivia(scanner: Scanner, start: number): number {
  const { text } = scanner;
  switch (text.charCodeAt(start)) {
    case Char.Hash:
      return skipHashComment(scanner, start);
    case Char.Slash:
      return charAt(text, start + 1) === Char.Star ? skipBlockComment(scanner, start) : start;
    case Char.Backslash:
      return skipLineContinuation(scanner, start);
    default:
      return skipOddSpaces(scanner, start);
  }
}

function skipHashComment(scanner: Scanner, start: number): number {
  const { text, reporter } = scanner;
  const end = lineEnd(text, start);
  if (text.startsWith("#[derive", start)) {
    const message = "`Eq`, `Ord`, `Hash` and `Show` need no `derive`: they come free";
    reporter.reportReplacement(Code.ForeignComment, message, range(start, end), "");
  } else {
    const message = "a comment starts with `//`, not `#`";
    reporter.reportReplacement(Code.ForeignComment, message, range(start, start + 1), "//");
  }
  scanner.comments.push(range(start, end));
  return end;
}

function skipBlockComment(scanner: Scanner, start: number): number {
  const { text } = scanner;
  const close = scanner.hasUnclosedComment ? -1 : text.indexOf("*/", start + 2);
  scanner.hasUnclosedComment = close < 0;
  const end = close < 0 ? lineEnd(text, start) : close + 2;
  const next = charAt(text, skipBlanks(text, end));
  const content = text.slice(start + 2, close < 0 ? end : close).trimEnd();
  const rewritten = `//${content.replace(/(\n[ \t]*?)(?: ?\*(?!\S)| ?(?=\S))/g, "$1//")}`;
  // Code that follows on the same line would become part of the comment.
  const canFix = next < 0 || isLineBreak(next);
  scanner.reporter.report(
    Code.ForeignComment,
    "a comment starts with `//` and runs to the end of its line",
    range(start, start + 2),
    { fixes: canFix ? [fix("Write `//`", edit(range(start, end), rewritten))] : [] },
  );
  scanner.comments.push(range(start, end));
  return end;
}

function skipLineContinuation(scanner: Scanner, start: number): number {
  const { text } = scanner;
  const end = skipBlanks(text, start + 1);
  if (!isLineBreak(charAt(text, end))) return start;
  const next = skipBlanks(text, end + (text.startsWith("\r\n", end) ? 2 : 1));
  scanner.reporter.report(
    Code.ForeignOperator,
    "a backslash does not continue a line",
    range(start, start + 1),
    {
      notes: ["A line continues inside brackets, after an operator, and before a `.`."],
      fixes: [fix("Join the lines", edit(range(start, next), padBefore(text, start)))],
    },
  );
  return next;
}

const ODD_SPACES = /[\u00a0\u1680\u2000-\u200b\u2028\u2029\u202f\u205f\u2060\u3000\ufeff]+/y;
const ZERO_WIDTH = /[\u200b\u2060\ufeff]/g;

function skipOddSpaces(scanner: Scanner, start: number): number {
  ODD_SPACES.lastIndex = start;
  const spaces = ODD_SPACES.exec(scanner.text)?.[0];
  if (spaces === undefined) return start;
  const at = range(start, start + spaces.length);
  const plain = " ".repeat(spaces.replace(ZERO_WIDTH, "").length);
  scanner.reporter.reportDamage(
    Code.UnexpectedCharacter,
    `invisible character ${codePoint(spaces)}`,
    at,
    {
      label: "this is not a plain space",
      fixes: [fix(plain === "" ? "Remove it" : "Write a plain space", edit(at, plain))],
    },
  );
  return at.end;
}

const FOREIGN_OPERATORS = {
  "&&": { kind: Token.And, spelling: "and" },
  "||": { kind: Token.Or, spelling: "or" },
  "===": { kind: Token.Equal, spelling: "==" },
  "!==": { kind: Token.NotEqual, spelling: "!=" },
  "...": { kind: Token.DotDot, spelling: ".." },
} as const;

export function scanForeignOperator(
  scanner: Scanner,
  start: number,
  written: keyof typeof FOREIGN_OPERATORS,
): number {
  const { text } = scanner;
  const { kind, spelling } = FOREIGN_OPERATORS[written];
  const end = start + written.length;
  const isWord = kind === Token.And || kind === Token.Or;
  const replacement = isWord ? padBefore(text, start) + spelling + padAfter(text, end) : spelling;
  const message = `\`${written}\` is written \`${spelling}\``;
  scanner.reporter.reportReplacement(Code.ForeignOperator, message, range(start, end), replacement);
  return scanner.emit(kind, start, end);
}

function padBefore(text: string, offset: number): string {
  return isBlank(text.charCodeAt(offset - 1)) ? "" : " ";
}

function padAfter(text: string, offset: number): string {
  const next = charAt(text, offset);
  return isBlank(next) || isLineBreak(next) ? "" : " ";
}

export function scanPathSeparator(scanner: Scanner, start: number): number {
  const at = range(start, start + 2);
  if (charAt(scanner.text, at.end) === Char.Less) {
    scanner.reporter.reportReplacement(Code.ForeignOperator, "type arguments need no `::`", at, "");
    return at.end;
  }
  scanner.reporter.reportReplacement(
    Code.ForeignOperator,
    "paths are joined by `.`, not `::`",
    at,
    ".",
  );
  return scanner.emit(Token.Dot, start, at.end);
}

/** A run of characters that start no token is one mistake. */
const UNEXPECTED_RUN = /.(?:(?![\p{XID_Start}\s])[^!-#%-[\]-_a-}])*/suy;

export function scanUnexpected(scanner: Scanner, start: number): number {
  const { text } = scanner;
  if (opensForeignString(text, start)) return scanString(scanner, start, start);
  UNEXPECTED_RUN.lastIndex = start;
  const run = UNEXPECTED_RUN.exec(text)?.[0] ?? text.charAt(start);
  const [first = ""] = run;
  const shown = /[\p{C}\p{Z}\p{M}]/u.test(first) ? codePoint(first) : `\`${first}\``;
  const at = range(start, start + run.length);
  scanner.reporter.reportDamage(Code.UnexpectedCharacter, `unexpected character ${shown}`, at, {
    label: UNEXPECTED_HINTS.get(first) ?? "",
  });
  return scanner.emit(Token.Unknown, start, at.end);
}

const UNEXPECTED_HINTS: ReadonlyMap<string, string> = new Map([
  ["~", "to flip the bits of `x`, write `x ^ -1`"],
  ["$", "names are made of letters, digits and `_`"],
  ["'", 'text goes between double quotes: "text"'],
  ["\u2013", "this is a dash, not a minus sign"],
  ["\u2014", "this is a dash, not a minus sign"],
  ["\u2212", "a minus sign is written `-`"],
]);

/** Keeps a long line of stray quotes from being searched once for each. */
const LONGEST_FOREIGN_STRING = 1000;

function opensForeignString(text: string, start: number): boolean {
  const closer = closingQuoteOf(text.charCodeAt(start));
  if (closer < 0) return false;
  const limit = Math.min(text.length, start + LONGEST_FOREIGN_STRING);
  for (let offset = start + 1; offset < limit; offset++) {
    const char = text.charCodeAt(offset);
    if (char === closer) return true;
    if (isLineBreak(char)) break;
  }
  return false;
}

function codePoint(text: string): string {
  return `U+${(text.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0")}`;
}
