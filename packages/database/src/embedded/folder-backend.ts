import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { statIfPresent } from "@nexacore/system";
import { allExtensions, compilePostgres, pgliteClass } from "../pglite.ts";
import { emptyDatabase } from "../snapshots/empty-database.ts";
import type { SavedNode } from "../snapshots/files.ts";
import { bytesAt, type Layer } from "../snapshots/storage.ts";
import { type Backend, exchange } from "./backend.ts";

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
  return { pglite, execute: (bytes) => exchange(pglite, bytes), close: () => pglite.close() };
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
