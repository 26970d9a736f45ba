/** The ties between traits, impls and their methods. */
import type { Database } from "@nexacore/query";
import {
  boundArguments,
  functionSignature,
  type ImplSignature,
  type ItemId,
  implSignature,
  type ModuleId,
  moduleImpls,
  showFunction,
  signature,
  traitSignature,
} from "@nexacore/semantics";

export interface Impl extends ImplSignature {
  readonly id: ItemId;
}

export interface UnwrittenMethod {
  readonly item: ItemId;
  /** As the impl must spell it: `fn eq(self, other: User) -> Bool`. */
  readonly header: string;
  readonly isRequired: boolean;
}

export function implsIn(db: Database, modules: readonly ModuleId[]): Impl[] {
  return modules.flatMap((module) =>
    moduleImpls(db, module).map((id) => ({ ...implSignature(db, id), id })),
  );
}

/** The trait's method that an impl's method implements. */
export function traitMethodOf(db: Database, method: ItemId): ItemId | null {
  const owner = ownerOf(db, method);
  const impl = owner && signature(db, owner);
  if (impl?.kind !== "impl" || !impl.implemented) return null;
  return methodNamed(traitSignature(db, impl.implemented.trait), method.name);
}

/** The trait that itself declares a method. */
export function declaringTrait(db: Database, method: ItemId): ItemId | null {
  const owner = ownerOf(db, method);
  return owner && signature(db, owner).kind === "trait" ? owner : null;
}

export function methodNamed(
  owner: { readonly methods: readonly ItemId[] },
  name: string,
): ItemId | null {
  return owner.methods.find((method) => method.name === name) ?? null;
}

/** The methods of an impl's trait that the impl does not have. */
export function unwrittenMethods(db: Database, item: ItemId): UnwrittenMethod[] {
  const impl = signature(db, item);
  if (impl.kind !== "impl" || !impl.implemented) return [];
  const inherited = boundArguments(impl.implemented);
  return traitSignature(db, impl.implemented.trait)
    .methods.filter((method) => !methodNamed(impl, method.name))
    .map((method) => {
      const wanted = functionSignature(db, method);
      const own = wanted.generics.parameters.slice(wanted.generics.inherited);
      const header = showFunction(method.name, wanted, [...inherited, ...own]);
      return { item: method, header, isRequired: wanted.implementation === "required" };
    });
}

function ownerOf(db: Database, method: ItemId): ItemId | null {
  const found = signature(db, method);
  return found.kind === "function" ? found.owner : null;
}
