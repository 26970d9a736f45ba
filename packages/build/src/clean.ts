import { existsSync, rmdirSync } from "node:fs";
import { basename, join } from "node:path";
import type { ProjectLocation } from "@nexacore/project";
import { projectCacheFolder, targetFolder } from "@nexacore/project";
import { ignoringRefusal, removeTree, statIfPresent } from "@nexacore/system";
import { symbolsFileOf } from "./link.ts";
import { libraryFileName } from "./native/library.ts";
import { bundleFolderOf } from "./ship/bundle.ts";
import { mapFileOf } from "./ship/panic-map.ts";
import { LIBRARY_KINDS, PROFILES } from "./toolchain/profiles.ts";

/** Gives the paths that it removed. */
export function removeBuildProducts(location: ProjectLocation): string[] {
  const target = targetFolder(location);
  if (location.kind === "package") return removeExisting([target]);

  // A lone file does not own the `target/` beside it: other files, or other tools, write there too.
  const folders = PROFILES.map((profile) => join(target, profile.name));
  const name = basename(location.file, ".nx");
  const names = [name, ...LIBRARY_KINDS.map((kind) => libraryFileName(name, kind))];
  const files = names.flatMap((each) => [each, symbolsFileOf(each), mapFileOf(each)]);
  const inFolders = (file: string): string[] => folders.map((folder) => join(folder, file));
  const products = [
    ...[...files, `${name}.h`].flatMap(inFolders).filter((path) => statIfPresent(path)?.isFile()),
    ...inFolders(bundleFolderOf(name)),
    projectCacheFolder(location),
  ];
  const removed = removeExisting(products);
  for (const folder of [...folders, target]) ignoringRefusal(() => rmdirSync(folder));
  return removed;
}

function removeExisting(paths: readonly string[]): string[] {
  const existing = paths.filter((path) => existsSync(path));
  for (const path of existing) removeTree(path);
  return existing;
}
