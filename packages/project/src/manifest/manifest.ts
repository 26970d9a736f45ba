import type { Capability } from "@nexacore/semantics";
import type { Diagnostic, TextRange } from "@nexacore/syntax";
import type { CTable } from "./c-table.ts";

export const MANIFEST_FILE = "nexa.toml";

/** What a valid `nexa.toml` says, as plain data. */
export interface Manifest {
  readonly name: string;
  readonly version: string;
  readonly license?: string | undefined;
  /** The C that it is built with. */
  readonly c?: CTable | undefined;
  /** Pins of first-party libraries are not here: once checked, they have no effect. */
  readonly dependencies: readonly Dependency[];
  readonly sql: SqlSettings;
}

/** The `[sql]` table. */
export interface SqlSettings {
  readonly isChecked: boolean;
  /** A file that stands in for `migrations/`, from the package's folder. */
  readonly schema: { readonly path: string; readonly range: TextRange } | null;
}

export interface PathSource {
  readonly kind: "path";
  readonly path: string;
}

export interface GitSource {
  readonly kind: "git";
  readonly url: string;
  readonly tag: string | null;
  /** A commit's hash, or its start, in lower case. */
  readonly rev: string | null;
}

export interface Dependency {
  readonly name: string;
  readonly source: PathSource | GitSource;
  /** The versions that will do, as written. Null takes any. */
  readonly requirement: string | null;
  readonly nameRange: TextRange;
  readonly sourceRange: TextRange;
  /** All that its code may reach. Null allows anything. */
  readonly allow: {
    readonly capabilities: readonly Capability[];
    readonly range: TextRange;
  } | null;
}

export interface ParsedManifest {
  /** Null when there are errors. */
  readonly manifest: Manifest | null;
  readonly diagnostics: readonly Diagnostic<TextRange>[];
}
