/** The entry points for expressions. Types flow both ways: up as results, and down as hints. */
import type { Expression } from "@nexacore/syntax";
import * as build from "../hir/build.ts";
import type * as hir from "../hir/hir.ts";
import { BOOL, type Type } from "../types/type.ts";
import { shallow } from "../types/unify.ts";
import { inferAssignment } from "./assignments.ts";
import { inferCall } from "./calls.ts";
import type { Checker } from "./checker.ts";
import { inferClosure } from "./closures.ts";
import { coerce } from "./coerce.ts";
import { inferList, inferMap, inferRange, inferTuple } from "./collections.ts";
import { inferBranching } from "./control.ts";
import { inferFail, inferReturn, inferTry } from "./failures.ts";
import { inferJsonLiteral, isJsonLiteral } from "./json-literals.ts";
import { inferFloat, inferInt, inferString } from "./literals.ts";
import { inferJump } from "./loops.ts";
import { inferIndex, inferMember } from "./members.ts";
import { inferName, inferTypeApplication } from "./names.ts";
import { inferBinary, inferUnary } from "./operators.ts";
import { inferStruct } from "./structs.ts";
import { inferAwait, inferSpawn } from "./tasks.ts";

/** Gives an expression that has `type`. */
export function check(checker: Checker, node: Expression, type: Type): hir.Expression {
  return coerce(checker, infer(checker, node, type), type, node);
}

/** The `hint` shapes literals and closures, but the result need not have that type. */
export function infer(
  checker: Checker,
  node: Expression,
  hint: Type | null = null,
): hir.Expression {
  const expected = hint && shallow(hint);
  const value = isJsonLiteral(node, expected)
    ? inferJsonLiteral(checker, node)
    : dispatch(checker, node, expected);
  checker.resolver.facts?.expressions.push({ node, type: value.type, expected });
  return value;
}

export function dispatch(checker: Checker, node: Expression, hint: Type | null): hir.Expression {
  if (checker.isConstant && FORBIDDEN_IN_CONSTANTS.has(node.kind))
    return reportNotConstant(checker, node);
  switch (node.kind) {
    case "name":
      return inferName(checker, node, hint);
    case "int":
      return inferInt(checker, node.value, node, hint);
    case "float":
      return inferFloat(checker, node.value, node);
    case "bool":
      return build.literal(node.value, BOOL, node.from);
    case "string":
      return inferString(checker, node, hint);
    case "call":
      return inferCall(checker, node, hint);
    case "member":
      return inferMember(checker, node, hint);
    case "binary":
      return inferBinary(checker, node, hint);
    case "unary":
      return inferUnary(checker, node, hint);
    case "parenthesized":
      return infer(checker, node.inner, hint);
    case "tuple":
      return inferTuple(checker, node, hint);
    case "list":
      return inferList(checker, node, hint);
    case "map":
      return inferMap(checker, node, hint);
    case "range":
      return inferRange(checker, node);
    case "struct":
      return inferStruct(checker, node, hint);
    case "typeApplication":
      return inferTypeApplication(checker, node, hint);
    case "index":
      return inferIndex(checker, node);
    case "assignment":
      return inferAssignment(checker, node);
    case "try":
      return inferTry(checker, node, hint);
    case "await":
      return inferAwait(checker, node, hint);
    case "spawn":
      return inferSpawn(checker, node);
    case "closure":
      return inferClosure(checker, node, hint);
    case "block":
    case "if":
    case "match":
      return inferBranching(checker, node, hint);
    case "return":
      return inferReturn(checker, node);
    case "fail":
      return inferFail(checker, node);
    case "break":
    case "continue":
      return inferJump(checker, node);
    case "error":
      return checker.invalid(node);
  }
}

/** Forbidding these leaves a constant with no locals, no patterns and no early exit. */
const FORBIDDEN_IN_CONSTANTS: ReadonlySet<Expression["kind"]> = new Set([
  ...(["closure", "block", "if", "match", "assignment", "await", "spawn"] as const),
  ...(["try", "return", "fail", "break", "continue"] as const),
]);

function reportNotConstant(checker: Checker, node: Expression): hir.Invalid {
  const advice =
    node.kind === "try"
      ? "A constant has no caller to pass an error to. Use `.unwrap()`."
      : "A constant is made of literals, operators and calls. Put this in a function, and call that.";
  return checker.error("E0410", "a top-level `let` must be a constant expression", node, {
    notes: [advice],
  });
}
