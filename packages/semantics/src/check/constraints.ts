/** Keeps `where` clauses true: they are tested when a struct is built, and after each change to one. */
import * as build from "../hir/build.ts";
import type * as hir from "../hir/hir.ts";
import { structOf } from "../items/lookup.ts";
import type { Constraint } from "../items/signature.ts";
import { known } from "../known.ts";
import { tokenAt } from "../source/reporter.ts";
import { BOOL, NEVER, substitute } from "../types/type.ts";
import { shallow } from "../types/unify.ts";
import type { Checker } from "./checker.ts";
import { requireTypeBounds } from "./obligations.ts";
import { decompose, isProjection, isTemporary } from "./places.ts";

/** A struct that a place is a part of, and those of its clauses that look at that part. */
interface ConstrainedStruct {
  readonly value: hir.Expression;
  readonly constraints: readonly Constraint[];
}

export function guardConstruct(checker: Checker, node: hir.Expression): hir.Expression {
  const constraints = constraintsOf(checker, node);
  if (constraints.length === 0) return node;
  const statements: hir.Statement[] = [];
  const value = checker.locals.hold(node, statements);
  return build.block(
    [...statements, ...testClauses(checker, { value, constraints }, node.at)],
    value,
    node.at,
  );
}

export function guardAssignment(checker: Checker, node: hir.Assign): hir.Expression {
  if (constrainedStructsOf(checker, node.target).length === 0) return node;
  const statements: hir.Statement[] = [];
  const target = evaluateIndicesOnce(checker, node.target, statements);
  const value = checker.locals.hold(node.value, statements);
  return guardChange(checker, statements, { ...node, target, value }, [target]);
}

/** Tests clauses after a call with `var` arguments. A temporary passed so is put in a variable. */
export function guardCall(
  checker: Checker,
  node: hir.Call | hir.CallValue,
  parameters: readonly { readonly isVar: boolean }[],
): hir.Expression {
  if (!parameters.some((parameter) => parameter.isVar)) return node;
  const operands = node.kind === "call" ? node.args : build.operands(node.args);
  const isPlace = (operand: hir.Operand): boolean => parameters[operand.index]?.isVar ?? false;
  const needsCare = ({ value }: hir.Operand): boolean =>
    isTemporary(checker, value) || constrainedStructsOf(checker, value).length > 0;
  if (!operands.some((operand) => isPlace(operand) && needsCare(operand))) return node;

  const { locals } = checker;
  const statements: hir.Statement[] = [];
  const callee = node.kind === "callValue" ? locals.hold(node.callee, statements) : null;
  const args = operands.map((operand) => {
    const { index, value } = operand;
    const isNamedPlace = isPlace(operand) && !isTemporary(checker, value);
    return {
      index,
      value: isNamedPlace
        ? evaluateIndicesOnce(checker, value, statements)
        : locals.hold(value, statements, isPlace(operand)),
    };
  });
  const call: hir.Expression =
    node.kind === "call"
      ? { ...node, args }
      : { ...node, callee: callee ?? node.callee, args: args.map((each) => each.value) };
  return guardChange(
    checker,
    statements,
    call,
    args.filter(isPlace).map(({ value }) => value),
  );
}

/** Stores `next()` of `rows[next()]` in a temporary, so that the place can be mentioned twice. */
export function evaluateIndicesOnce(
  checker: Checker,
  place: hir.Expression,
  statements: hir.Statement[],
): hir.Expression {
  if (!isProjection(place))
    return place.kind === "local" ? place : checker.locals.hold(place, statements);
  const target = evaluateIndicesOnce(checker, place.target, statements);
  if (place.kind === "field") return { ...place, target };
  if (place.kind === "element")
    return { ...place, target, index: checker.locals.hold(place.index, statements) };
  return { ...place, target, key: checker.locals.hold(place.key, statements) };
}

/**
 * A change that breaks a clause is undone, since a `defer` or a Shared cell could still read it.
 */
function guardChange(
  checker: Checker,
  statements: hir.Statement[],
  change: hir.Expression,
  places: readonly hir.Expression[],
): hir.Expression {
  const { locals } = checker;
  const { at } = change;
  const guarded = places.filter((place) => constrainedStructsOf(checker, place).length > 0);
  const tests: hir.Statement[] = guarded
    .flatMap((place) => constrainedStructsOf(checker, place))
    .map(({ value, constraints }) => {
      requireTypeBounds(checker, shallow(value.type), tokenAt(at));
      const snapshot: hir.Statement[] = [];
      const held = locals.hold(value, snapshot);
      return build.block(
        [...snapshot, ...testClauses(checker, { value: held, constraints }, at)],
        null,
        at,
      );
    });
  const exposed = guarded.filter((place) => isObservableAfterPanic(checker, place));
  if (exposed.length > 0) {
    const undo = exposed.map((place) => build.assign(place, locals.hold(place, statements), at));
    const isPending = locals.hold(build.bool(true, at), statements, true);
    statements.push({
      kind: "defer",
      at,
      body: build.when(isPending, build.block(undo, null, at)),
    });
    tests.push(build.assign(isPending, build.bool(false, at), at));
  }
  if (tests.length === 0 || change.type.kind === "never")
    return build.block(statements, change, at);
  const result = locals.hold(change, statements);
  return build.block([...statements, ...tests], result, at);
}

/** Saving the old value for undoing forces a copy, so only places that pass this test are saved. */
function isObservableAfterPanic(checker: Checker, place: hir.Expression): boolean {
  const { root } = decompose(place);
  const binding = root.kind === "local" ? checker.scopes.bindings.get(root.local.id) : undefined;
  return checker.frame.hasDefer || binding?.origin.kind !== "let";
}

function constraintsOf(checker: Checker, value: hir.Expression): readonly Constraint[] {
  return structOf(checker.db, shallow(value.type))?.constraints ?? [];
}

/** Innermost first. */
function constrainedStructsOf(checker: Checker, place: hir.Expression): ConstrainedStruct[] {
  const structs: ConstrainedStruct[] = [];
  for (let step = place; isProjection(step); step = step.target) {
    if (step.kind !== "field") continue;
    const { target: value, index } = step;
    const constraints = constraintsOf(checker, value).filter(({ mentions }) =>
      mentions.includes(index),
    );
    if (constraints.length > 0) structs.push({ value, constraints });
  }
  return structs;
}

function testClauses(
  checker: Checker,
  { value, constraints }: ConstrainedStruct,
  at: number,
): hir.Statement[] {
  const type = shallow(value.type);
  const struct = structOf(checker.db, type);
  if (!struct || type.kind !== "named") return [];
  const fields = struct.fields.map((field, index) =>
    build.field(value, index, substitute(field.type, type.args)),
  );
  return constraints.map(({ field, text, test }) => {
    const words = [type.item.name, struct.fields[field]?.name ?? "", text].map((word) =>
      build.text(word, at),
    );
    const panic = build.call(known.constraintFailed, [], words, NEVER, at);
    return build.when(build.not(build.call(test, type.args, fields, BOOL, at)), panic);
  });
}
