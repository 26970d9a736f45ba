import type { Database } from "@nexacore/query";
import { MAX_DEFINITION_DEPTH } from "../limits.ts";
import { showApplied } from "../types/show.ts";
import { flagsOf, HAS_VARIABLE, substitute, substituteAll, type Type } from "../types/type.ts";
import { resolved } from "../types/unify.ts";
import { genericsOf, traitSignature } from "./lookup.ts";
import { signature } from "./lower-signature.ts";
import type { Bound } from "./signature.ts";

/** The type arguments of the trait's methods start with these. */
export function boundArguments(bound: Bound): Type[] {
  return [bound.subject, ...bound.args];
}

export function substituteBound(bound: Bound, typeArguments: readonly Type[]): Bound {
  const subject = substitute(bound.subject, typeArguments);
  return { subject, trait: bound.trait, args: substituteAll(bound.args, typeArguments) };
}

/** What a struct or an enum asks of its type arguments. */
export function boundsOfType(db: Database, type: Type): Bound[] {
  const bounds = type.kind === "named" ? genericsOf(signature(db, type.item)).bounds : [];
  return bounds.map((bound) => substituteBound(bound, type.args));
}

export function resolvedBound(bound: Bound): Bound {
  if (!(boundFlags(bound) & HAS_VARIABLE)) return bound;
  return { subject: resolved(bound.subject), trait: bound.trait, args: bound.args.map(resolved) };
}

export function boundFlags(bound: Bound): number {
  return bound.subject.flags | flagsOf(bound.args);
}

/** Identifies a bound that holds no variable. */
export function boundKey(bound: Bound): string {
  let key = `${bound.subject.key}:${bound.trait.key}`;
  for (const type of bound.args) key += `|${type.key}`;
  return key;
}

export function showTrait(bound: Bound): string {
  return showApplied(bound.trait, bound.args);
}

/** The bounds, and all that follows from them through supertraits. */
export function withSupertraits(db: Database, bounds: readonly Bound[]): readonly Bound[] {
  if (bounds.length === 0) return bounds;
  const all = new Map<string, Bound>();
  const add = (bound: Bound, chain: readonly string[]): void => {
    const key = boundKey(bound);
    const isCyclic = chain.includes(bound.trait.key) || chain.length > MAX_DEFINITION_DEPTH;
    if (isCyclic || all.has(key)) return;
    all.set(key, bound);
    for (const supertrait of traitSignature(db, bound.trait).supertraits) {
      add(substituteBound(supertrait, boundArguments(bound)), [...chain, bound.trait.key]);
    }
  };
  for (const bound of bounds) add(bound, []);
  return [...all.values()];
}
