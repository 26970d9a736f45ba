import { mkdirSync, mkdtempSync, renameSync, statSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { entriesOf, removeTree, statIfPresent } from "../files/disk.ts";
import { isLongAgo } from "./shared-folders.ts";

/** Objects are dated at this second, so that any later write shows without reading them. */
const SEAL_SECONDS = 1_000_000_000;

/**
 * A folder of object files, each called `<key>-<size>.o`, where the key is a hash of all that it
 * was made from. Change it only under the folder's lock.
 */
export class ObjectStore {
  private readonly namesByKey = new Map<string, string>();

  constructor(readonly folder: string) {
    mkdirSync(folder, { recursive: true });
    for (const { name } of entriesOf(folder)) this.namesByKey.set(name.replace(/-.*/, ""), name);
  }

  /** False for an object that was cut short or written to, so that it is made again. */
  has(key: string): boolean {
    const name = this.namesByKey.get(key);
    if (name === undefined) return false;
    const stats = statIfPresent(join(this.folder, name));
    return stats?.mtimeMs === SEAL_SECONDS * 1000 && name === nameFor(key, stats.size);
  }

  nameOf(key: string): string {
    const name = this.namesByKey.get(key);
    if (name === undefined) throw new Error(`no object has the key ${key}`);
    return name;
  }

  /** Takes in a file from a scratch folder. */
  add(key: string, file: string): void {
    const name = nameFor(key, statSync(file).size);
    utimesSync(file, new Date(), SEAL_SECONDS);
    renameSync(file, join(this.folder, name));
    const damaged = this.namesByKey.get(key);
    if (damaged !== undefined && damaged !== name) this.remove(key, damaged);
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

  /** For a store that many projects share: `keepOnly`, but what has been read lately stays too. */
  removeUnused(keys: ReadonlySet<string>): void {
    const isRecent = ([, name]: [string, string]): boolean =>
      name.endsWith(".o") && !isLongAgo(statIfPresent(join(this.folder, name))?.atimeMs ?? 0);
    const recent = [...this.namesByKey].filter(isRecent).map(([key]) => key);
    this.keepOnly(new Set([...keys, ...recent]));
  }

  private remove(key: string, name: string): void {
    removeTree(join(this.folder, name));
    this.namesByKey.delete(key);
  }
}

function nameFor(key: string, size: number): string {
  return `${key}-${size}.o`;
}
