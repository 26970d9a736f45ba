import { Code } from "../diagnostics/codes.ts";
import { range } from "../diagnostics/reporter.ts";
import { Char, charAt, isAsciiNamePart, isDigit } from "../text/characters.ts";
import { Token } from "../tokens/kinds.ts";
import type { Scanner } from "./scanner.ts";

export function scanNumber(scanner: Scanner, start: number): number {
  const { text } = scanner;
  let end = start + 1;
  while (isDigit(charAt(text, end))) end++;
  // In `pair.0.1` the digits name fields.
  if (scanner.tokens.lastKind() === Token.Dot) return scanner.emit(Token.Int, start, end);
  const next = charAt(text, end);
  const hasFraction = next === Char.Dot && isDigit(charAt(text, end + 1));
  const hasLeadingZero = text.charCodeAt(start) === Char.Zero && end > start + 1;
  if (hasFraction || hasLeadingZero || isAsciiNamePart(next)) return scanLongForm(scanner, start);
  return scanner.emit(Token.Int, start, end);
}

/** Takes in trailing letters too, so that `10px` is one mistake. */
const NUMBER_LIKE = /0[xXbBoO]\w*|[\d_]*(?:\.\d[\d_]*)?(?:[eE][+-]\d)?\w*/y;
const INT = /^(?:0|[1-9][\d_]*|0x_*[\da-fA-F][\da-fA-F_]*|0b_*[01][01_]*|0o_*[0-7][0-7_]*)$/;
const FLOAT = /^[\d_]*(?:\.\d[\d_]*(?:[eE][+-]?\d[\d_]*)?|[eE][+-]?\d[\d_]*)$/;

function scanLongForm(scanner: Scanner, start: number): number {
  NUMBER_LIKE.lastIndex = start;
  const literal = NUMBER_LIKE.exec(scanner.text)?.[0] ?? "";
  const at = range(start, start + literal.length);
  if (INT.test(literal)) return scanner.emit(Token.Int, start, at.end);
  if (FLOAT.test(literal)) {
    if (!Number.isFinite(floatValue(literal))) {
      scanner.reporter.report(Code.InvalidNumber, "this number is too large for a Float", at, {
        label: "the largest is about 1.8e308",
      });
    }
    return scanner.emit(Token.Float, start, at.end);
  }
  if (/^[\d_]+$/.test(literal)) {
    const message = "a number cannot start with a zero; octal is written `0o17`";
    scanner.reporter.reportReplacement(
      Code.InvalidNumber,
      message,
      at,
      literal.replace(/^[0_]+/, "") || "0",
    );
    return scanner.emit(Token.Int, start, at.end);
  }
  scanner.reporter.reportDamage(Code.InvalidNumber, `\`${literal}\` is not a number`, at, {
    label: explainMalformed(literal),
  });
  return scanner.emit(Token.Unknown, start, at.end);
}

function explainMalformed(literal: string): string {
  if (/^0[XBO]/.test(literal)) return "the prefix is written in lower case";
  if (literal.startsWith("0x")) return "`0x` takes the digits 0 to 9 and a to f";
  if (literal.startsWith("0b")) return "`0b` takes the digits 0 and 1";
  if (literal.startsWith("0o")) return "`0o` takes the digits 0 to 7";
  if (/[eE]$/.test(literal)) return "the exponent has no digits";
  return "numbers take no suffix, and names cannot start with a digit";
}

/** `.5` */
export function scanBareFraction(scanner: Scanner, start: number): number {
  const end = scanLongForm(scanner, start);
  if (scanner.tokens.lastKind() === Token.Float) {
    const corrected = `0${scanner.text.slice(start, end)}`;
    const message = "a Float needs a digit before its point";
    scanner.reporter.reportReplacement(Code.InvalidNumber, message, range(start, end), corrected);
  }
  return end;
}

export function floatValue(literal: string): number {
  return Number(literal.replaceAll("_", ""));
}

/** Every integer of this many digits is exact as a double. */
const SAFE_DIGITS = 15;

export function intValue(literal: string): bigint {
  const { length } = literal;
  let value = 0;
  let offset = 0;
  for (; offset < length && isDigit(literal.charCodeAt(offset)); offset++) {
    value = value * 10 + literal.charCodeAt(offset) - Char.Zero;
  }
  if (offset === length && length <= SAFE_DIGITS) return SMALL_INTS[value] ?? BigInt(value);
  return BigInt(literal.replaceAll("_", ""));
}

const SMALL_INTS: readonly bigint[] = Array.from({ length: 256 }, (_, value) => BigInt(value));
