// Loads PGlite, which finds its WebAssembly beside its own files and so stays out of the bundle.

import { readFileSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { setFlagsFromString } from "node:v8";
import type { Extension, PGlite, protocol } from "@electric-sql/pglite";
import { INSTALLATION_FOLDER } from "@nexacore/system";

/** Node has it, but its types come only with those of browsers. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { readonly exports: object };
};

/** An extension can be created only if it was named at the start. */
export const EXTENSIONS = [
  "btree_gin",
  "btree_gist",
  "citext",
  "cube",
  "earthdistance",
  "fuzzystrmatch",
  "hstore",
  "intarray",
  "isn",
  "lo",
  "ltree",
  "moddatetime",
  "pg_trgm",
  "pgcrypto",
  "tablefunc",
  "unaccent",
  "uuid_ossp",
];

const COMPILER_FLAGS = [
  // V8 compiles a function at its first call, but would check all 9 MB of them beforehand.
  { ours: "--wasm-lazy-validation", usual: "--no-wasm-lazy-validation" },
  // About how many bytes of a function run before it is optimised, which costs the parser a second.
  { ours: "--wasm-tiering-budget=1000000000", usual: "--wasm-tiering-budget=1800000" },
];

const load = createRequire(join(INSTALLATION_FOLDER, "package.json"));

export interface PostgresCode {
  readonly module: object;
  /** Gives the exports. */
  instantiate(imports: object): object;
}

let compiled: object | null = null;

export function compilePostgres(): PostgresCode {
  compiled ??= compileLazily(readFileSync(pgliteFile("pglite.wasm")));
  const module = compiled;
  return { module, instantiate: (imports) => new WebAssembly.Instance(module, imports).exports };
}

function compileLazily(bytes: Buffer): object {
  // Flags differ between versions: these are Node 20's.
  const flags = process.versions.v8.startsWith("11.") ? COMPILER_FLAGS : [];
  for (const { ours } of flags) setFlagsFromString(ours);
  try {
    return new WebAssembly.Module(bytes);
  } finally {
    // V8 refuses cached code, such as that of Node's own modules, while any flag differs.
    for (const { usual } of flags) setFlagsFromString(usual);
  }
}

/** Tells one build of PGlite from another. */
export function pgliteIdentity(): string {
  const { version } = JSON.parse(readFileSync(pgliteFile("../package.json"), "utf8"));
  return `${version} ${statSync(pgliteFile("pglite.wasm")).size}`;
}

export function pgliteClass(): typeof PGlite {
  return load("@electric-sql/pglite").PGlite;
}

/** Writes and reads the messages of PostgreSQL's protocol. */
export function pgliteProtocol(): typeof protocol {
  return load("@electric-sql/pglite").protocol;
}

export function allExtensions(): Record<string, Extension> {
  return Object.fromEntries(
    EXTENSIONS.map((name) => [name, load(`@electric-sql/pglite/contrib/${name}`)[name]]),
  );
}

function pgliteFile(name: string): string {
  return join(dirname(load.resolve("@electric-sql/pglite")), name);
}
