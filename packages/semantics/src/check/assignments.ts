import type { Assignment } from "@nexacore/syntax";
import * as build from "../hir/build.ts";
import type * as hir from "../hir/hir.ts";
import { known } from "../known.ts";
import { ERROR, INT, VOID } from "../types/type.ts";
import { shallow } from "../types/unify.ts";
import { callKnown } from "./calls.ts";
import type { Checker } from "./checker.ts";
import { coerce } from "./coerce.ts";
import { evaluateIndicesOnce, guardAssignment, guardCall } from "./constraints.ts";
import { infer } from "./expressions.ts";
import { checkOperands } from "./operators.ts";
import { requireMutable } from "./places.ts";

const CHANGES_RECEIVER = [{ isVar: true }];

export function inferAssignment(checker: Checker, node: Assignment): hir.Expression {
  const { operator } = node;
  const at = node.target.to;
  if (isUndeclared(checker, node)) return declareWithoutLet(checker, node);
  const target = inferTarget(checker, node);
  const given = infer(checker, node.value, target.type);
  const value = operator
    ? checkOperands(
        checker,
        operator,
        { value: target, at: node.target },
        { value: given, at: node.value },
        true,
      ).right
    : coerce(checker, given, target.type, node.value);

  if (target.kind === "call" && target.callee.item === known.bytesAt)
    return assignByte(checker, node, target, value);
  if (target.kind === "call" || ["tuple", "list"].includes(node.target.kind)) {
    const notes =
      node.target.kind === "tuple"
        ? ["Assign each part by itself. To exchange a list's elements, use `swap`."]
        : [];
    return checker.error("E0402", "this cannot be assigned to", node.target, { notes });
  }
  requireMutable(checker, target, node.target);
  if (target.kind === "mapValue" && !operator) {
    const insert = callKnown(
      checker,
      known.mapInsert,
      shallow(target.target.type).args,
      [target.target, target.key, value],
      at,
    );
    return build.block([guardCall(checker, insert, CHANGES_RECEIVER)], null, at);
  }
  return guardAssignment(checker, { kind: "assign", type: VOID, at, operator, target, value });
}

/** Giving a variable a new value does not count as using it. */
function inferTarget(checker: Checker, node: Assignment): hir.Expression {
  const binding = node.target.kind === "name" ? checker.scopes.find(node.target.text) : undefined;
  const wasUsed = binding?.isUsed ?? false;
  const target = infer(checker, node.target);
  if (binding && !node.operator) binding.isUsed = wasUsed;
  return target;
}

function assignByte(
  checker: Checker,
  node: Assignment,
  read: hir.Call,
  given: hir.Expression,
): hir.Expression {
  const { at } = read;
  const [place, position] = read.args.map((operand) => operand.value);
  if (!place || !position) return checker.invalid(node);
  requireMutable(checker, place, node.target);
  const statements: hir.Statement[] = [];
  const bytes = evaluateIndicesOnce(checker, place, statements);
  const index = checker.locals.hold(position, statements);
  let value = checker.locals.hold(given, statements);
  if (node.operator) {
    const left = build.call(known.bytesAt, [], [bytes, index], INT, at);
    value = { kind: "arithmetic", type: INT, at, operator: node.operator, left, right: value };
  }
  statements.push(
    guardCall(
      checker,
      callKnown(checker, known.bytesSet, [], [bytes, index, value], at),
      CHANGES_RECEIVER,
    ),
  );
  return build.block(statements, null, at);
}

function isUndeclared(checker: Checker, { target, operator }: Assignment): boolean {
  if (operator || target.kind !== "name" || target.text === "") return false;
  return !checker.scopes.find(target.text) && !checker.resolver.lookUp(target.text);
}

/** `x = 1` with no `let`, as in Python. Declares `x` anyway, so that its uses raise no errors. */
function declareWithoutLet(checker: Checker, { target, value }: Assignment): hir.Expression {
  const name = target.kind === "name" ? target.text : "";
  const { type } = infer(checker, value, name === "_" ? ERROR : null);
  if (!checker.isDamaged) {
    const fix = (keyword: string) =>
      checker.resolver.insertBefore(target, `${keyword} `, `Declare it with \`${keyword}\``);
    checker.error("E0202", `\`${name}\` has not been declared`, target, {
      notes: ["A new variable starts with `let`, or with `var` if it will change."],
      fixes: name === "_" ? [fix("let")] : [fix("let"), fix("var")],
    });
  }
  const local = checker.locals.declare(name, type, true, target.from);
  checker.scopes.add(local, checker.frame, { kind: "pattern" }, value.to).isUsed = true;
  return build.voidValue(target.from);
}
