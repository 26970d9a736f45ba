/**
 * What is known of the standard library's code, for all of a user's projects: what each definition
 * calls, and the hash of each unit that has been made of them. With that, a build finds the
 * library's objects without checking or lowering any of it.
 */
import { dirname, join } from "node:path";
import {
  codegenOptions,
  type Definition,
  emitDefinitions,
  homeOf,
  referencesOf,
  restoreDefinition,
  type StoredDefinition,
  storeDefinition,
  type UnitId,
} from "@nexacore/codegen";
import type { Database } from "@nexacore/query";
import { PROGRAM } from "@nexacore/semantics";
import {
  COMPILER_BUILD,
  hashOf,
  ignoringRefusal,
  keyOf,
  prepareSharedFolder,
  readRecord,
  userCacheFolder,
  writeRecord,
} from "@nexacore/system";
import type { Workspace } from "@nexacore/workspace";
import { type DefinitionId, idOf } from "./unit-queries.ts";

export interface LibraryEntry {
  readonly group: string;
  /** The library's definitions that it calls. */
  readonly calls: readonly DefinitionId[];
  /** The linked modules that it calls. */
  readonly units: readonly UnitId[];
  readonly components: readonly string[];
  /** A `StoredDefinition`, left as text since few are ever needed. */
  readonly stored: string;
}

interface Contents {
  /** An entry comes with the entries of all that it calls. */
  readonly entries: Record<DefinitionId, LibraryEntry>;
  /** By a hash of the unit's definitions. */
  readonly codeHashes: Record<string, string>;
}

export class LibraryIndex {
  private loaded: Contents | null = null;
  private hasGrown = false;

  /** For the workspace's library and options, in the user's cache. */
  static shared(workspace: Workspace): LibraryIndex {
    const { db } = workspace;
    return new LibraryIndex(
      db,
      keyOf(COMPILER_BUILD, workspace.libraryHash(), codegenOptions(db, PROGRAM)),
    );
  }

  /** `key` covers all that the library's C depends on. Without one, it lives in memory alone. */
  constructor(
    private readonly db: Database,
    readonly key: string | null,
  ) {}

  entry(id: DefinitionId): LibraryEntry | undefined {
    return this.contents.entries[id];
  }

  /** Lowers whatever is new among the definitions and all that they call. */
  learn(definitions: readonly Definition[]): void {
    const { db } = this;
    const pending = new Map(definitions.map((each) => [idOf(each), each]));
    const learnt: Contents["entries"] = {};
    for (const [id, definition] of pending) {
      const home = homeOf(db, definition);
      if (home.kind !== "library") throw new Error(`the library calls ${definition.key}`);
      if (this.entry(id)) continue;
      const { externals, components } = referencesOf(db, definition);
      const calls: DefinitionId[] = [];
      const units: UnitId[] = [];
      for (const callee of externals) {
        const calleeHome = homeOf(db, callee);
        if (calleeHome.kind === "declared") units.push(calleeHome.unit);
        else {
          calls.push(idOf(callee));
          pending.set(idOf(callee), callee);
        }
      }
      const stored = JSON.stringify(storeDefinition(definition));
      learnt[id] = { group: home.group, calls, units, components, stored };
      this.hasGrown = true;
    }
    Object.assign(this.contents.entries, learnt);
  }

  codeHashOf(ids: readonly DefinitionId[]): string {
    const { codeHashes } = this.contents;
    const key = hashOf(ids.join());
    this.hasGrown ||= !(key in codeHashes);
    codeHashes[key] ??= hashOf(this.codeOf(ids));
    return codeHashes[key];
  }

  codeOf(ids: readonly DefinitionId[]): string {
    const definitions = ids.map((id) => {
      const stored: StoredDefinition = JSON.parse(this.entry(id)?.stored ?? "");
      return restoreDefinition(this.db, stored);
    });
    return emitDefinitions(this.db, definitions).code;
  }

  /** Adds to what other builds have saved meanwhile. Losing a race with one loses only work. */
  save(): void {
    if (this.key === null || !this.hasGrown) return;
    const [theirs, ours] = [this.read(), this.contents];
    writeRecord(fileOf(this.key), this.key, {
      entries: { ...theirs.entries, ...ours.entries },
      codeHashes: { ...theirs.codeHashes, ...ours.codeHashes },
    } satisfies Contents);
    this.hasGrown = false;
  }

  private get contents(): Contents {
    this.loaded ??= this.read();
    return this.loaded;
  }

  private read(): Contents {
    const { key } = this;
    if (key !== null) ignoringRefusal(() => prepareSharedFolder(dirname(fileOf(key))));
    return (key && readRecord<Contents>(fileOf(key), key)) || { entries: {}, codeHashes: {} };
  }
}

function fileOf(key: string): string {
  return join(userCacheFolder(), "library-indexes", key, "index");
}
