/** Cuts SQL where PostgreSQL's lexer would. It finds boundaries, and leaves judging to the server. */
import type { TextRange } from "@nexacore/syntax";

export interface SqlToken extends TextRange {
  readonly kind: TokenKind;
  readonly text: string;
}

export type TokenKind =
  "word" | "quotedName" | "string" | "number" | "parameter" | "comment" | "symbol";

const SPACE = /[ \t\n\r\f\v]*/y;
const DOLLAR_QUOTE = /\$(?:[A-Za-z_\u0080-\uffff][\w\u0080-\uffff]*)?\$/y;
const COMMENT_MARK = /\/\*|\*\//g;

const SIMPLE_TOKENS: readonly (readonly [TokenKind, RegExp])[] = [
  ["comment", /--[^\r\n]*/y],
  ["word", /[A-Za-z_\u0080-\uffff][\w$\u0080-\uffff]*/y],
  ["parameter", /\$\d+/y],
  ["number", /\d[\w.]*/y],
  ["symbol", /::/y],
];

export function tokenize(text: string): SqlToken[] {
  const tokens: SqlToken[] = [];
  for (let token = tokenFrom(text, 0); token; token = tokenFrom(text, token.end))
    tokens.push(token);
  return tokens;
}

/** Without the comments. */
export function codeTokens(text: string): SqlToken[] {
  return tokenize(text).filter((token) => token.kind !== "comment");
}

/** The first token at or after `offset`. One that is never closed runs to the end. */
export function tokenFrom(text: string, offset: number): SqlToken | null {
  const start = offset + (matchAt(SPACE, text, offset)?.length ?? 0);
  if (start >= text.length) return null;
  const [kind, end] = scan(text, start);
  return { kind, start, end, text: text.slice(start, end) };
}

/** The name that a token stands for: folded to lower case, unless it is in quotes. */
export function nameOf(token: SqlToken | undefined): string | null {
  if (token?.kind === "word") return token.text.replace(/[A-Z]+/g, (run) => run.toLowerCase());
  if (token?.kind !== "quotedName") return null;
  return token.text.replace(/^"|"$/g, "").replaceAll('""', '"');
}

/** What to underline when the server points at `offset`: a token, or all of a dotted name. */
export function rangeAt(text: string, offset: number): TextRange {
  const first = tokenFrom(text, offset);
  if (!first) return { start: text.trimEnd().length, end: text.trimEnd().length };
  let { end } = first;
  while (nameOf(first) !== null && text[end] === ".")
    end = tokenFrom(text, end + 1)?.end ?? end + 1;
  return { start: first.start, end };
}

function scan(text: string, start: number): [TokenKind, number] {
  const first = text[start];
  if (first === "'") return ["string", endOfQuoted(text, start, false)];
  if (first === '"') return ["quotedName", endOfQuoted(text, start, false)];
  if ((first === "e" || first === "E") && text[start + 1] === "'") {
    return ["string", endOfQuoted(text, start + 1, true)];
  }
  if (text.startsWith("/*", start)) return ["comment", endOfNestedComment(text, start)];
  const quote = matchAt(DOLLAR_QUOTE, text, start);
  if (quote !== null) {
    const closer = text.indexOf(quote, start + quote.length);
    return ["string", closer < 0 ? text.length : closer + quote.length];
  }
  for (const [kind, pattern] of SIMPLE_TOKENS) {
    const found = matchAt(pattern, text, start);
    if (found !== null) return [kind, start + found.length];
  }
  return ["symbol", start + 1];
}

function endOfQuoted(text: string, opener: number, hasEscapes: boolean): number {
  const quote = text[opener];
  for (let offset = opener + 1; offset < text.length; offset++) {
    if (hasEscapes && text[offset] === "\\") offset++;
    else if (text[offset] === quote && text[++offset] !== quote) return offset;
  }
  return text.length;
}

function endOfNestedComment(text: string, start: number): number {
  let depth = 0;
  COMMENT_MARK.lastIndex = start;
  for (let mark = COMMENT_MARK.exec(text); mark; mark = COMMENT_MARK.exec(text)) {
    depth += mark[0] === "/*" ? 1 : -1;
    if (depth === 0) return COMMENT_MARK.lastIndex;
  }
  return text.length;
}

function matchAt(pattern: RegExp, text: string, offset: number): string | null {
  pattern.lastIndex = offset;
  return pattern.exec(text)?.[0] ?? null;
}
