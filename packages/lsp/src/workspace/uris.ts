import { basename, dirname, join, sep } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { canonicalPath } from "@nexacore/system";

/**
 * The compiler knows a file by its canonical path, and an editor by whatever URI it opened. A reply
 * must use the editor's spelling, or it would open the same file a second time.
 */
export class UriSpellings {
  /** By canonical path. */
  private readonly folders = new Map<string, string>();

  /** Notes how the editor spells this folder, and those above it. */
  learnFolder(uri: string): void {
    let folder = uri.replace(/\/$/, "");
    while (/^file:\/\/[^/]*\/./.test(folder)) {
      const path = pathOfUri(folder);
      if (path !== null) this.folders.set(canonicalPath(path), folder);
      folder = parentUri(folder);
    }
  }

  learnFile(uri: string): void {
    this.learnFolder(parentUri(uri));
  }

  /** For a file that the editor has not opened: spelt like the nearest folder that it has named. */
  uriOf(path: string): string {
    const folder = dirname(path);
    if (folder === path) return pathToFileURL(path).href.replace(/\/$/, "");
    return `${this.folders.get(folder) ?? this.uriOf(folder)}/${encodeURIComponent(basename(path))}`;
  }
}

/** Null for anything but a well-formed URI of a local file. */
export function pathOfUri(uri: string): string | null {
  try {
    const path = fileURLToPath(uri);
    return path.includes("\0") ? null : path;
  } catch {
    return null;
  }
}

/** A path for a buffer with no file, in a folder that cannot exist, so it imports no other file. */
export function virtualPath(name: string): string {
  return join(VIRTUAL_FOLDER, encodeURIComponent(name), "untitled.nx");
}

export function isVirtualPath(path: string): boolean {
  return path.startsWith(VIRTUAL_FOLDER + sep);
}

/** `/dev/null` is not a folder, so no real file has a path under this one. */
const VIRTUAL_FOLDER = "/dev/null/nexacore";

function parentUri(uri: string): string {
  return uri.slice(0, Math.max(0, uri.lastIndexOf("/")));
}
