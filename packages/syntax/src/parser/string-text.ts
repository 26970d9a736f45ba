import { Code } from "../diagnostics/codes.ts";
import type { TextRange } from "../diagnostics/diagnostic.ts";
import { edit, fix, range } from "../diagnostics/reporter.ts";
import { Char, charAt, isLineBreak, skipBlanks } from "../text/characters.ts";
import { Token } from "../tokens/kinds.ts";
import type { Parser } from "./parser.ts";

export interface TextStyle {
  readonly isRaw: boolean;
  readonly interpolates: boolean;
  readonly isLong: boolean;
  /** The indentation that every line drops. Null unless the closing quotes start their line. */
  readonly margin: string | null;
}

const NEEDS_DECODING = /[\\{}\r\n]/;

/** The characters that the current `StringText` token stands for. */
export function decodeText(parser: Parser, style: TextStyle): string {
  const text = parser.textOf(parser.position);
  if (!NEEDS_DECODING.test(text)) return text;
  const end = text.length;
  let decoded = "";
  let copiedTo = 0;
  let offset = 0;
  if (style.isLong && parser.peek(-1) === Token.StringStart) {
    const firstBreak = skipBlanks(text, 0);
    if (isLineBreak(charAt(text, firstBreak))) {
      copiedTo = offset = skipToNextLine(parser, style, text, firstBreak);
    }
  }
  while (offset < end) {
    const char = text.charCodeAt(offset);
    if (char === Char.Backslash && !style.isRaw) {
      const escaped = decodeEscape(parser, style, text, offset);
      decoded += text.slice(copiedTo, offset) + escaped.text;
      copiedTo = offset = escaped.end;
    } else if ((char === Char.OpenBrace || char === Char.CloseBrace) && style.interpolates) {
      decoded += text.slice(copiedTo, ++offset);
      if (offset < end && text.charCodeAt(offset) === char) offset++;
      copiedTo = offset;
    } else if (isLineBreak(char)) {
      decoded += text.slice(copiedTo, offset);
      copiedTo = offset = skipToNextLine(parser, style, text, offset);
      const isLast = offset === end && style.margin !== null && parser.peek(1) === Token.StringEnd;
      if (!isLast) decoded += "\n";
    } else {
      offset++;
    }
  }
  return decoded + text.slice(copiedTo, end);
}

/** The range in the file of a part of the current token's text. */
function rangeInToken(parser: Parser, start: number, end: number): TextRange {
  const tokenStart = parser.startOf(parser.position);
  return range(tokenStart + start, tokenStart + end);
}

/** Skips a line break and the margin after it. */
function skipToNextLine(
  parser: Parser,
  { margin }: TextStyle,
  text: string,
  lineBreak: number,
): number {
  const start = lineBreak + (text.startsWith("\r\n", lineBreak) ? 2 : 1);
  if (margin === null) return start;
  if (text.startsWith(margin, start)) return start + margin.length;
  const content = skipBlanks(text, start);
  if (!isLineBreak(charAt(text, content))) {
    const message = "this line is indented less than the string's closing quotes";
    parser.error(Code.StringIndentation, message, rangeInToken(parser, start, content + 1), {
      notes: ["The indentation of the closing quotes is dropped from every line."],
      fixes: [fix("Indent the line", edit(rangeInToken(parser, start, content), margin))],
    });
  }
  return content;
}

interface Escape {
  readonly text: string;
  readonly end: number;
}

const SIMPLE_ESCAPES: ReadonlyMap<string, string> = new Map([
  ["n", "\n"],
  ["r", "\r"],
  ["t", "\t"],
  ["0", "\0"],
  ["\\", "\\"],
  ['"', '"'],
]);

const ESCAPE = /\\(?:u\{(\w*)\}?|u([\da-fA-F]{4})|x([\da-fA-F]{2})|[^\r\n]?)/uy;

function decodeEscape(parser: Parser, style: TextStyle, text: string, start: number): Escape {
  const letter = text.charAt(start + 1);
  const simple = SIMPLE_ESCAPES.get(letter);
  if (simple !== undefined) return { text: simple, end: start + 2 };
  // A string in foreign quotes has been reported as a whole.
  if (letter === "'" && !style.interpolates) return { text: letter, end: start + 2 };

  ESCAPE.lastIndex = start;
  const [written = "\\", braced, fourDigits, twoDigits] = ESCAPE.exec(text) ?? [];
  const end = start + written.length;
  if (braced !== undefined) return { text: decodeCodePoint(parser, braced, written, start), end };
  const at = rangeInToken(parser, start, end);
  const digits = fourDigits ?? twoDigits;
  const message = `\`${written}\` is not an escape`;
  if (digits !== undefined)
    parser.reportReplacement(Code.InvalidEscape, message, at, `\\u{${digits}}`);
  else if (letter === "'") parser.reportReplacement(Code.InvalidEscape, message, at, letter);
  else if (letter === "{" || letter === "}")
    parser.reportReplacement(Code.InvalidEscape, message, at, letter + letter);
  else {
    parser.error(Code.InvalidEscape, message, at, {
      label: 'the escapes are `\\n`, `\\r`, `\\t`, `\\0`, `\\\\`, `\\"` and `\\u{…}`',
      notes: ['A raw string keeps its backslashes: `r"\\d+"`.'],
      fixes: [fix("Escape the backslash", edit(range(at.start, at.start + 1), "\\\\"))],
    });
  }
  return { text: written.slice(1), end };
}

function decodeCodePoint(parser: Parser, digits: string, written: string, start: number): string {
  const isWellFormed = /^[\da-fA-F]{1,6}$/.test(digits) && written.endsWith("}");
  const value = Number.parseInt(digits, 16);
  const isSurrogate = value >= 0xd800 && value <= 0xdfff;
  if (isWellFormed && value <= 0x10ffff && !isSurrogate) return String.fromCodePoint(value);
  const at = rangeInToken(parser, start, start + written.length);
  parser.error(Code.InvalidEscape, `\`${written}\` is not a Unicode character`, at, {
    label: isWellFormed
      ? "characters run up to 10FFFF, less the surrogates D800 to DFFF"
      : "expected one to six hexadecimal digits between braces",
  });
  return "\ufffd";
}
