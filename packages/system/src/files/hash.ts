import { createHash } from "node:crypto";

export const HASH_LENGTH = 32;

/** 128 bits in hexadecimal. */
export function hashOf(content: string | Uint8Array): string {
  return createHash("sha256").update(content).digest("hex").slice(0, HASH_LENGTH);
}

/** A cache key for plain data. */
export function keyOf(...parts: readonly unknown[]): string {
  return hashOf(JSON.stringify(parts));
}
