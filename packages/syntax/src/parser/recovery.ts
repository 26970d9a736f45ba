// Ways to get past what cannot be parsed. The lexer balances brackets and blocks, so counting is
// enough, and no skip leaves the bracket or block in which it began.

import { Code } from "../diagnostics/codes.ts";
import { isCloser, isOpener, Token } from "../tokens/kinds.ts";
import type { ErrorNode } from "../tree/index.ts";
import { MAX_NESTING, MAX_TREE_DEPTH } from "../tree/limits.ts";
import type { Parser } from "./parser.ts";

/** Skips one token, or a whole bracket or block. */
export function skipGroup(parser: Parser): void {
  let depth = 0;
  do {
    const kind = parser.kind();
    if (isOpener(kind) || kind === Token.Indent) depth++;
    else if (isCloser(kind) || kind === Token.Dedent) depth--;
    parser.advance();
  } while (depth > 0 && !parser.at(Token.End));
  parser.damage++;
}

function atBoundary(parser: Parser): boolean {
  const kind = parser.kind();
  return kind === Token.End || kind === Token.Dedent || isCloser(kind);
}

/** Skips to `stop`, or to the end of the line or the bracket. */
export function skipUntil(parser: Parser, stop: Token): void {
  while (!parser.at(stop) && !parser.at(Token.Newline) && !atBoundary(parser)) skipGroup(parser);
}

/** Skips to the comma or the closer after an item in brackets. */
export function skipItem(parser: Parser): void {
  while (!parser.at(Token.Comma) && !atBoundary(parser)) skipGroup(parser);
}

export function skipToCloser(parser: Parser): void {
  while (!atBoundary(parser)) skipGroup(parser);
}

/** Skips the rest of the line, the block under it, and the `else`s that go with that. */
export function skipStatement(parser: Parser): void {
  do {
    skipUntil(parser, Token.Newline);
    parser.eat(Token.Newline);
    if (parser.at(Token.Indent)) skipGroup(parser);
  } while (parser.at(Token.Else));
}

/** One level of nesting adds at most this many nodes: an `if`, its block and a `let`, say. */
const NODES_PER_LEVEL = 3;

/** Enters a nested construct. False past `MAX_NESTING`, and the caller then returns `tooDeep`. */
export function enter(parser: Parser): boolean {
  if (parser.nesting > MAX_NESTING) return false;
  parser.nesting++;
  parser.chainDepth = Math.max(parser.chainDepth, parser.nesting * NODES_PER_LEVEL);
  return true;
}

export function leave(parser: Parser): void {
  parser.nesting--;
}

/** Starts measuring a chain such as `a + b + c`. The result goes to `endChain`. */
export function startChain(parser: Parser): number {
  const outerDepth = parser.chainDepth;
  parser.chainDepth = parser.nesting * NODES_PER_LEVEL;
  return outerDepth;
}

/** Each operator or suffix makes a chain's tree one level deeper. False past `MAX_TREE_DEPTH`. */
export function addLink(parser: Parser): boolean {
  return ++parser.chainDepth <= MAX_TREE_DEPTH;
}

export function endChain(parser: Parser, outerDepth: number): void {
  if (outerDepth > parser.chainDepth) parser.chainDepth = outerDepth;
}

export function tooDeep(parser: Parser): ErrorNode {
  const message = `this is nested more than ${MAX_NESTING} levels deep`;
  return reportDepthLimit(
    parser,
    parser.mark(),
    message,
    "Move the inner part to a function or a `let`.",
  );
}

export function tooLong(parser: Parser, from: number): ErrorNode {
  const message = `this chain makes the expression more than ${MAX_TREE_DEPTH} levels deep`;
  parser.chainDepth = 0;
  return reportDepthLimit(parser, from, message, "Split it with `let`, or loop over a list.");
}

function reportDepthLimit(parser: Parser, from: number, message: string, note: string): ErrorNode {
  parser.error(Code.TooDeep, message, parser.tokenRange(), { notes: [note] });
  // The enclosing constructs lose their ends too, so their errors would be false ones.
  parser.suppressRestOfDeclaration();
  skipUntil(parser, Token.Newline);
  return parser.errorNode(from);
}
