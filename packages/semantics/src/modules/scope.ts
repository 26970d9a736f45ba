import { type Database, query, storedValue } from "@nexacore/query";
import { documentedModule, type ItemId, isStandard, type ModuleId } from "../ids.ts";
import { rootModules } from "../inputs.ts";
import { isInteractive } from "../source/interactive.ts";
import { type Definition, moduleDefinitions, UNKNOWN } from "./definitions.ts";
import { importsOf, resolveImport, spellPath } from "./imports.ts";
import { interactiveScope } from "./interactive-scope.ts";
import { libraryModuleAt, mayOfferTraits } from "./library-hints.ts";
import { importPath, PRELUDE } from "./paths.ts";

/** What a name at the top level of a module is bound to. */
export type ScopeEntry = Definition | UnresolvedImport;

/** Resolving a path parses the module that it names, so that waits until the name is needed. */
interface UnresolvedImport {
  readonly kind: "import";
  readonly key: string;
  readonly from: ModuleId;
  readonly path: readonly string[];
}

/** The names that a module's `use` declarations bind. It reads no module that they name. */
export const importedNames = query(
  "importedNames",
  (db: Database, from: ModuleId): ReadonlyMap<string, ScopeEntry> => {
    const names = new Map<string, ScopeEntry>();
    for (const each of importsOf(db, from)) {
      if (names.has(each.binding.text)) continue;
      const path = spellPath(each.path);
      names.set(each.binding.text, {
        kind: "import",
        key: `${from} ${path.join(".")}`,
        from,
        path,
      });
    }
    const inherited = inheritedNames(db, from);
    return inherited ? new Map([...inherited, ...names]) : names;
  },
);

/** A REPL input starts with what the earlier ones declared, and an example with what it documents. */
function inheritedNames(db: Database, module: ModuleId): Iterable<[string, ScopeEntry]> | null {
  if (isInteractive(module)) return interactiveScope(db, module).names;
  const documented = documentedModule(module);
  if (documented === null) return null;
  const name = importPath(db, documented).split(".").at(-1) ?? "";
  const itself: [string, Definition] = [name, { kind: "module", module: documented }];
  return [itself, ...importedNames(db, documented), ...moduleDefinitions(db, documented)];
}

export function resolveEntry(db: Database, entry: ScopeEntry): Definition {
  return entry.kind === "import" ? importedDefinition(db, entry) : entry;
}

const importedDefinition = query(
  "importedDefinition",
  (db: Database, { from, path }: UnresolvedImport): Definition => {
    const { definition, length } = resolveImport(db, from, path);
    return (length === path.length && definition) || UNKNOWN;
  },
);

/** Every name that means something at the top level of a module, nearest first. */
export const moduleScope = query(
  "moduleScope",
  (db: Database, module: ModuleId): ReadonlyMap<string, ScopeEntry> => {
    const scope = new Map<string, ScopeEntry>(moduleDefinitions(db, module));
    for (const outer of [importedNames(db, module), importedNames(db, PRELUDE)]) {
      for (const [name, entry] of outer) if (!scope.has(name)) scope.set(name, entry);
    }
    return scope;
  },
);

export function namesInScope(db: Database, module: ModuleId): string[] {
  return [...moduleScope(db, module).keys()];
}

export function lookUpName(db: Database, module: ModuleId, name: string): Definition | null {
  const entry = moduleScope(db, module).get(name);
  return entry ? resolveEntry(db, entry) : null;
}

/** The traits that a module can name, and the names it has for them. */
export const traitsInScope = query(
  "traitsInScope",
  (db: Database, module: ModuleId): { name: string; item: ItemId }[] =>
    [...moduleScope(db, module)].flatMap(([name, entry]) => {
      const definition = mayBeTrait(db, entry) ? resolveEntry(db, entry) : null;
      return definition?.kind === "trait" ? [{ name, item: definition.item }] : [];
    }),
);

function mayBeTrait(db: Database, entry: ScopeEntry): boolean {
  if (entry.kind !== "import" || !isStandard(entry.from)) return true;
  const module = libraryModuleAt(db, entry.path);
  return module !== null && mayOfferTraits(db, module);
}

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
