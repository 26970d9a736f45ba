import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { UsageError } from "../errors.ts";
import { replaceAtomically, statIfPresent } from "../files/disk.ts";
import { ENV_FILE } from "../project/env-file.ts";
import { LOCK_FILE } from "../project/lock/lockfile.ts";
import { MANIFEST_FILE } from "../project/manifest.ts";
import { symbolsFileOf } from "./link.ts";

/** Copies a binary, with its symbols, to a file or into a folder. Gives the copy's path. */
export function exportBinary(binary: string, destination: string, withSymbols: boolean): string {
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
  if (withSymbols) copyAtomically(symbolsFileOf(binary), symbolsFileOf(path));
  copyAtomically(binary, path);
  return path;
}

function copyAtomically(from: string, to: string): void {
  if (from !== to) replaceAtomically(to, (temporary) => copyFileSync(from, temporary));
}
