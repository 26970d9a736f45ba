import { type Input, input } from "@nexacore/query";
import type { ModuleId } from "./ids.ts";

export interface PackageInfo {
  /** Where `use` paths start: `src/` in a package, and empty for a lone file or the library. */
  readonly sourceFolder: string;
  /** The packages that it may import. */
  readonly dependencies: readonly string[];
  /** Goes before a file's path in messages and `#line`. Empty for the root, and never absolute. */
  readonly displayPrefix: string;
  /** The manifest's `name` and `version`, if there is one. */
  readonly title?: string;
  readonly version?: string;
}

/** The key of an input or query that has a single value. */
export const PROGRAM = "";

/** By module. Null when there is no such file. The text has no byte-order mark. */
export const sourceText: Input<string | null> = input("sourceText");

/** By package name, the standard library included. */
export const packageInfo: Input<PackageInfo> = input("packageInfo");

/** By `PROGRAM`. The root package's modules, sorted; all else is found through their imports. */
export const rootModules: Input<readonly ModuleId[]> = input("rootModules");

/** By `PROGRAM`. The module whose `main` starts the program; null for a library. */
export const mainModule: Input<ModuleId | null> = input("mainModule");

/** By `PROGRAM`. Every module of the standard library, sorted. Read only to suggest imports. */
export const libraryModules: Input<readonly ModuleId[]> = input("libraryModules");
