import { basename, dirname, join, resolve } from "node:path";
import { canonicalPath, entriesOf, pathInside, statIfPresent, UsageError } from "@nexacore/system";
import { MANIFEST_FILE } from "./manifest/manifest.ts";

/** What a path on the command line, or an open document, stands for. */
export type ProjectLocation =
  | { readonly kind: "file"; readonly folder: string; readonly file: string }
  | {
      readonly kind: "package";
      readonly folder: string;
      /** Set when one file of the package was named: its `main` and its tests are then meant. */
      readonly file: string | null;
    };

export const MODULE_FOLDERS: readonly string[] = ["src", "tests"];

/** For a path that the user typed, which must exist. */
export function locateProject(path = "."): ProjectLocation {
  const stats = statIfPresent(path);
  if (!stats) throw new UsageError(`there is no file or folder \`${path}\``, hintsForMissing(path));
  if (stats.isDirectory()) return locatePackage(canonicalPath(path));
  if (basename(path) === MANIFEST_FILE) return locatePackage(canonicalPath(dirname(path)));
  if (stats.isFile() && path.endsWith(".nx")) return locateFile(path);
  throw new UsageError(`\`${path}\` is neither a package's folder nor a \`.nx\` file`);
}

/** A source file, saved or not, is part of the package around it or else stands alone. */
export function locateFile(path: string): ProjectLocation {
  const parent = canonicalPath(dirname(resolve(path)));
  const folder = enclosingPackage(parent);
  const file = folder && pathInside(folder, join(parent, basename(path)));
  if (folder && file && MODULE_FOLDERS.some((top) => file.startsWith(`${top}/`))) {
    return { kind: "package", folder, file };
  }
  return { kind: "file", folder: parent, file: basename(path) };
}

function locatePackage(start: string): ProjectLocation {
  const folder = enclosingPackage(start);
  if (folder) return { kind: "package", folder, file: null };
  const lone = entriesOf(start).find((entry) => entry.name.endsWith(".nx"));
  throw new UsageError(`there is no ${MANIFEST_FILE} in \`${start}\` or any folder above it`, [
    `name a package's folder, or one file such as \`${lone?.name ?? "hello.nx"}\``,
  ]);
}

function enclosingPackage(folder: string): string | null {
  if (statIfPresent(join(folder, MANIFEST_FILE))?.isFile()) return folder;
  return dirname(folder) === folder ? null : enclosingPackage(dirname(folder));
}

function hintsForMissing(path: string): string[] {
  return statIfPresent(`${path}.nx`) ? [`did you mean \`${path}.nx\`?`] : [];
}
