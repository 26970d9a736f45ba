/** What happens once all of an item's source has been seen. */

import type * as hir from "../hir/hir.ts";
import { walk } from "../hir/walk.ts";
import { showTrait } from "../items/bounds.ts";
import type { ItemFacts } from "../items/facts.ts";
import { MAX_TYPE_SIZE } from "../limits.ts";
import { tokenAt } from "../source/reporter.ts";
import { quoted } from "../types/show.ts";
import { ERROR, HAS_ERROR, HAS_VARIABLE, type Type } from "../types/type.ts";
import { resolved, shallow } from "../types/unify.ts";
import type { Checker } from "./checker.ts";
import { defaultNumerics, solveObligations } from "./obligations.ts";

/** The `lateTypes` that are now fully known, which the next attempt at the item starts with. */
export function typesForRetry(checker: Checker): Map<number, Type> {
  defaultNumerics(checker, 0);
  solveObligations(checker);
  const retryTypes = new Map(checker.presetTypes);
  const { correctedReturnTypes, lateTypes } = checker;
  for (const [token, late] of correctedReturnTypes.size > 0 ? correctedReturnTypes : lateTypes) {
    const type = resolved(late);
    if (!(type.flags & (HAS_VARIABLE | HAS_ERROR))) retryTypes.set(token, type);
  }
  return retryTypes;
}

/** Decides the remaining types, runs the checks that needed them, and writes them into the HIR. */
export function finish(checker: Checker, values: readonly (hir.Expression | null)[]): void {
  decideVariables(checker);
  for (const check of checker.deferred) check();

  const settle = (type: Type, at: number): Type => {
    if (!(type.flags & HAS_VARIABLE) && type.size <= MAX_TYPE_SIZE) return type;
    const final = resolved(type);
    if (!(final.flags & (HAS_VARIABLE | HAS_ERROR)) && final.size <= MAX_TYPE_SIZE) return final;
    if (!(type.flags & HAS_ERROR)) reportUnusable(checker, type, final, at);
    return final.flags & HAS_VARIABLE || final.size > MAX_TYPE_SIZE ? ERROR : final;
  };
  const settleCallee = (callee: hir.Callee, at: number): void => {
    if (callee.typeArguments.length > 0)
      callee.typeArguments = callee.typeArguments.map((type) => settle(type, at));
  };
  for (const local of checker.locals.all) local.type = settle(local.type, local.at);
  for (const value of values) {
    walk(value, (node) => {
      node.type = settle(node.type, node.at);
      if (node.kind === "call") settleCallee(node.callee, node.at);
      else if (node.kind === "default") settleCallee(node.owner, node.at);
    });
  }
  if (checker.resolver.facts) settleFacts(checker.resolver.facts);
  reportUnusedLocals(checker);
}

function settleFacts({ expressions, patterns }: ItemFacts): void {
  for (const fact of [...expressions, ...patterns]) fact.type = resolved(fact.type);
  for (const fact of expressions) fact.expected &&= resolved(fact.expected);
}

function decideVariables(checker: Checker): void {
  defaultNumerics(checker, 0);
  solveObligations(checker);
  for (const { variable, fallback } of checker.variables) {
    if (!fallback || shallow(variable).kind !== "variable") continue;
    checker.unifier.unify(variable, fallback());
    solveObligations(checker);
  }
  if (checker.isTainted) return;
  const unknown = checker.variables.find(({ variable }) => shallow(variable).kind === "variable");
  const [undecided] = checker.obligations;
  if (unknown) {
    checker.error("E0302", "nothing says what type this has", unknown.at, {
      notes: ["Write the type out: `let names: List<String> = []`, `json.decode<User>(text)`."],
    });
  } else if (undecided) {
    const { bound, at } = undecided;
    const message = `nothing says which \`${showTrait(bound)}\` of ${quoted(bound.subject)} is meant`;
    checker.error("E0302", message, at);
  }
}

/** Reports a type that is still unknown or too large. Any other error type is reported already. */
function reportUnusable(checker: Checker, type: Type, final: Type, at: number): void {
  const isTooLarge =
    final.size > MAX_TYPE_SIZE ||
    (final === ERROR && shallow(type) !== ERROR) ||
    (final.flags & HAS_ERROR && checker.unifier.hasOverflowed);
  if (isTooLarge && !checker.hasErrors) {
    const message = `the type of this value has more than ${MAX_TYPE_SIZE} parts`;
    checker.error("E0610", message, tokenAt(at));
  } else if (final.flags & HAS_VARIABLE && !checker.isTainted) {
    checker.error("E0302", "nothing says what type this has", tokenAt(at));
  }
}

function reportUnusedLocals(checker: Checker): void {
  if (checker.hasErrors) return;
  for (const { local, origin, isUsed, isShorthand } of checker.scopes.bindings.values()) {
    const { name } = local;
    if (isUsed || origin.kind === "parameter" || name === "" || name.startsWith("_")) continue;
    const at = tokenAt(local.at);
    const text = isShorthand ? `${name}: _` : `_${name}`;
    const fixes = [{ title: `Change to \`${text}\``, edits: [{ at, text }] }];
    checker.warn("W0201", `\`${name}\` is never used`, at, { fixes });
  }
}
