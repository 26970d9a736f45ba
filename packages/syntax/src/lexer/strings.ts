// A string becomes `StringStart`, then text and interpolations, then `StringEnd`. What lies
// between an interpolation's braces is ordinary tokens, so spans work inside strings too.

import { Code } from "../diagnostics/codes.ts";
import { edit, fix, insertion, range } from "../diagnostics/reporter.ts";
import {
  Char,
  charAt,
  isLineBreak,
  lineEnd,
  lineStart,
  skipBlanks,
  skipBlanksBack,
} from "../text/characters.ts";
import { isCloser, isOpener, Token } from "../tokens/kinds.ts";
import { MAX_NESTING } from "../tree/limits.ts";
import { scanToken } from "./scan.ts";
import type { Scanner } from "./scanner.ts";

/** How a string is delimited, and which characters are special in it. */
interface Quoting {
  readonly closer: number;
  readonly isLong: boolean;
  readonly isRaw: boolean;
  readonly interpolates: boolean;
}

/** Returned by a nested scan that met the end of its line. The outermost string recovers. */
const ABANDONED = -1;

/** `start` is at the prefix, if there is one, and `quote` at the opening quote. */
export function scanString(scanner: Scanner, start: number, quote: number): number {
  const { text } = scanner;
  const opener = text.charCodeAt(quote);
  const isLong = charAt(text, quote + 1) === opener && charAt(text, quote + 2) === opener;
  const prefix = start < quote ? text.charCodeAt(start) : -1;
  const isRaw = prefix === Char.LowerR;
  const interpolates = prefix === Char.LowerF || (opener === Char.Quote && !isRaw);
  const quoting: Quoting = { closer: closingQuoteOf(opener), isLong, isRaw, interpolates };
  const quoteLength = isLong ? 3 : 1;

  const contentStart = scanner.emit(Token.StringStart, start, quote + quoteLength);
  const contentEnd = scanContent(scanner, quoting, contentStart);
  if (contentEnd === ABANDONED) return ABANDONED;
  if (!closesAt(text, quoting, contentEnd)) {
    if (scanner.stringDepth > 0) return ABANDONED;
    reportUnclosed(scanner, start, contentStart, contentEnd, isLong);
    return scanner.emit(Token.StringEnd, contentEnd, contentEnd);
  }
  if (opener !== Char.Quote) reportForeignQuotes(scanner, quoting, start, contentStart, contentEnd);
  else if (prefix === Char.LowerF) {
    const message = "every string interpolates, so it needs no `f`";
    scanner.reporter.reportReplacement(Code.ForeignString, message, range(start, quote), "");
  }
  return scanner.emit(Token.StringEnd, contentEnd, contentEnd + quoteLength);
}

/** -1 for a character that opens no string, in this language or another. */
export function closingQuoteOf(opener: number): number {
  switch (opener) {
    case Char.Quote:
    case Char.Apostrophe:
    case Char.Backtick:
      return opener;
    case Char.LeftSingleQuote:
      return Char.RightSingleQuote;
    case Char.LeftDoubleQuote:
      return Char.RightDoubleQuote;
    default:
      return -1;
  }
}

function closesAt(text: string, { closer, isLong }: Quoting, offset: number): boolean {
  if (charAt(text, offset) !== closer) return false;
  return !isLong || (charAt(text, offset + 1) === closer && charAt(text, offset + 2) === closer);
}

function scanContent(scanner: Scanner, quoting: Quoting, start: number): number {
  const { text } = scanner;
  let textStart = start;
  let offset = start;
  while (offset < text.length) {
    const char = text.charCodeAt(offset);
    if (char === quoting.closer && closesAt(text, quoting, offset)) break;
    if (isLineBreak(char) && (!quoting.isLong || seemsLeftOpen(scanner, start, offset))) break;
    if (char === Char.Backslash && !quoting.isRaw) {
      offset = skipEscape(text, offset);
    } else if (!quoting.interpolates || (char !== Char.OpenBrace && char !== Char.CloseBrace)) {
      offset++;
    } else if (charAt(text, offset + 1) === char) {
      offset += 2;
    } else if (offset < scanner.bracesAreTextUntil) {
      offset++;
    } else if (char === Char.CloseBrace) {
      const message = "a `}` in a string is written `}}`";
      scanner.reporter.reportReplacement(
        Code.InvalidInterpolation,
        message,
        range(offset, ++offset),
        "}}",
      );
    } else {
      const end = tryInterpolation(scanner, quoting, textStart, offset);
      if (end !== ABANDONED) textStart = offset = end;
      else if (scanner.stringDepth > 0) return ABANDONED;
    }
  }
  if (offset > textStart) scanner.emit(Token.StringText, textStart, offset);
  return offset;
}

const BRACED_ESCAPE = /\\u\{\w*\}?/y;

/** Only finds the end: the parser decodes escapes, and reports those it does not know. */
function skipEscape(text: string, start: number): number {
  BRACED_ESCAPE.lastIndex = start;
  if (BRACED_ESCAPE.test(text)) return BRACED_ESCAPE.lastIndex;
  const next = charAt(text, start + 1);
  return next < 0 || isLineBreak(next) ? start + 1 : start + 2;
}

const DECLARATION_LINE =
  /(?:\r\n?|\n)([ \t]*)(?:(?:pub|priv|async) )*(?:(?:fn|struct|enum|trait|impl|use) \w|test ")/y;

function seemsLeftOpen(scanner: Scanner, contentStart: number, lineBreak: number): boolean {
  if (!scanner.endsLongStringsAtDeclarations) return false;
  const { text } = scanner;
  DECLARATION_LINE.lastIndex = lineBreak;
  const indentation = DECLARATION_LINE.exec(text)?.[1];
  if (indentation === undefined) return false;
  const openingLine = lineStart(text, contentStart);
  return indentation === "" || indentation.length < skipBlanks(text, openingLine) - openingLine;
}

/** Emits the text before `brace` and the interpolation after it, or nothing at all. */
function tryInterpolation(
  scanner: Scanner,
  quoting: Quoting,
  textStart: number,
  brace: number,
): number {
  const { tokens, reporter } = scanner;
  const tokenCount = tokens.count;
  const diagnosticCount = reporter.diagnostics.length;
  const damageCount = reporter.damageOffsets.length;
  if (brace > textStart) scanner.emit(Token.StringText, textStart, brace);
  scanner.stringDepth++;
  const end = scanner.stringDepth > MAX_NESTING ? ABANDONED : scanInterpolation(scanner, brace);
  scanner.stringDepth--;
  if (end !== ABANDONED || scanner.stringDepth > 0) return end;

  tokens.count = tokenCount;
  reporter.diagnostics.length = diagnosticCount;
  reporter.damageOffsets.length = damageCount;
  scanner.bracesAreTextUntil = reportOpenBrace(scanner, quoting, brace);
  return ABANDONED;
}

function scanInterpolation(scanner: Scanner, brace: number): number {
  const { text, tokens } = scanner;
  let offset = scanner.emit(Token.InterpolationStart, brace, brace + 1);
  let depth = 0;
  // The colon of `if ready: 1 else: 0` does not start a format.
  let awaitsColon = false;
  for (;;) {
    offset = skipBlanks(text, offset);
    const char = charAt(text, offset);
    if (char < 0 || isLineBreak(char) || char === Char.Backslash) return ABANDONED;
    if (char === Char.CloseBrace && depth === 0) {
      return scanner.emit(Token.InterpolationEnd, offset, offset + 1);
    }
    const startsFormat = char === Char.Colon && depth === 0 && !awaitsColon;
    offset = startsFormat ? scanFormat(scanner, offset) : scanToken(scanner, offset, char);
    if (offset === ABANDONED) return ABANDONED;
    const kind = tokens.lastKind();
    if (isOpener(kind)) depth++;
    else if (isCloser(kind) && --depth < 0) return ABANDONED;
    else if (depth > 0) continue;
    else if (kind === Token.If || kind === Token.Else) awaitsColon = true;
    else if (kind === Token.Colon) awaitsColon = false;
  }
}

const COMPUTED_PART = /\{[\w.]+\}/y;

function scanFormat(scanner: Scanner, colon: number): number {
  const { text } = scanner;
  for (let offset = colon + 1; offset < text.length; offset++) {
    const char = text.charCodeAt(offset);
    if (char === Char.CloseBrace) return scanner.emit(Token.FormatSpec, colon, offset);
    if (char === Char.OpenBrace) {
      // A width in braces is part of the format, so that the parser can explain the mistake.
      COMPUTED_PART.lastIndex = offset;
      if (skipBlanks(text, colon + 1) === colon + 1 && COMPUTED_PART.test(text)) {
        offset = COMPUTED_PART.lastIndex - 1;
        continue;
      }
    }
    if (char === Char.Quote || char === Char.OpenBrace || isLineBreak(char)) break;
  }
  return ABANDONED;
}

/** Returns the offset up to which braces are taken as text, so that they get no more errors. */
function reportOpenBrace(scanner: Scanner, quoting: Quoting, brace: number): number {
  const { text } = scanner;
  let end = brace;
  while (end < text.length && !closesAt(text, quoting, end)) {
    if (!quoting.isLong && isLineBreak(text.charCodeAt(end))) break;
    end = text.charCodeAt(end) === Char.Backslash ? skipEscape(text, end) : end + 1;
  }
  const doubled = text
    .slice(brace, end)
    .replace(/\\u\{\w*\}|[{}]/g, (found) => (found.length === 1 ? found + found : found));
  // If the string is unclosed too, that is the one error to report.
  if (closesAt(text, quoting, end)) {
    scanner.reporter.reportDamage(
      Code.InvalidInterpolation,
      "this `{` starts an interpolation that is never closed",
      range(brace, brace + 1),
      {
        label: "expected an expression and `}` on this line",
        notes: ['For a brace itself, write `{{`, or use a raw string: `r"…"`.'],
        fixes: [fix("Double the braces", edit(range(brace, end), doubled))],
      },
    );
  }
  return Math.max(end, lineEnd(text, brace));
}

function reportUnclosed(
  scanner: Scanner,
  start: number,
  contentStart: number,
  contentEnd: number,
  isLong: boolean,
): void {
  const quotes = isLong ? '"""' : '"';
  scanner.hasUnclosedLongString ||= isLong;
  // With a quote missing, there is no telling which parts of the line were meant as text.
  scanner.reporter.retractFrom(lineStart(scanner.text, start));
  scanner.reporter.reportDamage(
    Code.UnclosedString,
    "this string is never closed",
    range(start, contentStart),
    {
      label: `expected a closing \`${quotes}\`${isLong ? "" : " on this line"}`,
      notes: isLong ? [] : ['A string that spans lines goes between `"""` and `"""`.'],
      fixes: isLong
        ? []
        : [
            fix(
              "Close the string",
              insertion(likelyEnd(scanner.text, contentStart, contentEnd), quotes),
            ),
          ],
    },
  );
}

/** In `print("hello)` the parenthesis is more likely code than text. */
function likelyEnd(text: string, contentStart: number, contentEnd: number): number {
  const end = Math.max(contentStart, skipBlanksBack(text, contentEnd));
  const content = text.slice(contentStart, end);
  let surplus = content.split(")").length - content.split("(").length;
  let offset = end;
  while (surplus-- > 0 && text.charCodeAt(offset - 1) === Char.CloseParen) offset--;
  return offset;
}

function reportForeignQuotes(
  scanner: Scanner,
  quoting: Quoting,
  start: number,
  contentStart: number,
  contentEnd: number,
): void {
  const quotes = quoting.isLong ? '"""' : '"';
  const at = range(start, contentEnd + quotes.length);
  const content = scanner.text.slice(contentStart, contentEnd);
  const isTemplate = quoting.closer === Char.Backtick;
  const converted = content.replace(/\\.|\$\{[^}]*\}|["{}]/g, (found) => {
    if (found.startsWith("$")) return isTemplate ? found.slice(1) : `$\{${found.slice(1)}}`;
    if (found === '"') return '\\"';
    if (found.length === 1) return quoting.interpolates ? found : found + found;
    return found === "\\'" ? "'" : found;
  });
  const rewritten = quoting.isRaw ? `r${quotes}${content}${quotes}` : quotes + converted + quotes;
  scanner.reporter.report(Code.ForeignString, "text goes between double quotes", at, {
    fixes: [fix("Use double quotes", edit(at, rewritten))],
  });
}
