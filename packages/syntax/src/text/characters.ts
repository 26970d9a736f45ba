export enum Char {
  Tab = 0x09,
  LineFeed = 0x0a,
  Return = 0x0d,
  Space = 0x20,
  Bang = 0x21,
  Quote = 0x22,
  Hash = 0x23,
  Percent = 0x25,
  Ampersand = 0x26,
  Apostrophe = 0x27,
  OpenParen = 0x28,
  CloseParen = 0x29,
  Star = 0x2a,
  Plus = 0x2b,
  Comma = 0x2c,
  Minus = 0x2d,
  Dot = 0x2e,
  Slash = 0x2f,
  Zero = 0x30,
  Nine = 0x39,
  Colon = 0x3a,
  Semicolon = 0x3b,
  Less = 0x3c,
  Equal = 0x3d,
  Greater = 0x3e,
  Question = 0x3f,
  At = 0x40,
  OpenBracket = 0x5b,
  Backslash = 0x5c,
  CloseBracket = 0x5d,
  Caret = 0x5e,
  Underscore = 0x5f,
  Backtick = 0x60,
  LowerA = 0x61,
  LowerF = 0x66,
  LowerR = 0x72,
  LowerZ = 0x7a,
  OpenBrace = 0x7b,
  Pipe = 0x7c,
  CloseBrace = 0x7d,
  LastAscii = 0x7f,
  LeftSingleQuote = 0x2018,
  RightSingleQuote = 0x2019,
  LeftDoubleQuote = 0x201c,
  RightDoubleQuote = 0x201d,
  ByteOrderMark = 0xfeff,
}

/** Past the end of the text this is -1, which keeps the engine's arithmetic on small integers. */
export function charAt(text: string, offset: number): number {
  return offset < text.length ? text.charCodeAt(offset) : -1;
}

export function isDigit(char: number): boolean {
  return char >= Char.Zero && char <= Char.Nine;
}

export function isAsciiNameStart(char: number): boolean {
  const lower = char | 0x20;
  return (lower >= Char.LowerA && lower <= Char.LowerZ) || char === Char.Underscore;
}

export function isAsciiNamePart(char: number): boolean {
  return isAsciiNameStart(char) || isDigit(char);
}

export function isBlank(char: number): boolean {
  return char === Char.Space || char === Char.Tab;
}

export function isLineBreak(char: number): boolean {
  return char === Char.LineFeed || char === Char.Return;
}

export function skipBlanks(text: string, from: number): number {
  let offset = from;
  while (isBlank(charAt(text, offset))) offset++;
  return offset;
}

export function skipBlanksBack(text: string, from: number): number {
  let offset = from;
  while (offset > 0 && isBlank(text.charCodeAt(offset - 1))) offset--;
  return offset;
}

export function lineEnd(text: string, from: number): number {
  let offset = from;
  while (offset < text.length && !isLineBreak(text.charCodeAt(offset))) offset++;
  return offset;
}

export function lineStart(text: string, from: number): number {
  let offset = from;
  while (!isLineStart(text, offset)) offset--;
  return offset;
}

/** Whether only indentation comes before `offset` on its line. */
export function startsLine(text: string, offset: number): boolean {
  return isLineStart(text, skipBlanksBack(text, offset));
}

function isLineStart(text: string, offset: number): boolean {
  if (offset <= 0) return true;
  const before = text.charCodeAt(offset - 1);
  return isLineBreak(before) || (offset === 1 && before === Char.ByteOrderMark);
}

/** Counts those in the white space that starts at `from`; -1 if other text comes before `to`. */
export function countLineBreaks(text: string, from: number, to: number): number {
  let count = 0;
  for (let offset = from; offset < to; offset++) {
    const char = text.charCodeAt(offset);
    if (char === Char.Return && charAt(text, offset + 1) === Char.LineFeed) continue;
    if (isLineBreak(char)) count++;
    else if (!isBlank(char)) return -1;
  }
  return count;
}
