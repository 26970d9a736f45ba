// A snapshot on disk is two files: its own layer, and a record with its state and what proves that layer.

import { createHash } from "node:crypto";
import { closeSync, fdatasyncSync, openSync, readFileSync, readSync, writeFileSync } from "node:fs";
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

export interface StoredSnapshot<Note> extends Snapshot {
  /** Whatever its author wants to know about it. */
  readonly note: Note;
}

interface Contents<Note> {
  readonly state: SavedState;
  readonly note: Note;
  readonly checksum: string;
  /** Of the layer's file, when it last had that checksum. */
  readonly stamp: string | null;
}

/**
 * Null unless both files are just as they were written under this key. The layer is read bit by bit
 * as it is needed, so its checksum is compared only if its stamp has changed, as after a copy.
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
  const stamp = fileStamp(file);
  if (
    contents &&
    (contents.stamp === stamp ||
      contents.checksum === ignoringRefusal(() => checksumOf([readFileSync(file)])))
  ) {
    if (contents.stamp !== stamp) writeRecord(recordPath(path), key, { ...contents, stamp });
    return {
      state: contents.state,
      note: contents.note,
      layers: [...below, layerInFile(file, path)],
    };
  }
  closeSync(file);
  return null;
}

/** A snapshot only saves work, so a folder that cannot be written is no error. */
export function writeSnapshot<Note>(path: string, key: string, capture: Capture, note: Note): void {
  let file = null as number | null;
  ignoringRefusal(() => {
    removeUnfinished(dirname(path));
    replaceAtomically(path, (temporary) => {
      file = openSync(temporary, "w");
      for (const part of capture.parts) writeFileSync(file, part);
      // After a power cut, the record must not vouch for bytes that never reached the disk.
      fdatasyncSync(file);
    });
    const contents: Contents<Note> = {
      state: capture.state,
      note,
      checksum: checksumOf(capture.parts),
      stamp: fileStamp(file ?? path),
    };
    writeRecord(recordPath(path), key, contents);
  });
  if (file !== null) closeSync(file);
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

function checksumOf(parts: readonly Uint8Array[]): string {
  const hash = createHash("sha1");
  for (const part of parts) hash.update(part);
  return hash.digest("hex");
}

function recordPath(path: string): string {
  return `${path}.state`;
}
