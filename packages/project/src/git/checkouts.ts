import { createHash } from "node:crypto";
import { mkdirSync, mkdtempSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import {
  entriesOf,
  fileStamp,
  keyOf,
  readRecord,
  removeTree,
  statIfPresent,
  ToolError,
  writeRecord,
} from "@nexacore/system";
import { checkoutsFolder } from "../folders.ts";
import { LOCK_FILE, type Pin } from "../lock/lockfile.ts";
import type { Tree } from "./tree.ts";

/**
 * The path ends in the package's name, so that gdb finds `money/src/lib.nx` from the parent folder.
 */
export function checkoutFolder({ name, commit, checksum }: Pin): string {
  return join(checkoutsFolder(), keyOf(commit, checksum), name);
}

/** The SHA-256 of one line a file, sorted by path: its own SHA-256, two spaces and its path. */
export function checksumOf(tree: Tree): string {
  const sha256 = (content: string | Buffer): string =>
    createHash("sha256").update(content).digest("hex");
  const sorted = [...tree].sort(([a], [b]) => Buffer.compare(Buffer.from(a), Buffer.from(b)));
  return `sha256:${sha256(sorted.map(([path, content]) => `${sha256(content)}  ${path}\n`).join(""))}`;
}

/** The folder appears whole or not at all. Its files are read-only, to warn off an editor. */
export function writeCheckout(pin: Pin, tree: Tree): void {
  const folder = checkoutFolder(pin);
  if (statIfPresent(folder)) return;
  mkdirSync(dirname(folder), { recursive: true });
  const temporary = mkdtempSync(join(dirname(folder), "."));
  try {
    for (const [path, content] of tree) {
      mkdirSync(dirname(join(temporary, "files", path)), { recursive: true });
      writeFileSync(join(temporary, "files", path), content, { mode: 0o444, flag: "wx" });
    }
    renameSync(join(temporary, "files"), folder);
  } catch (error) {
    // Another build may have written the same files meanwhile.
    if (!statIfPresent(folder)) throw error;
  } finally {
    removeTree(temporary);
  }
}

/** Throws unless the files on disk are the pinned ones. They are hashed again once any is touched. */
export function verifyCheckout(pin: Pin): void {
  const folder = checkoutFolder(pin);
  const paths = everyFileUnder(folder, "");
  const stamp = keyOf(paths.map((path) => [path, fileStamp(`${folder}/${path}`)]));
  const verifiedMarker = `${folder}.verified`;
  if (readRecord<string>(verifiedMarker, stamp) === pin.checksum) return;
  const checksum = checksumOf(
    new Map(paths.map((path) => [path, readFileSync(join(folder, path))])),
  );
  if (checksum !== pin.checksum) {
    throw changedChecksum(pin, "the cached copy", checksum, `delete ${folder} to get it back`);
  }
  writeRecord(verifiedMarker, stamp, checksum);
}

export function changedChecksum(
  pin: Pin,
  holder: string,
  actual: string,
  advice: string,
): ToolError {
  return new ToolError("E0954", `the checksum of \`${pin.name}\` has changed`, [
    `${LOCK_FILE} has ${pin.checksum}`,
    `${holder} has ${actual}`,
    advice,
  ]);
}

/** Hidden files count too, unlike in `filesUnder`. */
function everyFileUnder(folder: string, prefix: string): string[] {
  return entriesOf(`${folder}/${prefix}`).flatMap((entry) =>
    entry.isDirectory() ? everyFileUnder(folder, `${prefix}${entry.name}/`) : prefix + entry.name,
  );
}
