import { join } from "node:path";
import { prepareProjectCache, projectCacheFolder } from "@nexacore/project";
import { restoreSnapshot, type Snapshot, takeSnapshot } from "@nexacore/query";
import { COMPILER_BUILD, ignoringRefusal, readRecord, writeRecord } from "@nexacore/system";
import type { Statistics } from "./statistics.ts";
import type { Workspace } from "./workspace.ts";

/** Results unused for this many revisions are dropped, so deleted files do not linger for ever. */
const RETAINED_REVISIONS = 200;

/**
 * A workspace's graph on disk. Sources, the library and the options are inputs of the graph, so the
 * compiler's own build is all that its key must add.
 */
export class SavedGraph {
  private readonly file: string;
  private isOutdated = false;

  /** Restores the graph into a workspace that has not been asked anything yet. */
  constructor(
    private readonly workspace: Workspace,
    currentStatistics: () => Statistics | null,
  ) {
    this.file = join(projectCacheFolder(workspace.location), "graph");
    const snapshot = readRecord<Snapshot>(this.file, COMPILER_BUILD);
    if (snapshot) restoreSnapshot(workspace.db, snapshot);
    workspace.db.observer = {
      willExecute: (query) => {
        this.isOutdated = true;
        currentStatistics()?.willExecute(query);
      },
      didExecute: () => currentStatistics()?.didExecute(),
      didReuse: (query) => currentStatistics()?.didReuse(query),
    };
  }

  save(): void {
    const { db, location, manifests } = this.workspace;
    ignoringRefusal(() => prepareProjectCache(location));
    manifests.save();
    if (!this.isOutdated) return;
    if (db.revision > RETAINED_REVISIONS) db.sweep(RETAINED_REVISIONS);
    writeRecord(this.file, COMPILER_BUILD, takeSnapshot(db));
    this.isOutdated = false;
  }
}
