import {
  chmodSync,
  type Dirent,
  fstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import { systemErrorCode } from "../errors.ts";

const ABSENCE_CODES = new Set(["ENOENT", "ENOTDIR", "EISDIR", "ELOOP", "ENAMETOOLONG"]);

export function readIfPresent(path: string): Buffer | null {
  return unlessAbsent(() => readFileSync(path));
}

export function statIfPresent(path: string): Stats | null {
  return unlessAbsent(() => statSync(path, { throwIfNoEntry: false }) ?? null);
}

/** Of a path or a descriptor. Changes when the file is written or replaced, and is null when there is none. */
export function fileStamp(file: string | number): string | null {
  const options = { bigint: true, throwIfNoEntry: false } as const;
  const stats = ignoringRefusal(() =>
    typeof file === "number" ? fstatSync(file, options) : statSync(file, options),
  );
  return stats ? `${stats.ino}:${stats.size}:${stats.mtimeNs}:${stats.ctimeNs}` : null;
}

export function entriesOf(folder: string): Dirent[] {
  return unlessAbsent(() => readdirSync(folder, { withFileTypes: true })) ?? [];
}

/** Paths from `folder`, sorted. Follows links, and skips hidden names, which editors use. */
export function filesUnder(folder: string): string[] {
  const files: string[] = [];
  const visit = (real: string, prefix: string, ancestors: readonly string[]): void => {
    if (ancestors.includes(real)) return;
    for (const entry of entriesOf(real)) {
      if (entry.name.startsWith(".")) continue;
      const path = `${real}${sep}${entry.name}`;
      const isLink = entry.isSymbolicLink();
      const target = isLink ? statIfPresent(path) : entry;
      if (target?.isFile()) files.push(prefix + entry.name);
      else if (target?.isDirectory())
        visit(isLink ? canonicalPath(path) : path, `${prefix}${entry.name}/`, [...ancestors, real]);
    }
  };
  visit(canonicalPath(folder), "", []);
  return files.sort();
}

/** Absolute and free of links, as far as the path exists. */
export function canonicalPath(path: string): string {
  const absolute = resolve(path);
  return (
    unlessAbsent(() => realpathSync.native(absolute)) ??
    join(canonicalPath(dirname(absolute)), basename(absolute))
  );
}

/** The path from `folder` down to `path`, or null when `path` lies elsewhere. */
export function pathInside(folder: string, path: string): string | null {
  const inside = relative(folder, path);
  return inside === ".." || inside.startsWith(`..${sep}`) ? null : inside;
}

export function writeAtomically(path: string, content: string | Uint8Array): void {
  replaceAtomically(path, (temporary) => writeFileSync(temporary, content));
}

/** For a file of the user's: it keeps its permissions and its links, and a full disk leaves it whole. */
export function rewriteFile(path: string, content: string | Uint8Array): void {
  const { mode } = statSync(path);
  replaceAtomically(canonicalPath(path), (temporary) => {
    writeFileSync(temporary, content, { mode });
    // Creating a file takes away what the umask forbids.
    chmodSync(temporary, mode);
  });
}

/** Readers see the old file or the new one, and a running program keeps its old binary. */
export function replaceAtomically(path: string, write: (temporary: string) => void): void {
  mkdirSync(dirname(path), { recursive: true });
  const temporary = join(dirname(path), `.${Math.random().toString(36).slice(2)}.tmp`);
  try {
    write(temporary);
    renameSync(temporary, path);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  }
}

export function removeTree(path: string): void {
  rmSync(path, { recursive: true, force: true, maxRetries: 3 });
}

/** Null when a system call fails, with any `errno`. Other errors are thrown. */
export function ignoringRefusal<Value>(attempt: () => Value): Value | null {
  try {
    return attempt();
  } catch (error) {
    if (systemErrorCode(error) === null) throw error;
    return null;
  }
}

function unlessAbsent<Value>(attempt: () => Value): Value | null {
  try {
    return attempt();
  } catch (error) {
    if (ABSENCE_CODES.has(systemErrorCode(error) ?? "")) return null;
    throw error;
  }
}
