/** Bounds that must hold, and the moments at which unknown types get decided. */
import { type Database, query } from "@nexacore/query";
import type { Span } from "@nexacore/syntax";
import { isStandard } from "../ids.ts";
import { boundFlags, boundKey, boundsOfType, resolvedBound, showTrait } from "../items/bounds.ts";
import { traitSignature } from "../items/lookup.ts";
import { findAttribute } from "../items/lower-signature.ts";
import type { Bound } from "../items/signature.ts";
import { known } from "../known.ts";
import { isDamaged } from "../source/item-syntax.ts";
import { isDerivable } from "../traits/derivable.ts";
import { concreteContext, type Proof, prove } from "../traits/select.ts";
import { quoted, showType } from "../types/show.ts";
import { ERROR, INT, type Type } from "../types/type.ts";
import { resolved, shallow } from "../types/unify.ts";
import type { Checker } from "./checker.ts";

export interface Obligation {
  readonly bound: Bound;
  readonly at: Span;
  /** What requires the bound, to start the label "... needs `Show`": "`print`", "`==`". */
  readonly requiredBy: string;
}

export function requireBound(checker: Checker, bound: Bound, at: Span, requiredBy: string): void {
  checker.obligations.push({ bound, at, requiredBy });
}

/**
 * Requires the `T: Ord` of `struct Span<T: Ord>`. Called wherever a value is made or its `where`
 * clauses run, since the clauses and the defaults rely on those bounds.
 */
export function requireTypeBounds(checker: Checker, type: Type, at: Span): void {
  if (type.kind !== "named" || type.args.length === 0) return;
  for (const bound of boundsOfType(checker.db, type))
    requireBound(checker, bound, at, `\`${type.item.name}\``);
}

/** Proves what can be proved by now. A proof may reveal a type, and that enable another. */
export function solveObligations(checker: Checker): void {
  let before = Number.POSITIVE_INFINITY;
  while (checker.obligations.length > 0 && checker.obligations.length < before) {
    const pending = checker.obligations;
    before = pending.length;
    checker.obligations = [];
    for (const obligation of pending) {
      const { failed, undecided } = attempt(checker, resolvedBound(obligation.bound));
      if (failed) reportUnmet(checker, obligation, failed);
      else for (const bound of undecided) checker.obligations.push({ ...obligation, bound });
    }
  }
}

/** Whether a bound holds, or still might, without requiring it. */
export function isPlausible(checker: Checker, bound: Bound): boolean {
  return checker.unifier.probe(() => attempt(checker, resolvedBound(bound)).failed === null);
}

/** Gives the type Int to each integer literal since `mark` that has not become a Float. */
export function defaultNumerics(checker: Checker, mark: number): void {
  while (checker.numerics.length > mark) {
    const variable = checker.numerics.pop();
    if (variable && !variable.binding) variable.binding = INT;
  }
}

/** A type whose outermost part is needed now, to find a field, a method or an operator. */
export function knownType(checker: Checker, type: Type, at: Span): Type {
  let current = shallow(type);
  if (current.kind !== "variable") return current;
  solveObligations(checker);
  current = shallow(current);
  if (current.kind !== "variable") return current;
  if (current.isNumeric) {
    checker.unifier.unify(current, INT);
    return INT;
  }
  return reportTypeNeeded(checker, at);
}

export function reportTypeNeeded(checker: Checker, at: Span): Type {
  checker.neededUnknownType = true;
  if (checker.isTainted) return checker.invalid(at).type;
  return checker.error("E0302", "the type of this value must be known here", at, {
    notes: ["Write its type where it is declared: `fn(user: User)`, `var users: List<User> = []`."],
  }).type;
}

const concreteProof = query(
  "concreteProof",
  (db: Database, goal: { key: string; bound: Bound; seesDetachedImpls: boolean }): Proof =>
    prove({ ...concreteContext(db), seesDetachedImpls: goal.seesDetachedImpls }, [goal.bound]),
);

function attempt(checker: Checker, bound: Bound): Proof {
  if (boundFlags(bound) !== 0) return prove(checker, [bound]);
  const { db, seesDetachedImpls } = checker;
  return concreteProof(db, {
    key: `${boundKey(bound)}${seesDetachedImpls}`,
    bound,
    seesDetachedImpls,
  });
}

function reportUnmet(checker: Checker, obligation: Obligation, failed: Bound): void {
  const { db } = checker;
  const { at, requiredBy } = obligation;
  const bound = resolvedBound(obligation.bound);
  const { subject } = failed;
  if (subject.kind === "named" && isDamaged(db, subject.item)) {
    checker.invalid(at);
    return;
  }
  const notes: string[] = [];
  if (subject.key !== bound.subject.key || failed.trait.key !== bound.trait.key) {
    notes.push(`That is because ${quoted(subject)} does not implement \`${showTrait(failed)}\`.`);
  }
  const hint = findAttribute(traitSignature(db, failed.trait).attributes, "hint")?.args[0]?.[1];
  const advice = hint ?? adviceFor(failed);
  if (advice) notes.push(advice);
  if (bound.trait.key === known.from.key) {
    const source = quoted(resolved(bound.args[0] ?? ERROR));
    const message = `the error ${source} does not convert to ${quoted(bound.subject)}`;
    checker.error("E0602", message, at, { notes });
  } else {
    const message = `${quoted(bound.subject)} does not implement \`${showTrait(bound)}\``;
    checker.error("E0601", message, at, {
      label: `${requiredBy} needs \`${bound.trait.name}\``,
      notes,
    });
  }
}

function adviceFor(bound: Bound): string | null {
  const { subject, trait } = bound;
  if (subject.kind === "parameter")
    return `Add the bound \`${subject.name}: ${showTrait(bound)}\`.`;
  if (subject.kind === "dyn" && !isStandard(subject.item.module)) {
    return `Every \`${showType(subject)}\` has it after \`trait ${subject.item.name}: ${trait.name}:\`.`;
  }
  if (subject.kind !== "named" || isDerivable(trait)) return null;
  const parts = [subject, ...bound.args];
  const isOurs = (type: Type): boolean => type.kind === "named" && !isStandard(type.item.module);
  if (isStandard(trait.module) && !parts.some(isOurs)) return null;
  return `Write \`impl ${showTrait(bound)} for ${showType(subject)}\`.`;
}
