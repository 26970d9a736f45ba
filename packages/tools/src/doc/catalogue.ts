/** Decides which pages the site has, and where each public item is documented. */
import type { Database } from "@nexacore/query";
import {
  exportedNames,
  type ItemId,
  importableModules,
  importPath,
  isInTestsFolder,
  isStandard,
  lookUpName,
  type ModuleId,
  moduleMember,
  namesInScope,
  PRELUDE,
  PROGRAM,
  packageOf,
  programModules,
} from "@nexacore/semantics";

export interface Page {
  /** The `use` path of its module. */
  readonly title: string;
  /** The package, as the index groups pages. */
  readonly group: string;
  /** From the site's root. */
  readonly file: string;
  readonly entries: readonly Entry[];
}

export interface Entry {
  /** As it is imported, which a `pub use … as` can make differ from the item's own. */
  readonly name: string;
  readonly item: ItemId;
}

const STANDARD_GROUP = "Standard library";

export class Catalogue {
  readonly pages: Page[] = [];
  private readonly addresses = new Map<string, string>();

  /** The root package comes first, then its dependencies, then the standard library. */
  constructor(db: Database, root: string) {
    const sources = programModules(db, PROGRAM).filter((module) => !isInTestsFolder(module));
    const own = sources.filter((module) => packageOf(module) === root);
    const from = own[0] ?? sources[0] ?? PRELUDE;
    for (const module of new Set([...own, ...sources])) {
      const title = importPath(db, module, from);
      this.add(title === "lib" ? root : title, packageOf(module), entriesOf(db, module));
    }
    const prelude = namesInScope(db, PRELUDE).flatMap((name) =>
      entryFor(name, lookUpName(db, PRELUDE, name)),
    );
    this.add("prelude", STANDARD_GROUP, prelude);
    const inPrelude = new Set(prelude.map((entry) => entry.item.key));
    for (const module of importableModules(db, from).filter(isStandard)) {
      this.add(
        importPath(db, module),
        STANDARD_GROUP,
        entriesOf(db, module).filter(({ item }) => !inPrelude.has(item.key)),
      );
    }
  }

  /** From the site's root. Undefined for an item that is not public. */
  addressOf(item: ItemId): string | undefined {
    return this.addresses.get(item.key);
  }

  private add(title: string, group: string, entries: readonly Entry[]): void {
    if (entries.length === 0) return;
    const file = `${group === STANDARD_GROUP ? "std" : group}/${title.replace(/[^\p{L}\p{N}_.-]/gu, "_")}.html`;
    this.pages.push({ title, group, file, entries });
    for (const { name, item } of entries) {
      if (!this.addresses.has(item.key)) this.addresses.set(item.key, `${file}#${name}`);
    }
  }
}

function entriesOf(db: Database, module: ModuleId): Entry[] {
  return exportedNames(db, module).flatMap((name) =>
    entryFor(name, moduleMember(db, module, name)),
  );
}

function entryFor(name: string, definition: ReturnType<typeof moduleMember>): Entry[] {
  return definition && "isPublic" in definition ? [{ name, item: definition.item }] : [];
}
