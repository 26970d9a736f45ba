import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { PGlite } from "@electric-sql/pglite";
import { statIfPresent } from "@nexacore/system";
import { allExtensions, compilePostgres, pgliteClass } from "../pglite.ts";
import { emptyDatabase } from "../snapshots/empty-database.ts";
import type { SavedNode } from "../snapshots/files.ts";
import { MemoryPostgres } from "../snapshots/memory-postgres.ts";
import { bytesAt, type Layer } from "../snapshots/storage.ts";

/** The PostgreSQL behind an engine. Its calls block, so it belongs on a worker thread. */
export interface Backend {
  readonly pglite: PGlite;
  /** Makes it as new. Null for one whose data lasts. */
  readonly empty: (() => void) | null;
  close(): Promise<void>;
}

export async function backendInMemory(): Promise<Backend> {
  const snapshot = await emptyDatabase();
  const postgres = await MemoryPostgres.resume(snapshot);
  return {
    pglite: postgres.pglite,
    empty: () => postgres.restore(snapshot),
    close: async () => {},
  };
}

/** Opens the database in `folder`, or makes an empty one there. */
export async function backendInFolder(folder: string): Promise<Backend> {
  if (statIfPresent(folder) === null) {
    const { state, layers } = await emptyDatabase();
    const data = childrenOf(childrenOf(state.files.trees["/"] ?? [], "pglite"), "data");
    writeFolder(folder, data, layers);
  }
  const pglite = await pgliteClass().create({
    dataDir: folder,
    pgliteWasmModule: compilePostgres().module,
    extensions: allExtensions(),
  });
  return { pglite, empty: null, close: () => pglite.close() };
}

function childrenOf(nodes: readonly SavedNode[], folder: string): readonly SavedNode[] {
  const content = nodes.find(([name]) => name === folder)?.[3];
  if (!content || !("children" in content)) throw new Error(`PGlite has no ${folder} folder`);
  return content.children;
}

function writeFolder(folder: string, nodes: readonly SavedNode[], layers: readonly Layer[]): void {
  mkdirSync(folder, { recursive: true });
  for (const [name, , , content] of nodes) {
    if ("children" in content) writeFolder(join(folder, name), content.children, layers);
    else writeFileSync(join(folder, name), bytesAt(layers, content));
  }
}
