/** Finds the method that `value.name` or `Type.name` means. A type's own beats a trait's. */
import type { Database } from "@nexacore/query";
import type { Name, Span } from "@nexacore/syntax";
import type { ItemId } from "../ids.ts";
import { resolvedBound } from "../items/bounds.ts";
import { functionReferent } from "../items/facts.ts";
import { functionSignature, implSignature, traitSignature } from "../items/lookup.ts";
import type { Bound } from "../items/signature.ts";
import { traitsInScope } from "../modules/scope.ts";
import { listNames } from "../spelling.ts";
import { inherentMethods, traitsOfType } from "../traits/impls.ts";
import { matchHeader, mayHold, select, type TraitContext } from "../traits/select.ts";
import { boundsOfDyn } from "../traits/virtual.ts";
import { quoted } from "../types/show.ts";
import { type Type, typeVariable } from "../types/type.ts";
import { resolved } from "../types/unify.ts";
import type { Checker } from "./checker.ts";
import { defaultNumerics, reportTypeNeeded } from "./obligations.ts";

export interface Method {
  readonly item: ItemId;
  /** The type arguments of the impl or trait that declares the function. */
  readonly inherited: readonly Type[];
}

export function findMethod(
  checker: Checker,
  type: Type,
  name: Name,
  receiver: Span,
): Method | "reported" | null {
  const method =
    findInherent(checker, type, name, receiver) ?? findInTraits(checker, type, name, receiver);
  if (!method || method === "reported") return method;
  checker.resolver.refer(name, functionReferent(method.item));
  if (functionSignature(checker.db, method.item).isPrivate && !checker.seesPrivateOf(method.item)) {
    checker.error("E0204", `the method \`${name.text}\` of ${quoted(type)} is private`, name);
  }
  return method;
}

/** Every method that code in `module` could call on the type, for suggestions. */
export function methodsOf(context: TraitContext, module: string, type: Type): ItemId[] {
  const { db, unifier } = context;
  const own = type.kind === "named" ? [...inherentMethods(db, type.item).values()].flat() : [];
  const fitting = own.filter((method) =>
    unifier.probe(() => matchOwner(context, method, type) !== null),
  );
  const traits = candidateTraits(context, module, type).filter((trait) =>
    unifier.probe(() => mayHold(context, [openBound(db, type, trait)])),
  );
  return [...fitting, ...traits.flatMap((trait) => traitSignature(db, trait).methods)];
}

function findInherent(
  checker: Checker,
  type: Type,
  name: Name,
  receiver: Span,
): Method | "reported" | null {
  const candidates =
    type.kind === "named" ? inherentMethods(checker.db, type.item).get(name.text) : null;
  if (!candidates) return null;
  const fits = (item: ItemId): boolean =>
    checker.unifier.probe(() => matchOwner(checker, item, type) !== null);
  let fitting = candidates.length === 1 ? candidates : candidates.filter(fits);
  if (fitting.length > 1) {
    defaultNumerics(checker, 0);
    fitting = candidates.filter(fits);
    if (fitting.length > 1 && resolved(type).key === "") {
      reportTypeNeeded(checker, receiver);
      return "reported";
    }
  }
  const [item] = fitting;
  const inherited = item && matchOwner(checker, item, type);
  return item && inherited ? { item, inherited } : null;
}

function matchOwner(context: TraitContext, method: ItemId, type: Type): readonly Type[] | null {
  const { owner } = functionSignature(context.db, method);
  return owner && matchHeader(context.unifier, implSignature(context.db, owner), [type]);
}

function findInTraits(
  checker: Checker,
  type: Type,
  name: Name,
  receiver: Span,
): Method | "reported" | null {
  const { db, resolver, unifier } = checker;
  const methodOf = (trait: ItemId): ItemId | undefined =>
    traitSignature(db, trait).methods.find((method) => method.name === name.text);
  const traits = candidateTraits(checker, resolver.item.module, type).filter(
    (trait) =>
      methodOf(trait) &&
      unifier.probe(
        () => select(checker, resolvedBound(openBound(db, type, trait))).kind !== "none",
      ),
  );
  const [trait] = traits;
  const item = trait && methodOf(trait);
  if (!trait || !item) return null;
  if (traits.length > 1) {
    const names = traits.map((each) => each.name);
    const message = `${listNames(names)} each give ${quoted(type)} a method \`${name.text}\``;
    checker.error("E0608", message, name, {
      notes: [`Say which: \`${trait.name}.${name.text}(value)\`.`],
    });
    return "reported";
  }
  for (const each of traitsInScope(db, resolver.item.module)) {
    if (each.item.key === trait.key) resolver.useImport(each.name);
  }
  const args = traitSignature(db, trait)
    .generics.parameters.slice(1)
    .map(() => checker.fresh(receiver));
  return { item, inherited: [type, ...args] };
}

function candidateTraits(context: TraitContext, module: string, type: Type): ItemId[] {
  const { db } = context;
  const given = type.kind === "dyn" ? boundsOfDyn(db, type) : context.assumptions;
  const traits = [
    ...given.filter((bound) => bound.subject.key === type.key).map((bound) => bound.trait),
    ...(type.kind === "named" ? traitsOfType(db, type.item) : []),
    ...traitsInScope(db, module).map((each) => each.item),
  ];
  return [...new Map(traits.map((trait) => [trait.key, trait])).values()];
}

/** `type: trait<_, _>` */
function openBound(db: Database, subject: Type, trait: ItemId): Bound {
  const args = traitSignature(db, trait)
    .generics.parameters.slice(1)
    .map(() => typeVariable(false));
  return { subject, trait, args };
}
