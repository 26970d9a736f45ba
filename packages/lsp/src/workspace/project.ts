import { basename } from "node:path";
import { MANIFEST_FILE } from "@nexacore/project";
import type { Database } from "@nexacore/query";
import {
  isStandard,
  type ModuleId,
  PROGRAM,
  programModules,
  rootModules,
} from "@nexacore/semantics";
import { Watcher } from "@nexacore/tools";
import type { Workspace } from "@nexacore/workspace";
import { isVirtualPath } from "./uris.ts";

/** Results that this many edits have not needed are forgotten. */
const RETAINED_REVISIONS = 256;
/** After this many edits, garbage is collected even though checking has never caught up. */
const OVERDUE_REVISIONS = 4 * RETAINED_REVISIONS;

/** A package or a lone file that the editor has open, with its graph. */
export class Project {
  private readonly stop = new AbortController();
  private sweptAt = 0;

  constructor(readonly workspace: Workspace) {
    workspace.sql.staysWarm = true;
  }

  get db(): Database {
    return this.workspace.db;
  }

  /** Tells whether the file is one that this project may read. */
  async setText(path: string, text: string | null): Promise<boolean> {
    const { workspace } = this;
    const matters = workspace.moduleAt(path) !== null || basename(path) === MANIFEST_FILE;
    if (matters) await workspace.setOverlay(path, text);
    // The text is kept anyway: an edit to the manifest may yet make the file part of a dependency.
    else workspace.files.setOverlay(path, text);
    return matters;
  }

  /** The file's module, if the program or the standard library has it. */
  usedModuleAt(path: string): ModuleId | null {
    const module = this.workspace.moduleAt(path);
    if (module === null || isStandard(module)) return module;
    return programModules(this.db, PROGRAM).includes(module) ? module : null;
  }

  ownsFile(path: string): boolean {
    const module = this.workspace.moduleAt(path);
    return module !== null && rootModules(this.db, PROGRAM).includes(module);
  }

  /** Follows the disk until the project closes. Not every editor reports changes to files. */
  async watch(onChange: () => void): Promise<void> {
    if (isVirtualPath(this.workspace.location.folder)) return;
    const watcher = new Watcher(this.workspace, this.stop.signal);
    try {
      while (await watcher.nextChange()) onChange();
    } finally {
      await watcher.close();
    }
  }

  /** Best done once every module is checked, since all that is still wanted is then marked as used. */
  collectGarbage(isFullyChecked: boolean): void {
    const sweepInterval = isFullyChecked ? RETAINED_REVISIONS : OVERDUE_REVISIONS;
    if (this.db.revision - this.sweptAt < sweepInterval) return;
    this.db.sweep(isFullyChecked ? RETAINED_REVISIONS : sweepInterval / 2);
    this.sweptAt = this.db.revision;
  }

  close(): void {
    this.stop.abort();
    this.workspace.sql.close();
  }
}
