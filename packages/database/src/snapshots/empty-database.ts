// A PostgreSQL that has just started on a new database. It is made once, for the user's cache.

import { randomUUID } from "node:crypto";
import { join } from "node:path";
import {
  ignoringRefusal,
  keyOf,
  prepareSharedFolder,
  userCacheFolder,
  withLock,
} from "@nexacore/system";
import { allExtensions, EXTENSIONS, pgliteClass, pgliteIdentity } from "../pglite.ts";
import { MemoryPostgres } from "./memory-postgres.ts";
import { readSnapshot, type StoredSnapshot, writeSnapshot } from "./snapshot-file.ts";
import { layerInMemory } from "./storage.ts";

/** Its note is a name that no other `initdb` has had, for the keys of snapshots on top of it. */
export type EmptyDatabase = StoredSnapshot<string>;

/** Raise it when a change in this folder makes older snapshots unfit. */
const FORMAT = 1;

/** A file is copied when it is first written to, and every commit writes to the log. */
const INITDB_ARGUMENTS = ["--wal-segsize=1"];

const SETTINGS = [
  // Restoring has to look at every buffer, and the files behind them are in memory as well.
  "shared_buffers=16MB",
  // With so few buffers, the scan of a modest table would begin where the last one left off.
  "synchronize_seqscans=off",
];

/** Fills the buffers and PostgreSQL's caches of its catalogs, which the snapshot then keeps. */
const WARM_UP = `
  begin;
  create table parents (id bigint generated always as identity primary key, name text unique,
    at timestamptz not null default now(), count integer check (count >= 0), tags text[],
    token uuid, amount numeric, data jsonb, flag boolean);
  create table children (id serial primary key, parent bigint references parents);
  create index on children (parent);
  insert into parents (name) values ('a') on conflict (name) do update set count = 1 returning *;
  select count(*), to_regclass('parents'), pg_try_advisory_xact_lock(1)::text
    from parents left join children on parent = parents.id where name = 'a' order by 1 limit 1;
  rollback;
  checkpoint`;

export async function emptyDatabase(): Promise<EmptyDatabase> {
  const key = keyOf(FORMAT, pgliteIdentity(), EXTENSIONS, INITDB_ARGUMENTS, SETTINGS, WARM_UP);
  const folder = join(userCacheFolder(), "pglite", key);
  const path = join(folder, "empty");
  ignoringRefusal(() => prepareSharedFolder(folder));
  const read = (): EmptyDatabase | null => readSnapshot(path, key, []);
  return (
    read() ??
    withLock(
      folder,
      () => {},
      async () => read() ?? create(path, key),
    )
  );
}

async function create(path: string, key: string): Promise<EmptyDatabase> {
  const settings = SETTINGS.flatMap((setting) => ["-c", setting]);
  const postgres = await MemoryPostgres.boot({
    initDbStartParams: INITDB_ARGUMENTS,
    startParams: [...pgliteClass().defaultStartParams, ...settings],
    extensions: allExtensions(),
  });
  await postgres.pglite.exec(WARM_UP);
  const capture = postgres.capture();
  if (!capture) throw new Error("a new database has a file open that cannot be saved");
  const note = randomUUID();
  writeSnapshot(path, key, capture, note);
  const { state, parts } = capture;
  return readSnapshot(path, key, []) ?? { state, note, layers: [layerInMemory(parts)] };
}
