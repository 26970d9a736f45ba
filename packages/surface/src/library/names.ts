import type { Database } from "@nexacore/query";
import {
  type Definition,
  exportedNames,
  type ItemId,
  importPath,
  isInTestsFolder,
  isInternal,
  libraryModules,
  lookUpName,
  type ModuleId,
  moduleMember,
  namesInScope,
  PRELUDE,
  PROGRAM,
  packageOf,
  rootModules,
  STANDARD_PACKAGE,
  signature,
} from "@nexacore/semantics";

/** One way for users to reach something: `core.time.Duration`, or the prelude's `List`. */
export interface PublicPath {
  readonly path: string;
  readonly definition: Definition;
}

/** Of the standard library or the root package, with the internal ones and without the tests. */
export function modulesOf(db: Database, packageName: string): readonly ModuleId[] {
  if (packageName === STANDARD_PACKAGE) return libraryModules(db, PROGRAM);
  return rootModules(db, PROGRAM).filter(
    (module) => module.endsWith(".nx") && !isInTestsFolder(module),
  );
}

/** Gives each item of one package's listing a single name: the shortest path that reaches it. */
export class Names {
  /** Those into the package, the shortest first. */
  readonly paths: readonly PublicPath[];
  /** The package's items that have been named and have no path, such as a trait that seals a set. */
  readonly unexported = new Map<string, ItemId>();
  private readonly shortest = new Map<string, string>();

  constructor(
    readonly db: Database,
    private readonly packageName: string,
  ) {
    const standard = publicPaths(db, STANDARD_PACKAGE);
    this.paths = packageName === STANDARD_PACKAGE ? standard : publicPaths(db, packageName);
    for (const { path, definition } of [...standard, ...this.paths]) {
      if (!("item" in definition) || definition.kind === "variant") continue;
      if (!this.shortest.has(definition.item.key)) this.shortest.set(definition.item.key, path);
    }
  }

  of(item: ItemId): string {
    const path = this.shortest.get(item.key);
    if (path !== undefined) return path;
    if (this.owns(item)) this.unexported.set(item.key, item);
    return `${modulePath(this.db, item.module)}.${item.path}`;
  }

  ofDefinition(definition: Definition): string {
    if (definition.kind === "unknown") return "_";
    if (definition.kind === "module") return `module ${modulePath(this.db, definition.module)}`;
    if (definition.kind !== "variant") return this.of(definition.item);
    const owner = signature(this.db, definition.item);
    const variant = owner.kind === "enum" ? owner.variants[definition.index] : undefined;
    return `${this.of(definition.item)}::${variant?.name}`;
  }

  hasPath(item: ItemId): boolean {
    return this.shortest.has(item.key);
  }

  private owns(item: ItemId): boolean {
    return packageOf(item.module) === this.packageName;
  }

  /** Whether users can name it, or meet it in a signature that has been listed. */
  isReachable(item: ItemId): boolean {
    return !this.owns(item) || this.hasPath(item) || this.unexported.has(item.key);
  }
}

/** As another package would import it. */
export function modulePath(db: Database, module: ModuleId): string {
  return importPath(db, module, PRELUDE);
}

function publicPaths(db: Database, packageName: string): PublicPath[] {
  const found: PublicPath[] = [];
  const add = (path: string, definition: Definition | null): void => {
    if (definition) found.push({ path, definition });
  };
  if (packageName === STANDARD_PACKAGE) {
    for (const name of namesInScope(db, PRELUDE)) add(name, lookUpName(db, PRELUDE, name));
  }
  for (const module of modulesOf(db, packageName).filter((each) => !isInternal(each))) {
    for (const name of exportedNames(db, module)) {
      add(`${modulePath(db, module)}.${name}`, moduleMember(db, module, name));
    }
  }
  const depth = ({ path }: PublicPath): number => path.split(".").length;
  return found.sort((a, b) => depth(a) - depth(b) || (a.path < b.path ? -1 : 1));
}
