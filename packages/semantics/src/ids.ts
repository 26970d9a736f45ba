/**
 * A package's name and a file's path inside it: `orders:src/api/users.nx`, `std:core/list.nx`.
 * It holds nothing of the machine, so a moved project keeps its ids.
 */
export type ModuleId = string;

/** Names a declaration by what it is called, never by where it stands. Compare by `key`. */
export interface ItemId {
  /** `module::path` */
  readonly key: string;
  readonly module: ModuleId;
  /** Unique in the module: `parse`, `User`, `User.label`, `Show for User.to_string`. */
  readonly path: string;
  /** As written in the source: `label`. */
  readonly name: string;
}

export const STANDARD_PACKAGE = "std";

export function moduleId(packageName: string, file: string): ModuleId {
  return `${packageName}:${file}`;
}

export function packageOf(module: ModuleId): string {
  return module.slice(0, module.indexOf(":"));
}

/** The path inside the package, with `/` separators. */
export function fileOf(module: ModuleId): string {
  return module.slice(module.indexOf(":") + 1);
}

/** The test made of the example that starts on a line of a module's doc comments. */
export function exampleModule(documented: ModuleId, line: number): ModuleId {
  return `${documented}#${line}`;
}

/** Null for a module that is no example. */
export function documentedModule(module: ModuleId): ModuleId | null {
  return module.endsWith(".nx") ? null : (/^(.*\.nx)#\d+$/.exec(module)?.[1] ?? null);
}

export function isStandard(module: ModuleId): boolean {
  return module.startsWith(`${STANDARD_PACKAGE}:`);
}

/** A module of the library whose text each project supplies, such as its list of migrations. */
export function isLinked(module: ModuleId): boolean {
  return isStandard(module) && module.includes("/internal/linked_");
}

export function itemId(module: ModuleId, path: string, name: string = path): ItemId {
  return { key: `${module}::${path}`, module, path, name };
}

/** A method of an impl or a trait. */
export function memberId(owner: ItemId, name: string): ItemId {
  return itemId(owner.module, `${owner.path}.${name}`, name);
}
