import type { Database } from "./database.ts";
import { definitionNamed } from "./definition.ts";
import { ABSENT, Durability, type Memo, type Revision } from "./memo.ts";

/** The coarse graph as JSON data: inputs and persisted queries, and the edges between them. */
export interface Snapshot {
  readonly revision: Revision;
  readonly nodes: readonly SnapshotNode[];
}

type SnapshotNode = readonly [
  name: string,
  key: string,
  fingerprint: string,
  changedAt: Revision,
  verifiedAt: Revision,
  dependencies: readonly number[] | null,
];

/**
 * Queries that are not persisted vanish: whoever read one inherits its dependencies. Edges to what
 * is durable vanish too, and they are most of all: if a durable input changes, everything runs again.
 */
export function takeSnapshot(db: Database): Snapshot {
  const saved = new Map<Memo, number>();
  for (const memo of db.memos.filter(isPersisted)) {
    if (memo.verifiedAt !== 0) saved.set(memo, saved.size);
  }
  const nodes = [...saved.keys()].map((memo): SnapshotNode => {
    // Under a stale memo, other queries may have run again and now record other edges.
    const hasEdges = memo.dependencies !== null && (memo.isRestored || db.isCurrent(memo));
    const edges = hasEdges ? nearestSaved(db, memo, saved) : null;
    const { definition, key, changedAt, verifiedAt } = memo;
    return [definition.name, key, fingerprintOf(db, memo), changedAt, verifiedAt, edges];
  });
  return { revision: db.revision, nodes };
}

/** Fills a new database, whose durable inputs are provided. The snapshot must come from the same build. */
export function restoreSnapshot(db: Database, snapshot: Snapshot): void {
  // A query from code that this process never loads is left out, and its readers run again.
  const memos = snapshot.nodes.map(([name, key]) => {
    const definition = definitionNamed(name);
    return definition && db.memos.findOrAdd(definition, key);
  });
  snapshot.nodes.forEach(([, , fingerprint, changedAt, verifiedAt, edges], index) => {
    const memo = memos[index];
    if (!memo) return;
    const dependencies = edges?.map((edge) => memos[edge]);
    memo.dependencies = dependencies?.every((each) => each !== undefined) ? dependencies : null;
    memo.fingerprint = fingerprint;
    memo.changedAt = changedAt;
    memo.verifiedAt = verifiedAt;
    memo.isRestored = true;
  });
  db.resumeAfter(snapshot.revision);
}

function isPersisted(memo: Memo): boolean {
  return memo.isInput || memo.definition.persistence !== null;
}

function fingerprintOf(db: Database, memo: Memo): string {
  const { persistence } = memo.definition;
  memo.fingerprint ??=
    persistence && memo.value !== ABSENT
      ? persistence.fingerprint(memo.value)
      : db.inputFingerprint(memo);
  return memo.fingerprint;
}

function nearestSaved(db: Database, root: Memo, saved: ReadonlyMap<Memo, number>): number[] {
  const stamp = db.newStamp();
  const found: number[] = [];
  const visit = (memo: Memo): void => {
    for (const dependency of memo.dependencies ?? []) {
      if (dependency.stamp === stamp) continue;
      dependency.stamp = stamp;
      const isDurable = dependency.durability === Durability.durable && db.isCurrent(dependency);
      if (isDurable && dependency.changedAt <= root.verifiedAt) continue;
      const index = isPersisted(dependency) ? saved.get(dependency) : undefined;
      if (index === undefined) visit(dependency);
      else found.push(index);
    }
  };
  visit(root);
  return found;
}
