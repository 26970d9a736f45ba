import { existsSync, rmdirSync } from "node:fs";
import { basename, join } from "node:path";
import { symbolsFileOf } from "../build/link.ts";
import { removeTree } from "../files/disk.ts";
import type { ProjectLocation } from "../project/locate.ts";
import { PROFILES } from "../toolchain/profiles.ts";
import { projectCacheFolder, targetFolder } from "./folders.ts";
import { ignoringRefusal } from "./records.ts";

/** Gives the paths that it removed. */
export function removeBuildProducts(location: ProjectLocation): string[] {
  const target = targetFolder(location);
  if (location.kind === "package") return removeExisting([target]);

  // A lone file does not own the `target/` beside it: other files, or other tools, write there too.
  const folders = PROFILES.map((profile) => join(target, profile.name));
  const binaries = folders.map((folder) => join(folder, basename(location.file, ".nx")));
  const products = [...binaries, ...binaries.map(symbolsFileOf), projectCacheFolder(location)];
  const removed = removeExisting(products);
  for (const folder of [...folders, target]) ignoringRefusal(() => rmdirSync(folder));
  return removed;
}

function removeExisting(paths: readonly string[]): string[] {
  const existing = paths.filter((path) => existsSync(path));
  for (const path of existing) removeTree(path);
  return existing;
}
