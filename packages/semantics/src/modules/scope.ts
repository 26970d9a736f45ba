import { type Database, query, storedValue } from "@nexacore/query";
import { documentedModule, type ItemId, isStandard, type ModuleId } from "../ids.ts";
import { rootModules } from "../inputs.ts";
import { isInteractive } from "../source/interactive.ts";
import { type Definition, moduleDefinitions, UNKNOWN } from "./definitions.ts";
import { importsOf, resolveImport, spellPath } from "./imports.ts";
import { interactiveScope } from "./interactive-scope.ts";
import { importPath, PRELUDE } from "./paths.ts";

/** The names that a module's `use` declarations bind. */
export const importedNames = query(
  "importedNames",
  (db: Database, module: ModuleId): ReadonlyMap<string, Definition> => {
    const names = new Map<string, Definition>();
    for (const { path, binding } of importsOf(db, module)) {
      if (names.has(binding.text)) continue;
      const { definition, length } = resolveImport(db, module, spellPath(path));
      names.set(binding.text, (length === path.length && definition) || UNKNOWN);
    }
    const inherited = inheritedNames(db, module);
    return inherited ? new Map([...inherited, ...names]) : names;
  },
);

/** A REPL input starts with what the earlier ones declared, and an example with what it documents. */
function inheritedNames(db: Database, module: ModuleId): Iterable<[string, Definition]> | null {
  if (isInteractive(module)) return interactiveScope(db, module).names;
  const documented = documentedModule(module);
  if (documented === null) return null;
  const name = importPath(db, documented).split(".").at(-1) ?? "";
  const itself: [string, Definition] = [name, { kind: "module", module: documented }];
  return [itself, ...importedNames(db, documented), ...moduleDefinitions(db, documented)];
}

const preludePaths = query("preludePaths", (db: Database, module: ModuleId) => {
  return new Map(importsOf(db, module).map((each) => [each.binding.text, spellPath(each.path)]));
});

/** Resolved name by name, so that a program parses only the parts of the library that it uses. */
const preludeDefinition = query("preludeDefinition", (db: Database, name: string) => {
  const path = preludePaths(db, PRELUDE).get(name) ?? [];
  const { definition, length } = resolveImport(db, PRELUDE, path);
  return length === path.length ? definition : null;
});

export function preludeName(db: Database, name: string): Definition | null {
  return preludePaths(db, PRELUDE).has(name) ? preludeDefinition(db, name) : null;
}

/** Every name that means something at the top level of a module, nearest first. */
export function namesInScope(db: Database, module: ModuleId): string[] {
  return [
    ...moduleDefinitions(db, module).keys(),
    ...importedNames(db, module).keys(),
    ...preludePaths(db, PRELUDE).keys(),
  ];
}

export function lookUpName(db: Database, module: ModuleId, name: string): Definition | null {
  return (
    moduleDefinitions(db, module).get(name) ??
    importedNames(db, module).get(name) ??
    preludeName(db, name)
  );
}

/** The traits that a module can name, and the names it has for them. */
export const traitsInScope = query(
  "traitsInScope",
  (db: Database, module: ModuleId): { name: string; item: ItemId }[] =>
    namesInScope(db, module).flatMap((name) => {
      const definition = lookUpName(db, module, name);
      return definition?.kind === "trait" ? [{ name, item: definition.item }] : [];
    }),
);

export const moduleImports = query(
  "moduleImports",
  (db: Database, module: ModuleId): ModuleId[] => {
    const targets = importsOf(db, module).map(
      ({ path }) => resolveImport(db, module, spellPath(path)).module,
    );
    return [...new Set(targets)].filter((target) => target !== null);
  },
  { persist: storedValue() },
);

/** By `PROGRAM`. The root modules and all that they import, less the standard library, sorted. */
export const programModules = query(
  "programModules",
  (db: Database, program: string): readonly ModuleId[] => {
    const found = new Set(rootModules(db, program));
    for (const module of found) {
      for (const imported of moduleImports(db, module)) {
        if (!isStandard(imported)) found.add(imported);
      }
    }
    return [...found].sort();
  },
  { persist: storedValue() },
);
