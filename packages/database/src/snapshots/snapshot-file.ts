// A snapshot on disk is two files: its own layer, and a record with its state and what proves that layer.

import { createHash } from "node:crypto";
import { closeSync, fdatasync, openSync, readSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import {
  entriesOf,
  fileStamp,
  ignoringRefusal,
  readRecord,
  removeTree,
  replaceAtomically,
  writeRecord,
} from "@nexacore/system";
import type { Capture, SavedState, Snapshot } from "./memory-postgres.ts";
import type { Layer } from "./storage.ts";

const CHUNK_BYTES = 1 << 20;

export interface StoredSnapshot<Note> extends Snapshot {
  /** Whatever its author wants to know about it. */
  readonly note: Note;
}

interface Contents<Note> {
  readonly state: SavedState;
  readonly note: Note;
  readonly checksum: string;
  /** Of the layer's file, when it was last found to have that checksum. */
  readonly stamp: string | null;
}

/**
 * Null unless both files are just as they were written under this key. The layer is read bit by bit
 * as it is needed, so its checksum is compared only once for each stamp that the file has.
 */
export function readSnapshot<Note>(
  path: string,
  key: string,
  below: readonly Layer[],
): StoredSnapshot<Note> | null {
  // While it is open, another process may replace or delete the file without harm.
  const file = ignoringRefusal(() => openSync(path, "r"));
  if (file === null) return null;
  const contents = readRecord<Contents<Note>>(recordPath(path), key);
  if (contents && ignoringRefusal(() => isIntact(file, path, key, contents))) {
    const { state, note } = contents;
    return { state, note, layers: [...below, layerInFile(file, path)] };
  }
  closeSync(file);
  return null;
}

function isIntact(file: number, path: string, key: string, contents: Contents<unknown>): boolean {
  const stamp = fileStamp(file);
  if (stamp !== null && contents.stamp === stamp) return true;
  if (contents.checksum !== checksumOf(chunksOf(file))) return false;
  // After a power cut, the stamp must not vouch for bytes that never reached the disk.
  fdatasync(file, (error) => {
    if (!error) writeRecord(recordPath(path), key, { ...contents, stamp });
  });
  return true;
}

/** A snapshot only saves work, so a folder that cannot be written is no error. */
export function writeSnapshot<Note>(path: string, key: string, capture: Capture, note: Note): void {
  const { state, parts } = capture;
  ignoringRefusal(() => {
    removeUnfinished(dirname(path));
    replaceAtomically(path, (temporary) => {
      const file = openSync(temporary, "w");
      try {
        for (const part of parts) writeFileSync(file, part);
      } finally {
        closeSync(file);
      }
    });
    const contents: Contents<Note> = { state, note, checksum: checksumOf(parts), stamp: null };
    writeRecord(recordPath(path), key, contents);
  });
}

/** A writer that is killed leaves tens of megabytes. One that is still at work only fails to save. */
function removeUnfinished(folder: string): void {
  for (const { name } of entriesOf(folder))
    if (name.endsWith(".tmp")) removeTree(join(folder, name));
}

function layerInFile(file: number, path: string): Layer {
  return (offset, target) => {
    for (let done = 0; done < target.length; ) {
      const count = readSync(file, target, done, target.length - done, offset + done);
      if (count === 0) throw new Error(`${path} was cut short while it was in use`);
      done += count;
    }
  };
}

/** Each is valid until the next is asked for. */
function* chunksOf(file: number): Iterable<Uint8Array> {
  const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
  for (let offset = 0; ; ) {
    const count = readSync(file, chunk, 0, chunk.length, offset);
    if (count === 0) return;
    yield chunk.subarray(0, count);
    offset += count;
  }
}

function checksumOf(parts: Iterable<Uint8Array>): string {
  const hash = createHash("sha1");
  for (const part of parts) hash.update(part);
  return hash.digest("hex");
}

function recordPath(path: string): string {
  return `${path}.state`;
}
