import {
  type Bound,
  concreteContext,
  DERIVABLE_TRAITS,
  functionSignature,
  headOf,
  type ImplSignature,
  type ItemId,
  known,
  namedType,
  prove,
  signature,
  type Type,
  withSupertraits,
} from "@nexacore/semantics";
import { type Fact, fact } from "../facts.ts";
import { functionFacts } from "./functions.ts";
import type { Names } from "./names.ts";
import { Spelling } from "./spelling.ts";

/** Whether users can reach every type and trait of its header. */
export function isReachableImpl(names: Names, { target, implemented }: ImplSignature): boolean {
  const isReachable = (type: Type): boolean => {
    const head = headOf(type);
    return (!head || names.isReachable(head)) && type.args.every(isReachable);
  };
  if (!implemented) return isReachable(target);
  return names.isReachable(implemented.trait) && [target, ...implemented.args].every(isReachable);
}

export function implFacts(names: Names, impl: ImplSignature): Fact[] {
  const spelling = Spelling.ofImpl(names, impl);
  if (impl.implemented) return [implFact(spelling, impl.implemented, impl.generics.bounds)];
  const owner = spelling.type(impl.target);
  return impl.methods
    .filter((method) => !functionSignature(names.db, method).isPrivate)
    .flatMap((method) => functionFacts(spelling, `${owner}::${method.name}`, method, "function"));
}

/**
 * The traits that can come free, and that a struct or an enum has. They read like written impls,
 * so one may replace the other. Even a private field can take one of them away.
 */
export function derivedFacts(names: Names, item: ItemId): Fact[] {
  const { db } = names;
  const found = signature(db, item);
  if (found.kind !== "struct" && found.kind !== "enum") return [];
  const { parameters, bounds } = found.generics;
  const traits = DERIVABLE_TRAITS.map((name) => known[name]).filter((trait) =>
    names.hasPath(trait),
  );
  return traits.flatMap((trait) => {
    const wanted: Bound = { subject: namedType(item, parameters), trait, args: [] };
    const holdsIf = (conditions: readonly Bound[]): boolean => {
      const assumptions = withSupertraits(db, [...bounds, ...conditions]);
      return prove({ ...concreteContext(db), assumptions }, [wanted]).failed === null;
    };
    // A field may ask a parameter for another trait: a `Set<T>` is decoded only if `T` has `Hash`.
    const candidates = [...traits.filter((each) => each !== trait), trait];
    let conditions = parameters.flatMap((subject) =>
      candidates.map((each): Bound => ({ subject, trait: each, args: [] })),
    );
    if (!holdsIf(conditions)) return [];
    for (const condition of conditions) {
      const others = conditions.filter((each) => each !== condition);
      if (holdsIf(others)) conditions = others;
    }
    return [implFact(Spelling.ofType(names, found.generics), wanted, [...bounds, ...conditions])];
  });
}

function implFact(spelling: Spelling, implemented: Bound, bounds: readonly Bound[]): Fact {
  const conditions = spelling.bounds(bounds).join(" and ");
  const subject = spelling.type(implemented.subject);
  return fact(subject, "impl", spelling.trait(implemented), conditions && `if ${conditions}`);
}
