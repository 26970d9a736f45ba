import { ignoringRefusal, readIfPresent, writeAtomically } from "../files/disk.ts";
import { HASH_LENGTH, hashOf, keyOf } from "../files/hash.ts";

// A record is a checksum and then JSON. The checksum covers the key too, so a damaged file and one
// from another compiler are alike a miss, and what passes is exactly what this code wrote.

export function readRecord<Value>(path: string, key: string): Value | null {
  const bytes = ignoringRefusal(() => readIfPresent(path));
  if (!bytes) return null;
  const json = bytes.subarray(HASH_LENGTH);
  const isIntact = bytes.toString("latin1", 0, HASH_LENGTH) === keyOf(key, hashOf(json));
  return isIntact ? (JSON.parse(json.toString()) as Value) : null;
}

/** A record only saves work, so a folder that cannot be written is no error. */
export function writeRecord(path: string, key: string, value: unknown): void {
  const json = JSON.stringify(value);
  ignoringRefusal(() => writeAtomically(path, keyOf(key, hashOf(json)) + json));
}
