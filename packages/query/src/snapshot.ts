import type { Database } from "./database.ts";
import { type Argument, definitionNamed } from "./definition.ts";
import { ABSENT, Durability, type Memo, type Revision } from "./memo.ts";

/** The coarse graph as JSON data: inputs and persisted queries, and the edges between them. */
export interface Snapshot {
  readonly revision: Revision;
  readonly nodes: readonly SnapshotNode[];
}

type SnapshotNode = readonly [
  name: string,
  argument: Argument,
  fingerprint: string,
  changedAt: Revision,
  verifiedAt: Revision,
  dependencies: readonly number[] | null,
];

/** Saving a detail for every function would cost more than it spares. */
const MAX_DETAILS = 4;

/**
 * Queries that are not persisted vanish: whoever read one inherits its dependencies. Edges to what
 * is durable vanish too, and they are most of all: if a durable input changes, everything runs again.
 */
export function takeSnapshot(db: Database): Snapshot {
  const indices = new Map<Memo, number>();
  const indexOf = (memo: Memo): number => {
    if (!indices.has(memo)) indices.set(memo, indices.size);
    return indices.get(memo) ?? 0;
  };
  for (const memo of db.memos.filter(isSavedForItself)) indexOf(memo);
  const nodes: SnapshotNode[] = [];
  // The memos that edges lead to join the map while this runs.
  for (const memo of indices.keys()) {
    // Under a stale memo, other queries may have run again and now record other edges.
    const hasEdges = memo.dependencies !== null && (memo.isRestored || db.isCurrent(memo));
    const edges = hasEdges ? withFewDetails(nearestPersisted(db, memo)).map(indexOf) : null;
    const { definition, argument, changedAt, verifiedAt } = memo;
    nodes.push([definition.name, argument, fingerprintOf(db, memo), changedAt, verifiedAt, edges]);
  }
  return { revision: db.revision, nodes };
}

/** Fills a new database, whose durable inputs are provided. The snapshot must come from the same build. */
export function restoreSnapshot(db: Database, snapshot: Snapshot): void {
  // A query from code that this process never loads is left out, and its readers run again.
  const memos = snapshot.nodes.map(([name, argument]) => {
    const definition = definitionNamed(name);
    return definition && db.memos.findOrAdd(definition, argument);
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
  return memo.verifiedAt !== 0 && (memo.isInput || memo.definition.persistence !== null);
}

/** A detail, or a result of which only a hash is kept, is of use only as the end of an edge. */
function isSavedForItself(memo: Memo): boolean {
  if (!isPersisted(memo)) return false;
  return memo.isInput || (memo.definition.persistence?.storesValue === true && !isDetail(memo));
}

function isDetail(memo: Memo): boolean {
  return memo.definition.persistence?.isDetail === true;
}

function fingerprintOf(db: Database, memo: Memo): string {
  const { persistence } = memo.definition;
  memo.fingerprint ??=
    persistence && memo.value !== ABSENT
      ? persistence.fingerprint(memo.value)
      : db.inputFingerprint(memo);
  return memo.fingerprint;
}

function nearestPersisted(db: Database, root: Memo): Memo[] {
  const stamp = db.newStamp();
  const found: Memo[] = [];
  const visit = (memo: Memo): void => {
    for (const dependency of memo.dependencies ?? []) {
      if (dependency.stamp === stamp) continue;
      dependency.stamp = stamp;
      const isDurable = dependency.durability === Durability.durable && db.isCurrent(dependency);
      if (isDurable && dependency.changedAt <= root.verifiedAt) continue;
      if (isPersisted(dependency)) found.push(dependency);
      else visit(dependency);
    }
  };
  visit(root);
  return found;
}

/** A reader of many details of one result depends on that result instead. */
function withFewDetails(dependencies: Memo[]): Memo[] {
  const wholeOf = (memo: Memo): Memo | undefined =>
    isDetail(memo) ? memo.dependencies?.[0] : undefined;
  const counts = new Map<Memo, number>();
  for (const dependency of dependencies) {
    const whole = wholeOf(dependency);
    if (whole) counts.set(whole, (counts.get(whole) ?? 0) + 1);
  }
  if (counts.size === 0) return dependencies;
  const coarse = dependencies.map((dependency) => {
    const whole = wholeOf(dependency);
    return whole && (counts.get(whole) ?? 0) > MAX_DETAILS ? whole : dependency;
  });
  return [...new Set(coarse)];
}
