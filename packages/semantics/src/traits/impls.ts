/**
 * Where impls are found. Most are in the module of their type or of their trait, so looking there
 * makes a function depend on few modules. An impl in any other module is "detached", such as an
 * `impl Show for User` outside the file that declares `User`. One query lists the modules that
 * hold detached impls.
 */
import { type Database, query, storedValue } from "@nexacore/query";
import { type ItemId, isStandard, type ModuleId } from "../ids.ts";
import { PROGRAM } from "../inputs.ts";
import { implSignature, moduleImpls } from "../items/lookup.ts";
import type { Bound } from "../items/signature.ts";
import { moduleImports, programModules } from "../modules/scope.ts";
import { itemSummary } from "../source/summaries.ts";
import type { Type } from "../types/type.ts";
import { shallow } from "../types/unify.ts";

/** The impls that might prove a bound. The library's own code never sees users' detached impls. */
export function candidateImpls(db: Database, bound: Bound, seesDetachedImpls: boolean): ItemId[] {
  const declaringModules = new Set([bound.trait.module]);
  for (const part of [bound.subject, ...bound.args]) {
    const head = headOf(shallow(part));
    if (head) declaringModules.add(head.module);
  }
  const modules = new Set([...declaringModules].flatMap((module) => withLibraryParts(db, module)));
  if (seesDetachedImpls)
    for (const module of modulesWithDetachedImpls(db, PROGRAM)) modules.add(module);
  return [...modules].flatMap((module) => implsByTrait(db, module).get(bound.trait.key) ?? []);
}

/** The impls, of a trait or not, that are written for a struct or an enum. */
export const implsForType = query("implsForType", (db: Database, item: ItemId): ItemId[] => {
  const detached = isStandard(item.module) ? [] : modulesWithDetachedImpls(db, PROGRAM);
  const modules = new Set([...withLibraryParts(db, item.module), ...detached]);
  return [...modules].flatMap((module) => implsByType(db, module).get(item.key) ?? []);
});

/** By name. Impls for different type arguments may each have a method of one name. */
export const inherentMethods = query(
  "inherentMethods",
  (db: Database, item: ItemId): ReadonlyMap<string, readonly ItemId[]> => {
    const methods = new Map<string, ItemId[]>();
    for (const impl of implsForType(db, item)) {
      const header = itemSummary(db, impl)?.header;
      if (header?.kind !== "impl" || header.trait) continue;
      for (const method of implSignature(db, impl).methods) append(methods, method.name, method);
    }
    return methods;
  },
);

/** The traits that a type has impls of. Their methods can be called on it with no import. */
export const traitsOfType = query("traitsOfType", (db: Database, item: ItemId): ItemId[] =>
  implsForType(db, item).flatMap((impl) => implSignature(db, impl).implemented?.trait ?? []),
);

export function headOf(type: Type): ItemId | null {
  return type.kind === "named" || type.kind === "dyn" ? type.item : null;
}

/** In the library, `core/list/sorting.nx` is a part of `core/list.nx` if that imports it. */
function withLibraryParts(db: Database, module: ModuleId): readonly ModuleId[] {
  return isStandard(module) ? libraryModuleAndParts(db, module) : [module];
}

const libraryModuleAndParts = query(
  "libraryModuleAndParts",
  (db: Database, module: ModuleId): ModuleId[] => {
    const folder = module.replace(/\.nx$/, "/");
    return [module, ...moduleImports(db, module).filter((other) => other.startsWith(folder))];
  },
);

const implsByTrait = query("implsByTrait", (db: Database, module: ModuleId) =>
  groupImpls(db, module, (impl) => implSignature(db, impl).implemented?.trait),
);

const implsByType = query("implsByType", (db: Database, module: ModuleId) =>
  groupImpls(db, module, (impl) => headOf(implSignature(db, impl).target)),
);

const hasDetachedImpls = query(
  "hasDetachedImpls",
  (db: Database, module: ModuleId): boolean =>
    moduleImpls(db, module).some((impl) => {
      const { target, implemented } = implSignature(db, impl);
      return headOf(target)?.module !== module && implemented?.trait.module !== module;
    }),
  { persist: storedValue() },
);

const modulesWithDetachedImpls = query(
  "modulesWithDetachedImpls",
  (db: Database, program: string): ModuleId[] =>
    programModules(db, program).filter((module) => hasDetachedImpls(db, module)),
  { persist: storedValue() },
);

function groupImpls(
  db: Database,
  module: ModuleId,
  keyOf: (impl: ItemId) => ItemId | null | undefined,
): ReadonlyMap<string, readonly ItemId[]> {
  const groups = new Map<string, ItemId[]>();
  for (const impl of moduleImpls(db, module)) {
    const key = keyOf(impl)?.key;
    if (key !== undefined) append(groups, key, impl);
  }
  return groups;
}

function append(groups: Map<string, ItemId[]>, key: string, item: ItemId): void {
  const group = groups.get(key);
  if (group) group.push(item);
  else groups.set(key, [item]);
}
