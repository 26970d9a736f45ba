import { Char, charAt, isDigit, isLineBreak, skipBlanks } from "../text/characters.ts";
import { Token } from "../tokens/kinds.ts";
import { scanForeignOperator, scanPathSeparator, scanUnexpected } from "./foreign.ts";
import { scanBareFraction } from "./numbers.ts";
import type { Scanner } from "./scanner.ts";

export function scanPunctuation(scanner: Scanner, start: number, char: number): number {
  const kind = SINGLE_CHARACTERS[char] ?? Token.End;
  if (kind !== Token.End) return scanner.emit(kind, start, start + 1);
  return scanOperator(scanner, start, char);
}

/** The tokens that never start a longer one. */
const SINGLE_CHARACTERS = new Uint8Array(Char.LastAscii + 1);
SINGLE_CHARACTERS[Char.OpenParen] = Token.OpenParen;
SINGLE_CHARACTERS[Char.CloseParen] = Token.CloseParen;
SINGLE_CHARACTERS[Char.OpenBracket] = Token.OpenBracket;
SINGLE_CHARACTERS[Char.CloseBracket] = Token.CloseBracket;
SINGLE_CHARACTERS[Char.OpenBrace] = Token.OpenBrace;
SINGLE_CHARACTERS[Char.CloseBrace] = Token.CloseBrace;
SINGLE_CHARACTERS[Char.Comma] = Token.Comma;
SINGLE_CHARACTERS[Char.Question] = Token.Question;
SINGLE_CHARACTERS[Char.At] = Token.At;
SINGLE_CHARACTERS[Char.Semicolon] = Token.Semicolon;

function scanOperator(scanner: Scanner, start: number, char: number): number {
  const { text } = scanner;
  const next = charAt(text, start + 1);
  const third = charAt(text, start + 2);
  switch (char) {
    case Char.Dot:
      if (isDigit(next) && !followsOperand(scanner)) return scanBareFraction(scanner, start);
      if (next !== Char.Dot) return scanner.emit(Token.Dot, start, start + 1);
      if (third === Char.Equal) return scanner.emit(Token.DotDotEqual, start, start + 3);
      if (third === Char.Dot) return scanForeignOperator(scanner, start, "...");
      return scanner.emit(Token.DotDot, start, start + 2);
    case Char.Colon:
      if (next === Char.Colon) return scanPathSeparator(scanner, start);
      if (next === Char.Equal) return scanner.emit(Token.ColonAssign, start, start + 2);
      return scanner.emit(Token.Colon, start, start + 1);
    case Char.Equal:
      if (next === Char.Greater) return scanner.emit(Token.FatArrow, start, start + 2);
      if (next !== Char.Equal) return scanner.emit(Token.Assign, start, start + 1);
      if (third === Char.Equal) return scanForeignOperator(scanner, start, "===");
      return scanner.emit(Token.Equal, start, start + 2);
    case Char.Bang:
      if (next !== Char.Equal) return scanner.emit(Token.Bang, start, start + 1);
      if (third === Char.Equal) return scanForeignOperator(scanner, start, "!==");
      return scanner.emit(Token.NotEqual, start, start + 2);
    case Char.Less:
      if (next === Char.Equal) return scanner.emit(Token.LessEqual, start, start + 2);
      if (next === Char.Less) return scanArithmetic(scanner, Token.ShiftLeft, start, start + 2);
      return scanner.emit(Token.Less, start, start + 1);
    case Char.Greater: {
      const isJoined = next === Char.Greater || next === Char.Equal;
      return scanner.emit(isJoined ? Token.GreaterJoined : Token.Greater, start, start + 1);
    }
    case Char.Plus:
      if (next === Char.Plus) return scanner.emit(Token.Step, start, start + 2);
      return scanArithmetic(scanner, Token.Plus, start, start + 1);
    case Char.Minus:
      if (next === Char.Greater) return scanner.emit(Token.Arrow, start, start + 2);
      if (next === Char.Minus && isDecrement(text, start)) {
        return scanner.emit(Token.Step, start, start + 2);
      }
      return scanArithmetic(scanner, Token.Minus, start, start + 1);
    case Char.Star:
      if (next === Char.Star) return scanner.emit(Token.StarStar, start, start + 2);
      return scanArithmetic(scanner, Token.Star, start, start + 1);
    case Char.Ampersand:
      if (next === Char.Ampersand) return scanForeignOperator(scanner, start, "&&");
      return scanArithmetic(scanner, Token.Ampersand, start, start + 1);
    case Char.Pipe:
      if (next === Char.Pipe && followsOperand(scanner)) {
        return scanForeignOperator(scanner, start, "||");
      }
      return scanArithmetic(scanner, Token.Pipe, start, start + 1);
    case Char.Slash:
      return scanArithmetic(scanner, Token.Slash, start, start + 1);
    case Char.Percent:
      return scanArithmetic(scanner, Token.Percent, start, start + 1);
    case Char.Caret:
      return scanArithmetic(scanner, Token.Caret, start, start + 1);
    default:
      return scanUnexpected(scanner, start);
  }
}

function scanArithmetic(scanner: Scanner, kind: Token, start: number, end: number): number {
  return charAt(scanner.text, end) === Char.Equal
    ? scanner.emit(Token.CompoundAssign, start, end + 1)
    : scanner.emit(kind, start, end);
}

/** `a--b` subtracts a negation, but `a--` at the end of a statement cannot. */
function isDecrement(text: string, start: number): boolean {
  const next = charAt(text, skipBlanks(text, start + 2));
  const endsStatement = next < 0 || isLineBreak(next) || next === Char.Semicolon;
  return endsStatement || next === Char.Slash || next === Char.CloseParen;
}

function followsOperand({ tokens }: Scanner): boolean {
  const last = tokens.lastKind();
  switch (last === Token.Newline ? tokens.kind(tokens.count - 2) : last) {
    case Token.Name:
    case Token.Self:
    case Token.Int:
    case Token.Float:
    case Token.True:
    case Token.False:
    case Token.StringEnd:
    case Token.CloseParen:
    case Token.CloseBracket:
    case Token.CloseBrace:
    case Token.Question:
      return true;
    default:
      return false;
  }
}
