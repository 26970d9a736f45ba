/** Keeps `where` clauses true: they are tested when a struct is built, and after each change to one. */
import * as build from "../hir/build.ts";
import type * as hir from "../hir/hir.ts";
import { structOf } from "../items/lookup.ts";
import { known } from "../known.ts";
import { BOOL, isNamed, NEVER, substitute } from "../types/type.ts";
import { shallow } from "../types/unify.ts";
import type { Checker } from "./checker.ts";
import { decompose, isProjection, isTemporary } from "./places.ts";

export function guardConstruct(checker: Checker, node: hir.Expression): hir.Expression {
  if (!isConstrained(checker, node)) return node;
  const statements: hir.Statement[] = [];
  const value = checker.locals.hold(node, statements);
  return build.block([...statements, ...testClauses(checker, value, node.at, [])], value, node.at);
}

/** A bad value is taken back before the panic, since a `defer` or a Shared cell could show it. */
export function guardAssignment(checker: Checker, node: hir.Assign): hir.Expression {
  if (constrainedHolders(checker, node.target).length === 0) return node;
  const statements: hir.Statement[] = [];
  const target = holdIndices(checker, node.target, statements);
  const value = checker.locals.hold(node.value, statements);
  // Keeping the old text would make every `+=` copy it.
  const isAppending = node.operator !== null && isNamed(shallow(target.type), known.string);
  const undo: hir.Statement[] = isAppending
    ? []
    : [{ ...node, operator: null, target, value: checker.locals.hold(target, statements) }];
  statements.push({ ...node, target, value });
  return build.block(
    [...statements, ...testHolders(checker, target, node.at, undo)],
    null,
    node.at,
  );
}

/** Also gives a variable to a temporary that a method changes. */
export function guardCall(
  checker: Checker,
  node: hir.Call | hir.CallValue,
  parameters: readonly { readonly isVar: boolean }[],
): hir.Expression {
  if (!parameters.some((parameter) => parameter.isVar)) return node;
  const operands = node.kind === "call" ? node.args : build.operands(node.args);
  const isPlace = (operand: hir.Operand): boolean => parameters[operand.index]?.isVar ?? false;
  const needsCare = ({ value }: hir.Operand): boolean =>
    isTemporary(checker, value) || constrainedHolders(checker, value).length > 0;
  if (!operands.some((operand) => isPlace(operand) && needsCare(operand))) return node;

  const { locals } = checker;
  const statements: hir.Statement[] = [];
  const callee = node.kind === "callValue" ? locals.hold(node.callee, statements) : null;
  const args = operands.map((operand) => {
    const { index, value } = operand;
    if (isPlace(operand) && !isTemporary(checker, value))
      return { index, value: holdIndices(checker, value, statements) };
    return { index, value: locals.hold(value, statements, isPlace(operand)) };
  });
  const call: hir.Expression =
    node.kind === "call"
      ? { ...node, args }
      : { ...node, callee: callee ?? node.callee, args: args.map((each) => each.value) };
  const tests = args
    .filter(isPlace)
    .flatMap(({ value }) => testHolders(checker, value, node.at, []));
  if (tests.length === 0 || node.type.kind === "never")
    return build.block(statements, call, node.at);
  const result = locals.hold(call, statements);
  return build.block([...statements, ...tests], result, node.at);
}

/** The same place, which can now be mentioned again without repeating any effect. */
export function holdIndices(
  checker: Checker,
  place: hir.Expression,
  statements: hir.Statement[],
): hir.Expression {
  if (!isProjection(place))
    return place.kind === "local" ? place : checker.locals.hold(place, statements);
  const target = holdIndices(checker, place.target, statements);
  if (place.kind === "field") return { ...place, target };
  if (place.kind === "element")
    return { ...place, target, index: checker.locals.hold(place.index, statements) };
  return { ...place, target, key: checker.locals.hold(place.key, statements) };
}

function isConstrained(checker: Checker, value: hir.Expression): boolean {
  return (structOf(checker.db, shallow(value.type))?.constraints.length ?? 0) > 0;
}

/** The structs with clauses that a place is a part of, innermost first. */
function constrainedHolders(checker: Checker, place: hir.Expression): hir.Expression[] {
  if (!isProjection(place)) return [];
  const holders = decompose(place).steps.map((step) => step.target);
  return holders.filter((holder) => isConstrained(checker, holder)).reverse();
}

function testHolders(
  checker: Checker,
  place: hir.Expression,
  at: number,
  undo: readonly hir.Statement[],
): hir.Statement[] {
  return constrainedHolders(checker, place).map((holder) => {
    const statements: hir.Statement[] = [];
    const value = checker.locals.hold(holder, statements);
    return build.block([...statements, ...testClauses(checker, value, at, undo)], null, at);
  });
}

function testClauses(
  checker: Checker,
  value: hir.Expression,
  at: number,
  undo: readonly hir.Statement[],
): hir.Statement[] {
  const type = shallow(value.type);
  const struct = structOf(checker.db, type);
  if (!struct || type.kind !== "named") return [];
  const fields = struct.fields.map((field, index) =>
    build.field(value, index, substitute(field.type, type.args)),
  );
  return struct.constraints.map(({ field, text, test }) => {
    const words = [type.item.name, struct.fields[field]?.name ?? "", text].map((word) =>
      build.text(word, at),
    );
    const panic = build.call(known.constraintFailed, [], words, NEVER, at);
    return build.when(
      build.not(build.call(test, type.args, fields, BOOL, at)),
      build.block([...undo, panic], null, at),
    );
  });
}
