import { Code } from "../diagnostics/codes.ts";
import { edit, fix, range } from "../diagnostics/reporter.ts";
import { Char, isLineBreak, skipBlanks, skipBlanksBack } from "../text/characters.ts";
import { Token } from "../tokens/kinds.ts";
import type { FormatSpec, Interpolation, StringLiteral } from "../tree/index.ts";
import { MAX_FORMAT_WIDTH } from "../tree/limits.ts";
import { parseExpression } from "./expressions.ts";
import { closeBracket } from "./lists.ts";
import { type Parser, shrinkToFit } from "./parser.ts";
import { decodeText, type TextStyle } from "./string-text.ts";

export function parseString(parser: Parser): StringLiteral {
  const from = parser.mark();
  const style = styleOf(parser);
  const parts: (string | Interpolation)[] = [];
  parser.advance();
  for (;;) {
    if (parser.at(Token.StringText)) {
      const text = decodeText(parser, style);
      if (text !== "") parts.push(text);
      parser.advance();
    } else if (parser.at(Token.InterpolationStart)) {
      parts.push(parseInterpolation(parser));
    } else {
      parser.eat(Token.StringEnd);
      return { kind: "string", from, to: parser.mark(), parts: shrinkToFit(parts) };
    }
  }
}

const PLAIN: TextStyle = { isRaw: false, interpolates: true, isLong: false, margin: null };

function styleOf(parser: Parser): TextStyle {
  const opener = parser.textOf(parser.position);
  const first = opener.charCodeAt(0);
  const { length } = opener;
  if (length === 1 && first === Char.Quote) return PLAIN;
  const isRaw = first === Char.LowerR;
  const isLong = length >= 3;
  const interpolates = first === Char.Quote || first === Char.LowerF;
  return { isRaw, interpolates, isLong, margin: isLong ? marginOf(parser) : null };
}

/** The indentation of the closing quotes, if they start their line. */
function marginOf(parser: Parser): string | null {
  let token = parser.position;
  for (let depth = 1; depth > 0 && parser.kindAt(token) !== Token.End; ) {
    const kind = parser.kindAt(++token);
    if (kind === Token.StringStart) depth++;
    else if (kind === Token.StringEnd) depth--;
  }
  const isClosed = parser.textOf(token) !== "";
  if (!isClosed || parser.kindAt(token - 1) !== Token.StringText) return null;
  const text = parser.textOf(token - 1);
  const start = skipBlanksBack(text, text.length);
  return isLineBreak(text.charCodeAt(start - 1)) ? text.slice(start) : null;
}

function parseInterpolation(parser: Parser): Interpolation {
  parser.advance();
  if (parser.at(Token.InterpolationEnd) || parser.at(Token.FormatSpec)) {
    const open = parser.startOf(parser.position - 1);
    const at = range(open, parser.endOf(parser.position) + (parser.at(Token.FormatSpec) ? 1 : 0));
    parser.error(Code.InvalidInterpolation, "this interpolation has no expression", at, {
      label: "the value goes between the braces: `{name}`",
      fixes: [fix("Double the braces, to keep them as text", edit(at, `{${parser.source(at)}}`))],
    });
  }
  const value = parseExpression(parser);
  const format = parser.at(Token.FormatSpec) ? parseFormat(parser) : null;
  closeBracket(parser, Token.InterpolationEnd);
  return { value, format };
}

const FORMAT = /^:(?:(.)?([<>^]))?(\+)?(0)?(\d+)?(?:\.(\d+))?([xXob])?$/u;
const ALIGNMENTS = ["<", ">", "^"] as const;
const RADIXES = ["x", "X", "o", "b"] as const;

function parseFormat(parser: Parser): FormatSpec | null {
  const from = parser.mark();
  let written = parser.textOf(parser.position);
  if (/[df]$/.test(written) && FORMAT.test(written.slice(0, -1))) {
    const at = parser.tokenRange();
    const letter = range(written.length === 2 ? at.start : at.end - 1, at.end);
    parser.reportReplacement(
      Code.InvalidFormat,
      "a format needs no letter for the value's type",
      letter,
      "",
    );
    written = written.slice(0, -1);
  }
  const match = FORMAT.exec(written);
  if (match === null) reportInvalidFormat(parser, written);
  const [, fill = " ", align, plus, zero, width = "0", precision, radix] = match ?? [];
  const isTooWide = Math.max(Number(width), Number(precision ?? 0)) > MAX_FORMAT_WIDTH;
  if (isTooWide) {
    const message = `a width or a precision is at most ${MAX_FORMAT_WIDTH}`;
    parser.error(Code.InvalidFormat, message, parser.tokenRange());
  }
  parser.advance();
  if (match === null || isTooWide) return null;
  return {
    from,
    to: from + 1,
    fill,
    align: ALIGNMENTS.find((known) => known === align) ?? null,
    showsPlus: plus !== undefined,
    padsWithZeros: zero !== undefined,
    width: Number(width),
    precision: precision === undefined ? null : Number(precision),
    radix: RADIXES.find((known) => known === radix) ?? null,
  };
}

function reportInvalidFormat(parser: Parser, written: string): void {
  const at = parser.tokenRange();
  parser.error(Code.InvalidFormat, `\`${written.slice(1)}\` is not a format`, at, {
    label: "expected something like `.2`, `>8`, `04` or `x`",
    notes: [adviseFormat(written)],
  });
}

function adviseFormat(written: string): string {
  if (skipBlanks(written, 1) > 1)
    return 'For a brace itself, write `{{`, or use a raw string: `r"…"`.';
  if (written.includes("{"))
    return "A format is fixed. For a computed width, use `.pad_end(width)` or `.pad_start(width)`.";
  if (/%[A-Za-z]/.test(written))
    return 'A Date or a Timestamp has a method for this: `.format("%d %b %Y")`.';
  return "A format is `[[fill]align][+][0][width][.precision][x|X|o|b]`.";
}
