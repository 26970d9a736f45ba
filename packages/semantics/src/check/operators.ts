import type { ArithmeticOperator, Binary, ComparisonOperator, Span, Unary } from "@nexacore/syntax";
import * as build from "../hir/build.ts";
import type * as hir from "../hir/hir.ts";
import { substituteBound } from "../items/bounds.ts";
import { functionSignature } from "../items/lookup.ts";
import { known } from "../known.ts";
import { inherentMethods } from "../traits/impls.ts";
import { quoted } from "../types/show.ts";
import { BOOL, ERROR, INT, isNamed, substitute, type Type } from "../types/type.ts";
import { isNumeric, shallow } from "../types/unify.ts";
import type { Checker } from "./checker.ts";
import { coerce, reportMismatch, tryCoerce } from "./coerce.ts";
import { soleField } from "./conversions.ts";
import { check, infer } from "./expressions.ts";
import { inferFloat, inferInt } from "./literals.ts";
import { knownType, requireBound } from "./obligations.ts";
import { adviseOperator, callInstead } from "./operator-advice.ts";

const CONTAINERS = [known.list, known.set, known.map, known.range, known.string];
const BIT_OPERATORS: readonly string[] = ["&", "|", "^", "<<", ">>"];

export interface Operand {
  readonly value: hir.Expression;
  readonly at: Span;
}

export function inferUnary(checker: Checker, node: Unary, hint: Type | null): hir.Expression {
  const { operator, operand: inner, from: at } = node;
  if (operator === "not")
    return { kind: "unary", type: BOOL, at, operator, operand: check(checker, inner, BOOL) };
  if (inner.kind === "int") return inferInt(checker, -inner.value, node, hint);
  if (inner.kind === "float") return inferFloat(checker, -inner.value, node);
  const operand = infer(checker, inner, hint);
  const type = operandType(checker, operand.type, inner);
  if (isNumeric(type) || type.kind === "error")
    return { kind: "unary", type, at, operator, operand };
  return checker.error("E0305", `\`-\` cannot be used on ${quoted(type)}`, node);
}

export function inferBinary(checker: Checker, node: Binary, hint: Type | null): hir.Expression {
  const { operator } = node;
  const at = node.left.to;
  switch (operator) {
    case "and":
    case "or":
      return inferLogical(checker, node, operator);
    case "in":
    case "not in":
      return inferMembership(checker, node);
    case "==":
    case "!=":
    case "<":
    case "<=":
    case ">":
    case ">=":
      return inferComparison(checker, node, operator);
    default: {
      const left = infer(checker, node.left, hint && isNumeric(hint) ? hint : null);
      const given = infer(checker, node.right, left.type);
      const { type, right } = checkOperands(
        checker,
        operator,
        { value: left, at: node.left },
        { value: given, at: node.right },
      );
      return { kind: "arithmetic", type, at, operator, left, right };
    }
  }
}

function inferLogical(checker: Checker, node: Binary, operator: "and" | "or"): hir.Expression {
  const first = infer(checker, node.left, BOOL);
  const type = shallow(first.type);
  const isWrapped = isNamed(type, known.option) || isNamed(type, known.result);
  const second = infer(checker, node.right, BOOL);
  const isFallback =
    operator === "or" && ![type, second.type].some((each) => checker.unifier.canUnify(each, BOOL));
  if (isFallback) {
    const between = { from: node.left.to, to: node.right.from };
    const details =
      isWrapped && checker.unifier.canUnify(type.args[0] ?? ERROR, second.type)
        ? callInstead(checker, node.left, "or", node.right)
        : { notes: ["To choose a value, write `if condition: a else: b`."] };
    const message = `\`or\` joins Bools, and gives no default for ${quoted(type)}`;
    return checker.error("E0305", message, between, details);
  }
  if (type.kind === "error")
    return operator === "or" ? first : { ...checker.invalid(node), type: BOOL };
  const left = coerce(checker, first, BOOL, node.left);
  const right = coerce(checker, second, BOOL, node.right);
  return { kind: "logical", type: BOOL, at: node.left.to, operator, left, right };
}

/** Both sides have one type, which is the result's too. */
export function checkOperands(
  checker: Checker,
  operator: ArithmeticOperator,
  left: Operand,
  right: Operand,
  isAssigned = false,
): { type: Type; right: hir.Expression } {
  const { unifier } = checker;
  const leftType = left.value.type.kind === "never" ? right.value.type : left.value.type;
  const fits = tryCoerce(checker, right.value, leftType, right.at);
  const type = operandType(checker, leftType, left.at);
  if (type.kind === "error" || right.value.type.kind === "error")
    return { type: ERROR, right: right.value };
  const isSupported = BIT_OPERATORS.includes(operator)
    ? unifier.unify(type, INT)
    : isNumeric(type) || (operator === "+" && isNamed(type, known.string));
  if (!isSupported) {
    const between = { from: left.at.to, to: right.at.from };
    const message = `\`${operator}\` cannot be used on ${quoted(type)}`;
    const invalid = checker.error(
      "E0305",
      message,
      between,
      adviseOperator(checker, operator, type, [left, right], isAssigned),
    );
    return { type: ERROR, right: invalid };
  }
  if (fits) return { type, right: fits };
  // In `count * 1.5`, it is the Int that needs converting.
  const rightType = shallow(right.value.type);
  if (
    isNamed(type, known.int) &&
    isNamed(rightType, known.float) &&
    right.at.from - left.at.to === 1
  ) {
    return { type: ERROR, right: reportMismatch(checker, type, rightType, left.at) };
  }
  return { type: ERROR, right: reportMismatch(checker, rightType, type, right.at) };
}

function operandType(checker: Checker, type: Type, at: Span): Type {
  const current = shallow(type);
  return isNumeric(current) ? current : knownType(checker, current, at);
}

function inferComparison(
  checker: Checker,
  node: Binary,
  operator: ComparisonOperator,
): hir.Expression {
  const left = infer(checker, node.left);
  const given = infer(checker, node.right, left.type);
  const subject = left.type.kind === "never" ? given.type : left.type;
  const trait = operator === "==" || operator === "!=" ? known.eq : known.ord;
  // `age > some(17)` would compile, and quietly take `none` for the smallest value.
  const needsUnwrapping =
    (trait === known.ord && isNamed(shallow(subject), known.option)) ||
    soleField(checker, shallow(subject), given.type) !== null;
  if (
    needsUnwrapping &&
    given.type.kind !== "never" &&
    !checker.unifier.canUnify(subject, given.type)
  )
    return { ...reportMismatch(checker, subject, given.type, node.left), type: BOOL };
  const right =
    tryCoerce(checker, given, subject, node.right) ??
    reportMismatch(checker, given.type, subject, node.right, {
      at: node.left,
      text: `this is ${quoted(subject)}`,
    });
  if (right.kind !== "invalid")
    requireBound(checker, { subject, trait, args: [] }, node, `\`${operator}\``);
  return build.compare(operator, left, right, node.left.to);
}

function inferMembership(checker: Checker, node: Binary): hir.Expression {
  const at = node.left.to;
  const element = infer(checker, node.left);
  const container = infer(checker, node.right);
  const type = knownType(checker, container.type, node.right);
  if (type.kind === "error") return { ...checker.invalid(node), type: BOOL };
  const home = CONTAINERS.find((each) => isNamed(type, each));
  const item = home && inherentMethods(checker.db, home).get("contains")?.[0];
  if (!item) {
    const message = `\`${node.operator}\` cannot be used on ${quoted(type)}`;
    return checker.error("E0305", message, node.right, {
      notes: ["It works on a List, Set, Map, Range or String."],
    });
  }
  const { parameters, generics } = functionSignature(checker.db, item);
  for (const bound of generics.bounds)
    requireBound(checker, substituteBound(bound, type.args), node, `\`${node.operator}\``);
  const sought = coerce(
    checker,
    element,
    substitute(parameters[1]?.type ?? ERROR, type.args),
    node.left,
  );
  const args = [
    { index: 1, value: sought },
    { index: 0, value: container },
  ];
  const call: hir.Call = {
    kind: "call",
    type: BOOL,
    at,
    callee: { item, typeArguments: type.args },
    args,
  };
  return node.operator === "in" ? call : build.not(call);
}
