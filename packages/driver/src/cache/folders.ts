import { existsSync, mkdirSync, utimesSync } from "node:fs";
import { dirname, join } from "node:path";
import {
  canonicalPath,
  entriesOf,
  pathInside,
  removeTree,
  statIfPresent,
  writeAtomically,
} from "../files/disk.ts";
import { keyOf } from "../files/hash.ts";
import { userCacheFolder } from "../installation.ts";
import type { ProjectLocation } from "../project/locate.ts";

const UNUSED_LIFETIME_MILLISECONDS = 30 * 24 * 60 * 60 * 1000;

/** Where `build` puts binaries. */
export function targetFolder(location: ProjectLocation): string {
  return join(location.folder, "target");
}

/** Holds the files of git dependencies. */
export function checkoutsFolder(): string {
  return join(canonicalPath(userCacheFolder()), "git", "checkouts");
}

export function projectCacheFolder(location: ProjectLocation): string {
  return keepsOwnCache(location)
    ? join(targetFolder(location), ".cache")
    : join(userCacheFolder(), "files", keyOf(location.folder, location.file));
}

export function prepareProjectCache(location: ProjectLocation): void {
  if (!keepsOwnCache(location)) prepareSharedFolder(projectCacheFolder(location));
  else if (!existsSync(targetFolder(location))) {
    writeAtomically(join(targetFolder(location), ".gitignore"), "*\n");
  }
}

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
    if (now.getTime() - lastUse > UNUSED_LIFETIME_MILLISECONDS) removeTree(sibling);
  }
}

/** Running a script leaves nothing beside it, and opening a git dependency must not change it. */
function keepsOwnCache({ kind, folder }: ProjectLocation): boolean {
  return kind === "package" && pathInside(checkoutsFolder(), folder) === null;
}
