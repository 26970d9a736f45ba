import { existsSync } from "node:fs";
import { join } from "node:path";
import {
  canonicalPath,
  keyOf,
  pathInside,
  prepareSharedFolder,
  userCacheFolder,
  writeAtomically,
} from "@nexacore/system";
import type { ProjectLocation } from "./locate.ts";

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

/** Running a script leaves nothing beside it, and opening a git dependency must not change it. */
function keepsOwnCache({ kind, folder }: ProjectLocation): boolean {
  return kind === "package" && pathInside(checkoutsFolder(), folder) === null;
}
