// Expressions as other languages write them. Each gets one error with a fix, and the tree that the
// fixed text would have, so the rest of the function is still checked.

import { Code } from "../diagnostics/codes.ts";
import { edit, fix, range } from "../diagnostics/reporter.ts";
import { isAsciiNamePart } from "../text/characters.ts";
import { isLayout, Token } from "../tokens/kinds.ts";
import type { Block, Expression, NameExpression, Span } from "../tree/index.ts";
import { type Infix, Precedence, parseExpression, parseOperators } from "./expressions.ts";
import type { Parser } from "./parser.ts";
import { enter, leave, tooDeep } from "./recovery.ts";

function sourceOf(parser: Parser, span: Span): string {
  const { base } = parser;
  return parser
    .fileText()
    .slice(parser.startOf(base + span.from), parser.endOf(base + span.to - 1));
}

/** `!x`, `&x`, `+x` and `++x` */
export function parseForeignPrefix(parser: Parser): Expression {
  const from = parser.mark();
  const kind = parser.kind();
  const at = parser.tokenRange();
  if (kind === Token.Ampersand) {
    skipReference(parser);
    return parseOperators(parser, Precedence.Prefix);
  }
  parser.advance();
  const operand = parseOperators(parser, Precedence.Prefix);
  if (kind === Token.Step) return incrementAssignment(parser, from, parser.source(at), operand);
  if (kind === Token.Plus) {
    parser.reportReplacement(Code.ForeignOperator, "there is no unary `+`", at, "");
    return operand;
  }
  const space = isAsciiNamePart(parser.fileText().charCodeAt(at.start - 1)) ? " " : "";
  const word = at.end === parser.startOf(parser.base + from + 1) ? "not " : "not";
  parser.reportReplacement(Code.ForeignOperator, "`!` is written `not`", at, space + word);
  return { kind: "unary", from, to: parser.close(from), operator: "not", operand };
}

/** The `&` or `&mut` before a type or a value. */
export function skipReference(parser: Parser): void {
  const start = parser.startOf(parser.position);
  const isMutable = parser.atWord("mut", 1) && parser.peek(2) === Token.Name;
  parser.advanceBy(isMutable ? 2 : 1);
  const at = range(start, Math.max(parser.lastEnd(), parser.startOf(parser.position)));
  parser.reportHabit(Code.ForeignSyntax, "there are no references", at, {
    notes: ["Values are passed without being copied. A `var` parameter can change its argument."],
    fixes: [fix("Remove it", edit(at, ""))],
  });
}

/** `x++` */
export function parseIncrement(parser: Parser, target: Expression): Expression {
  const operator = parser.textOf(parser.position);
  parser.advance();
  return incrementAssignment(parser, target.from, operator, target);
}

function incrementAssignment(
  parser: Parser,
  from: number,
  written: string,
  target: Expression,
): Expression {
  const operator = written === "++" ? "+" : "-";
  const corrected = `${sourceOf(parser, target)} ${operator}= 1`;
  const message = `\`${written}\` is written \`${operator}= 1\``;
  parser.reportReplacement(Code.ForeignOperator, message, parser.rangeFrom(from), corrected);
  const to = parser.close(from);
  return {
    kind: "assignment",
    from,
    to,
    operator,
    target,
    value: { kind: "int", from, to, value: 1n },
  };
}

/** `base ** exponent` */
export function parsePower(parser: Parser, base: Expression): Expression {
  if (!enter(parser)) return tooDeep(parser);
  const { from } = base;
  const name = { from: parser.mark(), to: parser.mark() + 1, text: "pow" };
  const at = parser.tokenRange();
  parser.advance();
  const value = parseOperators(parser, Precedence.Prefix);
  const corrected = `${sourceOf(parser, base)}.pow(${sourceOf(parser, value)})`;
  parser.reportHabit(Code.ForeignOperator, "a power is written `base.pow(exponent)`", at, {
    fixes: [fix(`Write \`${corrected}\``, edit(parser.rangeFrom(from), corrected))],
  });
  leave(parser);
  const callee: Expression = { kind: "member", from, to: name.to, target: base, name };
  const args = [{ from: value.from, to: value.to, name: null, isVar: false, value }];
  return { kind: "call", from, to: parser.close(from), callee, args };
}

/** `is` and `is not` */
export function reportForeignInfix(parser: Parser, { operator, length }: Infix): void {
  const at = range(parser.startOf(parser.position), parser.endOf(parser.position + length - 1));
  parser.reportReplacement(
    Code.ForeignOperator,
    `values are compared with \`${operator}\``,
    at,
    operator,
  );
}

/** `value if condition else other` */
export function parseConditionalSuffix(parser: Parser, value: Expression): Expression {
  const { from } = value;
  const at = parser.tokenRange();
  const message = "a choice is written `if condition: a else: b`";
  parser.advance();
  const test = parseOperators(parser, Precedence.None);
  if (!parser.eat(Token.Else)) {
    parser.error(Code.ForeignSyntax, "an `if` comes before what it guards", at);
    return parser.errorNode(from);
  }
  const other = parseExpression(parser);
  const corrected = `if ${sourceOf(parser, test)}: ${sourceOf(parser, value)} else: ${sourceOf(parser, other)}`;
  parser.reportHabit(Code.ForeignSyntax, message, at, {
    fixes: [fix("Put the condition first", edit(parser.rangeFrom(from), corrected))],
  });
  const branches = [{ condition: { pattern: null, value: test }, body: blockOf(value) }];
  return { kind: "if", from, to: parser.close(from), branches, otherwise: blockOf(other) };
}

function blockOf(value: Expression): Block {
  return { kind: "block", from: value.from, to: value.to, statements: [value] };
}

/** `a, b`, where the comma can separate nothing else. */
export function parseBareTuple(parser: Parser, first: Expression): Expression {
  if (!parser.at(Token.Comma) || parser.followsBlock() || isLayout(parser.peek(1))) return first;
  const { from } = first;
  const elements = [first];
  while (parser.eat(Token.Comma)) elements.push(parseExpression(parser));
  const at = parser.rangeFrom(from);
  parser.reportReplacement(
    Code.ForeignSyntax,
    "a tuple needs parentheses",
    at,
    `(${parser.source(at)})`,
  );
  return { kind: "tuple", from, to: parser.close(from), elements };
}

/** Takes the `:` after an argument's or a field's name, or an `=` in its place. */
export function eatLabelSeparator(parser: Parser): boolean {
  if (!parser.at(Token.Assign)) return parser.eat(Token.Colon);
  const at = range(parser.lastEnd(), parser.startOf(parser.position + 1));
  parser.reportHabit(
    Code.ForeignSyntax,
    "a value is named with `name: value`",
    parser.tokenRange(),
    {
      fixes: [fix("Write `:`", edit(at, ": "))],
    },
  );
  parser.advance();
  return true;
}

const MACRO_SPELLINGS: ReadonlyMap<string, string> = new Map([
  ["println", "print"],
  ["eprintln", "eprint"],
  ["format", ""],
  ["vec", ""],
]);

/** The `!` of `println!(…)`. False if it is some other `!`. */
export function skipMacroBang(parser: Parser, name: NameExpression): boolean {
  const next = parser.peek(1);
  if (next !== Token.OpenParen && next !== Token.OpenBracket) return false;
  parser.advance();
  const at = parser.rangeFrom(name.from);
  const spelling = MACRO_SPELLINGS.get(name.text) ?? name.text;
  parser.error(Code.ForeignSyntax, "there are no macros", at, {
    fixes: [fix(spelling === "" ? "Remove it" : `Write \`${spelling}\``, edit(at, spelling))],
  });
  return true;
}

/** Whether this is Python's `pass`, and not a variable that the declaration has mentioned. */
export function atPass(parser: Parser): boolean {
  if (!parser.atWord("pass")) return false;
  const first = Math.max(parser.base, parser.lastPass + 1);
  for (let token = parser.position - 1; token >= first; token--) {
    if (parser.atWord("pass", token - parser.position)) return false;
  }
  parser.lastPass = parser.position;
  return true;
}
