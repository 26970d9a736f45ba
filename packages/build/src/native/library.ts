/** What `build --lib` does besides linking. */
import { mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { exportedFunctions, supportFunctions } from "@nexacore/codegen";
import type { Database } from "@nexacore/query";
import { displayPath, type ItemId, PROGRAM, tokenPosition } from "@nexacore/semantics";
import { removeTree, ToolError } from "@nexacore/system";
import type { Compiler } from "../toolchain/compilers.ts";
import type { LibraryKind } from "../toolchain/profiles.ts";
import { runTool } from "../toolchain/tool-runner.ts";

export function libraryFileName(name: string, kind: LibraryKind): string {
  return `lib${name}.${kind === "static" ? "a" : "so"}`;
}

/** C has one name space, and a library that took a name of libc's would be called in its place. */
export async function checkExports(db: Database, library: string, linker: Compiler): Promise<void> {
  const exported = exportedFunctions(db, PROGRAM);
  if (exported.length === 0) {
    throw new ToolError("E0963", `\`${library}\` has no \`export fn\`, so C could call nothing`, [
      "write `export fn` for each function that C should see",
    ]);
  }
  const owners = new Map<string, string>();
  for (const name of Object.values(supportFunctions(library))) owners.set(name, "every library");
  for (const name of await definedBySystem(exported, linker)) owners.set(name, "the C library");
  for (const item of exported) {
    const owner = owners.get(item.name);
    if (owner) {
      throw new ToolError(
        "E0963",
        `\`${item.name}\` cannot be exported, as ${owner} has that name`,
        [`rename the function at ${placeOf(db, item)}`],
      );
    }
    owners.set(item.name, `the function at ${placeOf(db, item)}`);
  }
}

function placeOf(db: Database, item: ItemId): string {
  return `${displayPath(db, item.module)}:${tokenPosition(db, item, 0).line}`;
}

/** Links nothing but the system's libraries, and has the linker say where it meets each name. */
async function definedBySystem(items: readonly ItemId[], { command }: Compiler): Promise<string[]> {
  const folder = mkdtempSync(join(tmpdir(), "nexacore-"));
  const traces = items.map(({ name }) => `-Wl,-y,${name}`);
  const words = ["-shared", "-Wl,--no-as-needed", ...traces, "-lm", "-pthread", "-o", "empty.so"];
  try {
    const output = await runTool("look up the exported names", command, words, folder);
    return [...output.matchAll(/definition of (\w+)/g)].flatMap(([, name]) => name ?? []);
  } finally {
    removeTree(folder);
  }
}
