/** Makes a value fit the type that its place asks for, or says why it does not. */
import type { Label, Span } from "@nexacore/syntax";
import type * as hir from "../hir/hir.ts";
import { structOf } from "../items/lookup.ts";
import { findAttribute } from "../items/lower-signature.ts";
import { known } from "../known.ts";
import type { Anchor } from "../source/reporter.ts";
import { quoted } from "../types/show.ts";
import { INT, isNamed, type Type, VOID } from "../types/type.ts";
import { resolved, shallow } from "../types/unify.ts";
import type { Checker } from "./checker.ts";
import { adviseConversion } from "./conversions.ts";
import { asAsync } from "./function-values.ts";
import { requireBound } from "./obligations.ts";

/** `cause` points to what asks for the type. */
export function coerce(
  checker: Checker,
  value: hir.Expression,
  target: Type,
  at: Span,
  cause: Label<Anchor> | null = null,
): hir.Expression {
  if (value.type === target) return value;
  const converted = tryCoerce(checker, value, target, at);
  if (converted) return converted;
  return reportMismatch(checker, value.type, target, at, cause);
}

export function tryCoerce(
  checker: Checker,
  value: hir.Expression,
  target: Type,
  at: Span,
): hir.Expression | null {
  const from = shallow(value.type);
  const to = shallow(target);
  if (from.kind === "never") {
    const pending =
      to.kind === "variable" && checker.variables.findLast((each) => each.variable === to);
    if (pending) pending.fallback ??= () => VOID;
    return value;
  }
  if (checker.unifier.unify(from, to)) return value;
  if (to.kind === "dyn") {
    if (from.kind === "variable") checker.unifier.unify(from, INT);
    requireBound(checker, { subject: from, trait: to.item, args: to.args }, at, quoted(to));
    return { kind: "toDyn", type: to, at: at.from, value };
  }
  if (to.kind === "function" && to.isAsync && from.kind === "function" && !from.isAsync) {
    const converted = asAsync(checker, value, from);
    return checker.unifier.unify(converted.type, to) ? converted : null;
  }
  return null;
}

export function reportMismatch(
  checker: Checker,
  found: Type,
  expected: Type,
  at: Span,
  cause: Label<Anchor> | null = null,
): hir.Invalid {
  const from = resolved(found);
  const to = resolved(expected);
  let [wanted, given] = [quoted(to), quoted(from)];
  if (wanted === given && "item" in from && "item" in to && from.item.key !== to.item.key) {
    wanted += ` from ${to.item.module}`;
    given += ` from ${from.item.module}`;
  }
  const details = { label: `this is ${quoted(from)}`, ...adviseConversion(checker, from, to, at) };
  return checker.error("E0301", `expected ${wanted}, found ${given}`, at, {
    ...details,
    secondary: cause ? [cause] : [],
  });
}

/** Whether only a string literal can have this type, as with `Sql`. */
export function isLiteralOnly(checker: Checker, type: Type): boolean {
  const struct = isNamed(type, known.string) ? null : structOf(checker.db, type);
  return struct !== null && findAttribute(struct.attributes, "from_literal") !== undefined;
}
