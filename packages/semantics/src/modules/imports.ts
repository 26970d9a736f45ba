/** Finds what a `use` path names. Plain functions, since modules may import each other. */
import { type Database, query } from "@nexacore/query";
import type { Name, UseHeader } from "@nexacore/syntax";
import type { ItemId, ModuleId } from "../ids.ts";
import { MAX_DEFINITION_DEPTH } from "../limits.ts";
import { moduleExists } from "../source/files.ts";
import { itemSummaries } from "../source/summaries.ts";
import { type Definition, findVariant, moduleDefinitions } from "./definitions.ts";
import { searchRoots } from "./paths.ts";

/** One name that a `use` brings in. */
export interface Import {
  /** The `use` declaration. */
  readonly item: ItemId;
  readonly header: UseHeader;
  readonly path: readonly Name[];
  /** The alias, or else the path's last segment. */
  readonly binding: Name;
}

export interface ImportTarget {
  /** What the longest resolvable start of the path names; null when no module matches at all. */
  readonly definition: Definition | null;
  /** The module that the path led into. */
  readonly module: ModuleId | null;
  /** How many segments `definition` accounts for. */
  readonly length: number;
}

export function importsOf(db: Database, module: ModuleId): Import[] {
  const imports: Import[] = [];
  for (const { id: item, header } of itemSummaries(db, module).items.values()) {
    if (header.kind !== "use") continue;
    const last = header.path.at(-1);
    if (header.group) {
      for (const { name, alias } of header.group) {
        imports.push({ item, header, path: [...header.path, name], binding: alias ?? name });
      }
    } else if (last)
      imports.push({ item, header, path: header.path, binding: header.alias ?? last });
  }
  return imports;
}

export function resolveImport(
  db: Database,
  from: ModuleId,
  path: readonly string[],
  visiting: readonly string[] = [],
): ImportTarget {
  let best: ImportTarget = { definition: null, module: null, length: 0 };
  for (const fileFor of searchRoots(db, from, path[0] ?? "")) {
    // A path ends in a module, in an item of one, or in a variant of such an item.
    for (let length = path.length; length >= Math.max(1, path.length - 2); length--) {
      const module = fileFor(path.slice(0, length));
      // A file called `json.nx` can still import the library's `json`.
      if (module === from && length === path.length) continue;
      if (!moduleExists(db, module)) continue;
      const target = descend(db, module, path, length, visiting);
      if (target.length === path.length) return target;
      if (target.length > best.length) best = target;
    }
  }
  return best;
}

/** An item of the module, private or not, or something that it re-exports. */
export function moduleMember(
  db: Database,
  module: ModuleId,
  name: string,
  visiting: readonly string[] = [],
): Definition | null {
  const own = moduleDefinitions(db, module).get(name);
  if (own) return own;
  const path = reexports(db, module).get(name);
  const step = `${module} ${name}`;
  if (!path || visiting.includes(step) || visiting.length > MAX_DEFINITION_DEPTH) return null;
  const target = resolveImport(db, module, path, [...visiting, step]);
  return target.length === path.length ? target.definition : null;
}

/** The names that other modules can take from this one. */
export function exportedNames(db: Database, module: ModuleId): string[] {
  const own = [...moduleDefinitions(db, module)].filter(([, definition]) => definition.isPublic);
  return [...own.map(([name]) => name), ...reexports(db, module).keys()];
}

export function spellPath(path: readonly Name[]): string[] {
  return path.map((segment) => segment.text);
}

const reexports = query("reexports", (db: Database, module: ModuleId): Map<string, string[]> => {
  const exported = importsOf(db, module).filter((each) => each.header.isPublic);
  return new Map(exported.map((each) => [each.binding.text, spellPath(each.path)]));
});

function descend(
  db: Database,
  module: ModuleId,
  path: readonly string[],
  length: number,
  visiting: readonly string[],
): ImportTarget {
  const [name, variantName] = path.slice(length);
  const member = name === undefined ? null : moduleMember(db, module, name, visiting);
  if (!member) return { definition: { kind: "module", module }, module, length };
  const variant =
    member.kind === "enum" && variantName !== undefined
      ? findVariant(db, member.item, variantName)
      : null;
  return { definition: variant ?? member, module, length: length + (variant ? 2 : 1) };
}
