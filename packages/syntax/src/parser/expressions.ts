// Operators, by precedence climbing. `operands.ts` and `postfix.ts` parse what they apply to.

import { Code } from "../diagnostics/codes.ts";
import { edit, fix, range } from "../diagnostics/reporter.ts";
import { Token } from "../tokens/kinds.ts";
import type { ArithmeticOperator, BinaryOperator, Expression } from "../tree/index.ts";
import {
  parseConditionalSuffix,
  parseForeignPrefix,
  parseIncrement,
  parsePower,
  reportForeignInfix,
} from "./habits.ts";
import type { Parser } from "./parser.ts";
import { parsePostfix } from "./postfix.ts";
import { addLink, endChain, enter, leave, startChain, tooDeep, tooLong } from "./recovery.ts";

export enum Precedence {
  None,
  Or,
  And,
  Not,
  Comparison,
  Range,
  BitOr,
  BitXor,
  BitAnd,
  Shift,
  Sum,
  Product,
  Prefix,
}

export interface Infix {
  readonly operator: BinaryOperator | ".." | "..=";
  readonly precedence: Precedence;
  /** How many tokens spell it. */
  readonly length: number;
}

function infix(operator: Infix["operator"], precedence: Precedence, length = 1): Infix {
  return { operator, precedence, length };
}

const INFIXES = new Array<Infix | null>(Token.While + 1).fill(null);
INFIXES[Token.Or] = infix("or", Precedence.Or);
INFIXES[Token.And] = infix("and", Precedence.And);
INFIXES[Token.Equal] = infix("==", Precedence.Comparison);
INFIXES[Token.NotEqual] = infix("!=", Precedence.Comparison);
INFIXES[Token.Less] = infix("<", Precedence.Comparison);
INFIXES[Token.LessEqual] = infix("<=", Precedence.Comparison);
INFIXES[Token.Greater] = infix(">", Precedence.Comparison);
INFIXES[Token.In] = infix("in", Precedence.Comparison);
INFIXES[Token.DotDot] = infix("..", Precedence.Range);
INFIXES[Token.DotDotEqual] = infix("..=", Precedence.Range);
INFIXES[Token.Pipe] = infix("|", Precedence.BitOr);
INFIXES[Token.Caret] = infix("^", Precedence.BitXor);
INFIXES[Token.Ampersand] = infix("&", Precedence.BitAnd);
INFIXES[Token.ShiftLeft] = infix("<<", Precedence.Shift);
INFIXES[Token.Plus] = infix("+", Precedence.Sum);
INFIXES[Token.Minus] = infix("-", Precedence.Sum);
INFIXES[Token.Star] = infix("*", Precedence.Product);
INFIXES[Token.Slash] = infix("/", Precedence.Product);
INFIXES[Token.Percent] = infix("%", Precedence.Product);

const NOT_IN = infix("not in", Precedence.Comparison, 2);
const GREATER_EQUAL = infix(">=", Precedence.Comparison, 2);
const SHIFT_RIGHT = infix(">>", Precedence.Shift, 2);
const IS = infix("==", Precedence.Comparison);
const IS_NOT = infix("!=", Precedence.Comparison, 2);

const COMPOUND_OPERATORS: readonly ArithmeticOperator[] = [
  "+",
  "-",
  "*",
  "/",
  "%",
  "&",
  "|",
  "^",
  "<<",
];

export function parseExpression(parser: Parser): Expression {
  if (!enter(parser)) return tooDeep(parser);
  const { openAwaits } = parser;
  const outerAwaits = openAwaits.length;
  let expression = parseOperators(parser, Precedence.None);
  if (parser.at(Token.If) && !parser.followsBlock()) {
    expression = parseConditionalSuffix(parser, expression);
  }
  while (openAwaits.length > outerAwaits) {
    const open = openAwaits.pop();
    if (open !== undefined) open.coversTo = expression.to;
  }
  leave(parser);
  return expression;
}

/** A statement, an arm's body or a closure's body: the places where an assignment may stand. */
export function parseExpressionOrAssignment(parser: Parser): Expression {
  const target = parseExpression(parser);
  const kind = parser.kind();
  if (kind === Token.Newline || parser.followsBlock()) return target;
  let operator: ArithmeticOperator | null = null;
  if (kind === Token.CompoundAssign) {
    const written = parser.textOf(parser.position);
    operator = COMPOUND_OPERATORS.find((text) => written.startsWith(text)) ?? null;
  } else if (kind === Token.GreaterJoined && parser.peek(2) === Token.Assign) {
    operator = ">>";
    parser.advanceBy(2);
  } else if (kind === Token.Step) {
    return parseIncrement(parser, target);
  } else if (kind !== Token.Assign) {
    return target;
  }
  parser.advance();
  const value = parseValue(parser);
  const { from } = target;
  return { kind: "assignment", from, to: parser.close(from), operator, target, value };
}

/** An expression on the right of `=` or `return`, with the mistakes that are common there. */
export function parseValue(parser: Parser): Expression {
  const value = parseExpression(parser);
  if (parser.at(Token.Assign) && !parser.followsBlock()) {
    parser.error(Code.MisplacedAssignment, "an assignment has no value", parser.tokenRange(), {
      label: "assign in a statement of its own, or compare with `==`",
    });
  }
  return value;
}

/** A condition or a guard, where `=` is taken for `==`. */
export function parsePredicate(parser: Parser): Expression {
  const left = parseExpression(parser);
  if (!parser.at(Token.Assign) || parser.followsBlock()) return left;
  parser.reportReplacement(
    Code.MisplacedAssignment,
    "`=` assigns; a comparison is `==`",
    parser.tokenRange(),
    "==",
  );
  parser.advance();
  return binary(parser, "==", left, parseExpression(parser));
}

/** Parses operands joined by the operators that bind tighter than `outerPrecedence`. */
export function parseOperators(parser: Parser, outerPrecedence: Precedence): Expression {
  const from = parser.mark();
  const outerDepth = startChain(parser);
  let left = parsePrefix(parser);
  let previous = Precedence.None;
  for (;;) {
    const found = infixAt(parser);
    if (found === null || found.precedence <= outerPrecedence || parser.followsBlock()) break;
    const { operator, precedence } = found;
    const operatorToken = parser.position;
    if (parser.at(Token.Name)) reportForeignInfix(parser, found);
    parser.advanceBy(found.length);
    const right = parseOperators(parser, precedence);
    if (precedence === previous && isUnchainable(precedence)) {
      left = rejectChain(parser, left, operatorToken);
    } else if (operator === ".." || operator === "..=") {
      const isInclusive = operator === "..=";
      left = { kind: "range", from, to: parser.close(from), start: left, end: right, isInclusive };
    } else {
      left = binary(parser, operator, left, right);
    }
    previous = precedence;
    if (!addLink(parser)) left = tooLong(parser, from);
  }
  endChain(parser, outerDepth);
  return left;
}

function binary(
  parser: Parser,
  operator: BinaryOperator,
  left: Expression,
  right: Expression,
): Expression {
  const { from } = left;
  return { kind: "binary", from, to: parser.close(from), operator, left, right };
}

function infixAt(parser: Parser): Infix | null {
  const kind = parser.kind();
  switch (kind) {
    case Token.Not:
      return parser.peek(1) === Token.In ? NOT_IN : null;
    case Token.GreaterJoined:
      if (parser.peek(1) === Token.Assign) return GREATER_EQUAL;
      return parser.peek(1) === Token.Greater ? SHIFT_RIGHT : null;
    case Token.Name:
      if (!parser.atWord("is")) return null;
      return parser.peek(1) === Token.Not ? IS_NOT : IS;
    default:
      return INFIXES[kind] ?? null;
  }
}

function isUnchainable(precedence: Precedence): boolean {
  return precedence === Precedence.Comparison || precedence === Precedence.Range;
}

function rejectChain(parser: Parser, left: Expression, operatorToken: number): Expression {
  const at = range(parser.startOf(operatorToken), parser.endOf(operatorToken));
  if (left.kind === "binary") {
    const middle = range(
      parser.startOf(parser.base + left.right.from),
      parser.endOf(operatorToken - 1),
    );
    const text = parser.source(middle);
    parser.error(Code.ChainedComparison, "comparisons do not chain", at, {
      label: "join two comparisons with `and`",
      fixes: [fix("Split it with `and`", edit(middle, `${text} and ${text}`))],
    });
  } else {
    parser.error(Code.ChainedComparison, "ranges do not chain", at);
  }
  return parser.errorNode(left.from);
}

function parsePrefix(parser: Parser): Expression {
  switch (parser.kind()) {
    case Token.Minus:
    case Token.Not:
    case Token.Await:
    case Token.Spawn:
    case Token.Bang:
    case Token.Ampersand:
    case Token.Plus:
    case Token.Step: {
      if (!enter(parser)) return tooDeep(parser);
      const expression = parsePrefixed(parser);
      leave(parser);
      return expression;
    }
    default: {
      const operand = parsePostfix(parser);
      return parser.at(Token.StarStar) ? parsePower(parser, operand) : operand;
    }
  }
}

function parsePrefixed(parser: Parser): Expression {
  const from = parser.mark();
  const kind = parser.kind();
  if (kind === Token.Not || kind === Token.Minus) {
    parser.advance();
    const operand = parseOperators(parser, kind === Token.Not ? Precedence.Not : Precedence.Prefix);
    const operator = kind === Token.Not ? "not" : "-";
    return { kind: "unary", from, to: parser.close(from), operator, operand };
  }
  if (kind !== Token.Await && kind !== Token.Spawn) return parseForeignPrefix(parser);
  parser.advance();
  const operand = parsePrefix(parser);
  if (kind === Token.Await) return awaitNode(parser, from, operand);
  return { kind: "spawn", from, to: parser.close(from), operand };
}

export function awaitNode(parser: Parser, from: number, operand: Expression): Expression {
  const to = parser.close(from);
  const node = { kind: "await" as const, from, to, operand, coversTo: to };
  parser.openAwaits.push(node);
  return node;
}
