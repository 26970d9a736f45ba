import { copyFileSync, mkdtempSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { ENV_FILE, LOCK_FILE, MANIFEST_FILE } from "@nexacore/project";
import { removeTree, replaceAtomically, statIfPresent, UsageError } from "@nexacore/system";
import { relinkSymbols, symbolsFileOf } from "../link.ts";
import type { Profile } from "../toolchain/profiles.ts";
import { mapFileOf } from "./panic-map.ts";

/** Copies a binary, with its symbols and map, to a file or into a folder. Gives the copy's path. */
export async function exportBinary(
  binary: string,
  destination: string,
  profile: Profile,
): Promise<string> {
  const isFolder = destination.endsWith("/") || statIfPresent(destination)?.isDirectory();
  const path = resolve(isFolder ? join(destination, basename(binary)) : destination);
  if (path.endsWith(".nx") || [MANIFEST_FILE, LOCK_FILE, ENV_FILE].includes(basename(path))) {
    throw new UsageError(`\`${destination}\` is a name for source, not for a binary`);
  }
  // Renaming over a device such as /dev/null would replace the device itself.
  if (statIfPresent(path)?.isFile() === false) {
    writeFileSync(path, readFileSync(binary));
    return path;
  }
  if (profile.codegen.hidesPaths) copyAtomically(mapFileOf(binary), mapFileOf(path));
  if (profile.separatesSymbols) copyAtomically(symbolsFileOf(binary), symbolsFileOf(path));
  if (profile.separatesSymbols && basename(path) !== basename(binary))
    await copyRenamed(binary, path);
  else copyAtomically(binary, path);
  return path;
}

async function copyRenamed(binary: string, path: string): Promise<void> {
  const folder = mkdtempSync(join(dirname(path), ".draft"));
  const draft = join(folder, "binary");
  try {
    copyFileSync(binary, draft);
    await relinkSymbols(draft, symbolsFileOf(path));
    renameSync(draft, path);
  } finally {
    removeTree(folder);
  }
}

export function copyAtomically(from: string, to: string): void {
  if (from !== to) replaceAtomically(to, (temporary) => copyFileSync(from, temporary));
}
