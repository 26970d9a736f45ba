import { mkdirSync, utimesSync } from "node:fs";
import { dirname, join } from "node:path";
import { entriesOf, removeTree, statIfPresent } from "../files/disk.ts";

const UNUSED_LIFETIME_MILLISECONDS = 30 * 24 * 60 * 60 * 1000;

/** Marks a folder of the user's cache as used. A new one first evicts its long-unused siblings. */
export function prepareSharedFolder(folder: string): void {
  const now = new Date();
  if (mkdirSync(folder, { recursive: true }) === undefined) {
    utimesSync(folder, now, now);
    return;
  }
  for (const { name } of entriesOf(dirname(folder))) {
    const sibling = join(dirname(folder), name);
    const lastUse = statIfPresent(sibling)?.mtimeMs ?? now.getTime();
    if (isLongAgo(lastUse)) removeTree(sibling);
  }
}

export function isLongAgo(time: number): boolean {
  return Date.now() - time > UNUSED_LIFETIME_MILLISECONDS;
}
