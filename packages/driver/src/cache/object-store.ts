import { mkdirSync, mkdtempSync, readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { entriesOf, readIfPresent, removeTree } from "../files/disk.ts";
import { hashOf } from "../files/hash.ts";

/**
 * A folder of object files, each called `<key>-<checksum>.o`: the key says what it was made from,
 * and the checksum that it is whole. Use it under the folder's lock.
 */
export class ObjectStore {
  private readonly namesByKey = new Map<string, string>();

  constructor(readonly folder: string) {
    mkdirSync(folder, { recursive: true });
    for (const { name } of entriesOf(folder)) this.namesByKey.set(keyIn(name), name);
  }

  /** Forgets a damaged object, so that it is made again. */
  has(key: string): boolean {
    const name = this.namesByKey.get(key);
    if (name === undefined) return false;
    const bytes = readIfPresent(join(this.folder, name));
    if (bytes && name === nameFor(key, bytes)) return true;
    this.remove(key, name);
    return false;
  }

  pathOf(key: string): string {
    const name = this.namesByKey.get(key);
    if (name === undefined) throw new Error(`no object has the key ${key}`);
    return join(this.folder, name);
  }

  /** Takes in a file from a scratch folder. */
  add(key: string, file: string): void {
    const name = nameFor(key, readFileSync(file));
    renameSync(file, join(this.folder, name));
    this.namesByKey.set(key, name);
  }

  /** Each build has its own, because the C compilers of a killed one may still be writing. */
  createScratchFolder(): string {
    return mkdtempSync(join(this.folder, "scratch"));
  }

  /** Also clears away what killed builds left. */
  keepOnly(keys: ReadonlySet<string>): void {
    for (const [key, name] of this.namesByKey) if (!keys.has(key)) this.remove(key, name);
  }

  private remove(key: string, name: string): void {
    removeTree(join(this.folder, name));
    this.namesByKey.delete(key);
  }
}

function nameFor(key: string, bytes: Buffer): string {
  return `${key}-${hashOf(bytes).slice(0, 16)}.o`;
}

function keyIn(name: string): string {
  return name.replace(/-.*/, "");
}
