// A PostgreSQL in this process with a schema in it, resumed from the project's cache if it can be.

import { randomUUID } from "node:crypto";
import type { PGlite } from "@electric-sql/pglite";
import type { AppliedSchema, Description, SchemaScripts } from "@nexacore/sql";
import { applySchema, type CatalogRows, type Connection, Describer } from "@nexacore/sql/describe";
import { keyOf, readRecord, writeRecord } from "@nexacore/system";
import { pgliteProtocol } from "../pglite.ts";
import { emptyDatabase } from "../snapshots/empty-database.ts";
import { MemoryPostgres } from "../snapshots/memory-postgres.ts";
import { readSnapshot, writeSnapshot } from "../snapshots/snapshot-file.ts";

/** Where PostgreSQL is saved with the schema in it, so that the next process need not apply it. */
export interface SchemaCache {
  readonly path: string;
  readonly key: string;
}

export interface EmbeddedSession {
  readonly schema: AppliedSchema;
  describe(texts: readonly string[]): Promise<Description[]>;
}

interface Note {
  readonly schema: AppliedSchema;
  /** New each time that the schema is applied, since that may give its tables other oids. */
  readonly identity: string;
}

export async function openSession(
  scripts: SchemaScripts,
  cache: SchemaCache | null,
): Promise<EmbeddedSession> {
  const empty = await emptyDatabase();
  const key = keyOf(empty.note, cache?.key);
  const saved = cache && readSnapshot<Note>(cache.path, key, empty.layers);
  const postgres = await MemoryPostgres.resume(saved ?? empty);
  const connection = connectTo(postgres.pglite);
  const note = saved?.note ?? {
    schema: await applySchema(connection, scripts),
    identity: randomUUID(),
  };
  if (cache && !saved && note.schema.kind === "ready") {
    const capture = postgres.capture();
    if (capture) writeSnapshot(cache.path, key, capture, note);
  }
  // With the catalog's rows at hand no query is run, so V8 never compiles the planner or the executor.
  const rowsPath = cache && `${cache.path}.catalog`;
  const known = rowsPath === null ? null : readRecord<CatalogRows>(rowsPath, note.identity);
  const describer = new Describer(connection, known);
  return {
    schema: note.schema,
    async describe(texts): Promise<Description[]> {
      const descriptions = await describer.describeAll(texts);
      if (rowsPath !== null) writeRecord(rowsPath, note.identity, describer.catalogRows);
      return descriptions;
    },
  };
}

/** PGlite's `describeQuery` drops the notices, and with them the statement's tree. */
function connectTo(database: PGlite): Connection {
  const { serialize } = pgliteProtocol();
  const send = async (...parts: Uint8Array[]): ReturnType<Connection["run"]> => {
    const options = { throwOnError: false, syncToFs: false };
    return (await database.execProtocol(Buffer.concat(parts), options)).messages;
  };
  return {
    run: (sql) => send(serialize.query(sql)),
    prepare: (text) =>
      send(serialize.parse({ text }), serialize.describe({ type: "S" }), serialize.sync()),
  };
}
