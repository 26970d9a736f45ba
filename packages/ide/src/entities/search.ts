/** Finds where an entity is named. Text narrows the search first, so few items are checked for it. */
import type { Database } from "@nexacore/query";
import {
  importsOf,
  isStandard,
  libraryModules,
  type ModuleId,
  PROGRAM,
  programModules,
  sourceText,
} from "@nexacore/semantics";
import { type ItemSource, sourcesIn } from "../source/item-source.ts";
import { declarationOf } from "./declarations.ts";
import { type Entity, entityKey, moduleOf } from "./entity.ts";
import { occurrencesIn, type PlacedOccurrence } from "./occurrences.ts";
import { traitMethodOf } from "./traits.ts";

/** What a search covers. The library's own code is of interest only to someone who is reading it. */
export function searchableModules(db: Database, from: ModuleId): ModuleId[] {
  const library = isStandard(from) ? libraryModules(db, PROGRAM) : [];
  return [...new Set([from, ...programModules(db, PROGRAM), ...library])];
}

/** The modules in which a name that stands for the same as `origin` could occur. */
export function modulesSeeing(db: Database, { entity, range }: PlacedOccurrence): ModuleId[] {
  const isConfined = entity.kind === "local" || entity.kind === "typeParameter";
  return isConfined ? [moduleOf(entity)] : searchableModules(db, range.module);
}

/** All that name the same entity as `origin`, under any alias. Its declaration is among them. */
export function findOccurrences(db: Database, origin: PlacedOccurrence): PlacedOccurrence[] {
  const { entity } = origin;
  const home = moduleOf(entity);
  const modules = modulesSeeing(db, origin);
  const beyond = modules.includes(home) ? [] : findOccurrencesIn(db, origin, [home]);
  const declaration = beyond.filter(
    (each) => each.role === "declaration" && entityKey(each.entity) === entityKey(entity),
  );
  return [...declaration, ...findOccurrencesIn(db, origin, modules)];
}

export function findOccurrencesIn(
  db: Database,
  origin: PlacedOccurrence,
  modules: readonly ModuleId[],
): PlacedOccurrence[] {
  const key = renameGroupKey(db, origin.entity);
  const names = spellingsOf(db, origin, modules);
  return sourcesSpelling(db, modules, [...names])
    .flatMap((source) => occurrencesIn(db, source))
    .filter((each) => names.has(each.text) && renameGroupKey(db, each.entity) === key);
}

/** The items whose text has one of `names`, other than as a part of a longer word. */
export function sourcesSpelling(
  db: Database,
  modules: readonly ModuleId[],
  names: readonly string[],
): ItemSource[] {
  const choices = names.map((name) => name.replace(/[^\p{ID_Continue}]/gu, ".")).join("|");
  const word = new RegExp(`(?<![A-Za-z_])(?:${choices})(?!\\w)`, "u");
  return modules
    .filter((module) => word.test((sourceText(db, module) ?? "").normalize()))
    .flatMap((module) => sourcesIn(db, module))
    .filter((source) => word.test(textOf(source).normalize()));
}

/** A trait's method and its implementations must keep one name, so they count as one. */
function renameGroupKey(db: Database, entity: Entity): string {
  const inTrait = entity.kind === "item" ? traitMethodOf(db, entity.item) : null;
  return inTrait?.key ?? entityKey(entity);
}

/** The entity's name and its aliases. Extra names do no harm, since each match is then resolved. */
function spellingsOf(
  db: Database,
  { entity, text }: PlacedOccurrence,
  modules: readonly ModuleId[],
): Set<string> {
  const own =
    entity.kind === "module"
      ? /([^:/]+)\.nx$/.exec(entity.module)?.[1]
      : declarationOf(db, entity)?.name.text;
  const names = new Set([text, own ?? text]);
  const imports = modules.flatMap((module) => importsOf(db, module));
  for (const name of names) {
    for (const { path, binding } of imports) {
      if (path.at(-1)?.text === name && binding.text !== "") names.add(binding.text);
    }
  }
  return names;
}

function textOf(source: ItemSource): string {
  const { start, end } = source.rangeOf(source.whole);
  return source.file.text.slice(start, end);
}
