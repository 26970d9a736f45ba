/** Which project a document belongs to, and which packages a folder holds. */

import { basename, dirname, join } from "node:path";
import { locateFile, MANIFEST_FILE, type ProjectLocation } from "@nexacore/project";
import {
  canonicalPath,
  entriesOf,
  isOwnTest,
  LIBRARY_FOLDER,
  pathInside,
  systemErrorCode,
} from "@nexacore/system";
import { pathOfUri, virtualPath } from "./uris.ts";

export interface DocumentLocation {
  /** As the compiler knows it. */
  readonly path: string;
  readonly project: ProjectLocation;
}

/** The project for the standard library's own files: an empty one, as every project has them. */
const LIBRARY_PROJECT: ProjectLocation = loneFile(virtualPath("standard library"));

/** The editor may have been opened on a home folder, so the search for packages has limits. */
const MAX_DEPTH = 4;
const MAX_FOLDERS = 2000;
const MAX_PACKAGES = 32;
const SKIPPED_FOLDERS = new Set(["node_modules", "target"]);

export function locateDocument(uri: string): DocumentLocation {
  const spelt = pathOfUri(uri);
  if (spelt !== null && basename(spelt) === MANIFEST_FILE) {
    const folder = canonicalPath(dirname(spelt));
    return { path: join(folder, MANIFEST_FILE), project: packageIn(folder) };
  }
  if (!spelt?.endsWith(".nx")) {
    const path = virtualPath(uri);
    return { path, project: loneFile(path) };
  }
  // A package knows a linked file by the link's name. Any other link is only a way to its target.
  const direct = locateFile(spelt);
  const real = canonicalPath(spelt);
  const found = direct.kind === "package" || !real.endsWith(".nx") ? direct : locateFile(real);
  const path = join(found.folder, found.file ?? "");
  const inLibrary = pathInside(LIBRARY_FOLDER, path);
  if (inLibrary !== null && !isOwnTest(inLibrary)) return { path, project: LIBRARY_PROJECT };
  return { path, project: found.kind === "package" ? packageIn(found.folder) : found };
}

export function locationKey({ folder, file }: ProjectLocation): string {
  return join(folder, file ?? "");
}

/** Nearest first. */
export function packagesUnder(root: string): ProjectLocation[] {
  const packages: ProjectLocation[] = [];
  const folders = [{ folder: root, depth: 0 }];
  for (const { folder, depth } of folders) {
    for (const entry of readableEntriesOf(folder)) {
      if (entry.name === MANIFEST_FILE) packages.push(packageIn(folder));
      const isSkipped = entry.name.startsWith(".") || SKIPPED_FOLDERS.has(entry.name);
      if (entry.isDirectory() && !isSkipped && depth < MAX_DEPTH && folders.length < MAX_FOLDERS) {
        folders.push({ folder: join(folder, entry.name), depth: depth + 1 });
      }
    }
  }
  return packages.slice(0, MAX_PACKAGES);
}

function readableEntriesOf(folder: string): ReturnType<typeof entriesOf> {
  try {
    return entriesOf(folder);
  } catch (error) {
    if (systemErrorCode(error) === null) throw error;
    return [];
  }
}

function packageIn(folder: string): ProjectLocation {
  return { kind: "package", folder, file: null };
}

function loneFile(path: string): ProjectLocation {
  return { kind: "file", folder: dirname(path), file: basename(path) };
}
