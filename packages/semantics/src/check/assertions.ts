import * as build from "../hir/build.ts";
import type * as hir from "../hir/hir.ts";
import { known } from "../known.ts";
import { HAS_VARIABLE, NEVER, STRING } from "../types/type.ts";
import { resolved } from "../types/unify.ts";
import type { Checker } from "./checker.ts";
import { defaultNumerics, isPlausible } from "./obligations.ts";

/** Rewrites `assert(a == b)` so that a failure shows both sides, if they can be shown. */
export function explainAssertion(checker: Checker, call: hir.Call): hir.Expression {
  const [condition, message] = call.args;
  if (condition?.index !== 0 || condition.value.kind !== "comparison" || !message) return call;
  defaultNumerics(checker, 0);
  const comparison = condition.value;
  const type = resolved(comparison.left.type);
  if (
    type.flags & HAS_VARIABLE ||
    !isPlausible(checker, { subject: type, trait: known.show, args: [] })
  )
    return call;

  const { at } = call;
  const statements: hir.Statement[] = [];
  const left = checker.locals.hold(comparison.left, statements);
  const right = checker.locals.hold(comparison.right, statements);
  const text =
    message.value.kind === "default"
      ? message.value
      : checker.locals.hold(message.value, statements);
  const shown = [left, right].map((side) => build.call(known.repr, [type], [side], STRING, at));
  const panic = build.call(
    known.comparisonFailed,
    [],
    [build.text(comparison.operator, at), ...shown, text],
    NEVER,
    at,
  );
  statements.push(build.when(build.not({ ...comparison, left, right }), panic));
  return build.block(statements, null, at);
}
