/**
 * Where impls are found. Most are in the module of their type or of their trait, so looking there
 * makes a function depend on few modules. An impl in any other module is "detached", such as an
 * `impl Show for User` outside the file that declares `User`. One query lists the modules that
 * hold detached impls.
 */
import { type Database, query, storedValue } from "@nexacore/query";
import { type ItemId, isStandard, type ModuleId, moduleId, STANDARD_PACKAGE } from "../ids.ts";
import { PROGRAM } from "../inputs.ts";
import { implSignature, moduleImpls } from "../items/lookup.ts";
import { lastName } from "../items/lower-types.ts";
import type { Bound } from "../items/signature.ts";
import { importsOf, spellPath } from "../modules/imports.ts";
import { libraryModuleAt, mayImplementTraits } from "../modules/library-hints.ts";
import { programModules } from "../modules/scope.ts";
import { itemSummaries, itemSummary } from "../source/summaries.ts";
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
  return [...modules].flatMap((module) =>
    isStandard(module)
      ? libraryImplsFor(db, module, bound)
      : (implsByTrait(db, module).get(bound.trait.key) ?? []),
  );
}

/**
 * Rules impls out by the names in their headers first, since lowering a header parses the modules
 * that it mentions: `impl Encode for Uuid` must cost nothing to a program with no Uuid.
 */
function libraryImplsFor(db: Database, module: ModuleId, { trait, subject }: Bound): ItemId[] {
  const type = shallow(subject);
  const isOpen = type.kind === "variable" || type.kind === "parameter" || type.kind === "error";
  const name = headOf(type)?.name;
  return (implsByTraitName(db, module).get(trait.name) ?? [])
    .filter(({ targetName }) => isOpen || targetName === null || targetName === name)
    .map(({ impl }) => impl)
    .filter((impl) => implSignature(db, impl).implemented?.trait.key === trait.key);
}

interface SpelledImpl {
  readonly impl: ItemId;
  /** Null unless the impl is for a struct or an enum. */
  readonly targetName: string | null;
}

/** For the library, whose impls call every trait and type by its own name. */
const implsByTraitName = query("implsByTraitName", (db: Database, module: ModuleId) => {
  const groups = new Map<string, SpelledImpl[]>();
  if (!mayImplementTraits(db, module)) return groups;
  for (const { id: impl, header } of itemSummaries(db, module).items.values()) {
    if (header.kind !== "impl" || !header.trait) continue;
    const name = header.target.kind === "path" ? lastName(header.target) : null;
    const isParameter = header.typeParameters.some((each) => each.name.text === name);
    const targetName = isParameter || name === "Void" || name === "Never" ? null : name;
    append(groups, lastName(header.trait), { impl, targetName });
  }
  return groups;
});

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
    const parts = importsOf(db, module)
      .map(({ path }) => spellPath(path))
      .filter((path) => moduleId(STANDARD_PACKAGE, path.join("/")).startsWith(folder))
      .flatMap((path) => libraryModuleAt(db, path) ?? []);
    return [...new Set([module, ...parts])];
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

function append<Item>(groups: Map<string, Item[]>, key: string, item: Item): void {
  const group = groups.get(key);
  if (group) group.push(item);
  else groups.set(key, [item]);
}
