/** Decides why a bound holds. The checker and specialisation share it, so they cannot disagree. */
import type { Database } from "@nexacore/query";
import { type ItemId, isStandard } from "../ids.ts";
import {
  boundArguments,
  boundFlags,
  boundKey,
  resolvedBound,
  substituteBound,
} from "../items/bounds.ts";
import { implSignature } from "../items/lookup.ts";
import type { Bound, ImplSignature } from "../items/signature.ts";
import { known } from "../known.ts";
import { MAX_PROOF_STEPS, MAX_TYPE_SIZE } from "../limits.ts";
import {
  ERROR,
  HAS_ERROR,
  HAS_VARIABLE,
  NO_TYPES,
  substituteAll,
  type Type,
  typeVariable,
} from "../types/type.ts";
import { Unifier } from "../types/unify.ts";
import { derivedRequirements } from "./derivable.ts";
import { candidateImpls } from "./impls.ts";
import { boundsOfDyn } from "./virtual.ts";

export interface TraitContext {
  readonly db: Database;
  readonly unifier: Unifier;
  /** The bounds of the item being checked, with their supertraits. */
  readonly assumptions: readonly Bound[];
  readonly seesDetachedImpls: boolean;
}

/** One step of a proof: the bound holds if all that it `requires` does. */
export type Selection =
  | {
      readonly kind: "impl";
      readonly impl: ItemId;
      readonly typeArguments: readonly Type[];
      readonly requires: Bound[];
    }
  | { readonly kind: "derived" | "assumed" | "virtual" | "identity"; readonly requires: Bound[] }
  /** It depends on a type that is not known yet. */
  | { readonly kind: "ambiguous" }
  | { readonly kind: "none" };

const AMBIGUOUS: Selection = { kind: "ambiguous" };
const NONE: Selection = { kind: "none" };

/** How deep the search for the best of several impls looks into their own bounds. */
const MAX_LOOKAHEAD = 8;

/** For types that are fully known, as they are after checking. */
export function concreteContext(db: Database): TraitContext {
  return { db, unifier: new Unifier(), assumptions: [], seesDetachedImpls: true };
}

/** Binds the variables that the choice determines. `bound` must be resolved. */
export function select(context: TraitContext, bound: Bound, depth = 0): Selection {
  const { db, unifier } = context;
  const { subject } = bound;
  const flags = boundFlags(bound);
  if (flags & HAS_ERROR) return { kind: "assumed", requires: [] };
  if (subject.kind === "variable") return AMBIGUOUS;

  const given = subject.kind === "dyn" ? boundsOfDyn(db, subject) : context.assumptions;
  const fitting = given.filter((each) => unifier.probe(() => unifyBounds(unifier, each, bound)));
  if (fitting.length > 1 && flags & HAS_VARIABLE) return AMBIGUOUS;
  if (fitting[0]) {
    unifyBounds(unifier, fitting[0], bound);
    return { kind: subject.kind === "dyn" ? "virtual" : "assumed", requires: [] };
  }

  if (bound.trait.key === known.from.key && unifier.canUnify(subject, bound.args[0] ?? ERROR)) {
    return flags & HAS_VARIABLE ? AMBIGUOUS : { kind: "identity", requires: [] };
  }

  let impls = candidateImpls(db, bound, context.seesDetachedImpls).filter((impl) =>
    unifier.probe(() => applyImpl(context, impl, bound) !== null),
  );
  const looksAhead = impls.length > 1 && depth < MAX_LOOKAHEAD;
  if (looksAhead) {
    const viable = impls.filter((impl) =>
      unifier.probe(() =>
        mayHold(context, applyImpl(context, impl, bound)?.requires ?? [], depth + 1),
      ),
    );
    // If no impl is viable, keep them all: the most specific gives the most helpful error.
    if (viable.length > 0) impls = viable;
    if (viable.length > 1 && flags & HAS_VARIABLE) return AMBIGUOUS;
  }
  const best =
    impls.find((impl) => impls.every((other) => isAsSpecific(db, impl, other))) ?? impls[0];
  if (best) {
    const chosen = applyImpl(context, best, bound);
    if (!chosen || !looksAhead) return chosen ?? NONE;
    // Proved here, one level deeper. Left to the caller, each nested type would look ahead anew.
    const { failed, undecided } = prove(context, chosen.requires, depth + 1);
    return { ...chosen, requires: failed ? [failed] : undecided };
  }

  const requires = derivedRequirements(db, bound);
  return requires ? { kind: "derived", requires } : NONE;
}

/** False only when one of the bounds surely fails. It may bind variables. */
export function mayHold(context: TraitContext, bounds: readonly Bound[], depth = 0): boolean {
  return prove(context, bounds, depth).failed === null;
}

export interface Proof {
  /** The innermost bound that does not hold. */
  readonly failed: Bound | null;
  /** What cannot be decided until more types are known. */
  readonly undecided: Bound[];
}

/** Types may be recursive, so a bound that is met again while it is being proved holds. */
export function prove(context: TraitContext, bounds: readonly Bound[], depth = 0): Proof {
  const seen = new Set<string>();
  const undecided: Bound[] = [];
  const queue = [...bounds];
  for (const next of queue) {
    const bound = resolvedBound(next);
    if (!(boundFlags(bound) & HAS_VARIABLE)) {
      const key = boundKey(bound);
      if (seen.has(key)) continue;
      seen.add(key);
    }
    // Only a type that expands without end gets this far, and its declaration is reported.
    if (queue.length > MAX_PROOF_STEPS || bound.subject.size > MAX_TYPE_SIZE) break;
    const selection = select(context, bound, depth);
    if (selection.kind === "none") return { failed: bound, undecided };
    if (selection.kind === "ambiguous") undecided.push(bound);
    else if (selection.kind === "derived" && boundFlags(bound) & HAS_VARIABLE)
      undecided.push(bound);
    else queue.push(...selection.requires);
  }
  return { failed: null, undecided };
}

/**
 * Whether everything that `impl` covers is also covered by `other`. Of two of the library's impls
 * with one header, the one with more bounds counts as the narrower.
 */
export function isAsSpecific(db: Database, impl: ItemId, other: ItemId): boolean {
  if (impl.key === other.key) return true;
  const [narrow, wide] = [implSignature(db, impl), implSignature(db, other)];
  if (!covers(wide, narrow)) return false;
  const hasFewerBounds = narrow.generics.bounds.length < wide.generics.bounds.length;
  return !(hasFewerBounds && isStandard(impl.module) && covers(narrow, wide));
}

/** Whether some type has both impls. */
export function overlaps(impl: ImplSignature, other: ImplSignature): boolean {
  const unknowns = impl.generics.parameters.map(() => typeVariable(false));
  const header = substituteAll(headerOf(impl), unknowns);
  return (
    !headerOf(other).some((part) => part.flags & HAS_ERROR) &&
    matchHeader(new Unifier(), other, header) !== null
  );
}

function covers(wide: ImplSignature, narrow: ImplSignature): boolean {
  return matchHeader(new Unifier(), wide, headerOf(narrow)) !== null;
}

/** The target of an impl, then the arguments of its trait. */
export function headerOf(impl: ImplSignature): Type[] {
  return impl.implemented ? boundArguments(impl.implemented) : [impl.target];
}

/** What the impl's parameters must be for its header to be `types`; null if it cannot be. */
export function matchHeader(
  unifier: Unifier,
  impl: ImplSignature,
  types: readonly Type[],
): readonly Type[] | null {
  const { parameters } = impl.generics;
  const found = new Array<Type | undefined>(parameters.length);
  let index = 0;
  for (const pattern of headerOf(impl)) {
    if (!unifier.match(pattern, types[index++] ?? ERROR, found, unknownType)) return null;
  }
  if (parameters.length === 0) return NO_TYPES;
  return parameters.map((_, position) => found[position] ?? unknownType());
}

function unknownType(): Type {
  return typeVariable(false);
}

function applyImpl(
  context: TraitContext,
  impl: ItemId,
  bound: Bound,
): Extract<Selection, { kind: "impl" }> | null {
  const found = implSignature(context.db, impl);
  const typeArguments = matchHeader(context.unifier, found, boundArguments(bound));
  if (!typeArguments) return null;
  const requires = found.generics.bounds.map((each) => substituteBound(each, typeArguments));
  return { kind: "impl", impl, typeArguments, requires };
}

function unifyBounds(unifier: Unifier, left: Bound, right: Bound): boolean {
  return (
    left.trait.key === right.trait.key &&
    unifier.unify(left.subject, right.subject) &&
    left.args.every((type, index) => unifier.unify(type, right.args[index] ?? ERROR))
  );
}
