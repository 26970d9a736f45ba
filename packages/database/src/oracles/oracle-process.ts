// The program that `embedded-oracle.ts` starts. It applies one schema, and then describes statements.

import { setFlagsFromString } from "node:v8";
import type { PGlite } from "@electric-sql/pglite";
import type { AppliedSchema, SchemaScripts } from "@nexacore/sql";
import { applySchema, type Connection, Describer } from "@nexacore/sql/describe";
import { keyOf } from "@nexacore/system";
import { pgliteProtocol } from "../pglite.ts";
import { emptyDatabase } from "../snapshots/empty-database.ts";
import { MemoryPostgres } from "../snapshots/memory-postgres.ts";
import { readSnapshot, writeSnapshot } from "../snapshots/snapshot-file.ts";

/** The first request is `apply`, and no other is. Replies come in the order of the requests. */
export type Request =
  | { readonly kind: "apply"; readonly scripts: SchemaScripts; readonly cache: SchemaCache | null }
  | { readonly kind: "describe"; readonly texts: readonly string[] };

export type Reply<Answer> = { readonly answer: Answer } | { readonly failure: string };

/** Where PostgreSQL is saved with the schema in it, so that the next process need not apply it. */
export interface SchemaCache {
  readonly path: string;
  readonly key: string;
}

interface Session {
  readonly schema: AppliedSchema;
  readonly describer: Describer;
}

// Optimising PostgreSQL's WebAssembly takes longer than all the work that it is given here. The
// flags hold for a whole process, which is why this is no worker thread. On the command line, they
// would have V8 refuse the compiled code of Node's own modules.
setFlagsFromString("--no-wasm-tier-up");
setFlagsFromString("--no-wasm-dynamic-tiering");

let session: Session | null = null;
let lastReply: Promise<unknown> = Promise.resolve();

process.on("disconnect", () => process.exit());
process.on("message", (request: Request) => {
  lastReply = lastReply
    .then(() => answer(request))
    .then(
      (value) => reply({ answer: value }),
      (error: unknown) =>
        reply({ failure: error instanceof Error ? error.message : String(error) }),
    );
});

async function answer(request: Request): Promise<unknown> {
  if (request.kind === "apply") {
    session = await openSession(request.scripts, request.cache);
    return session.schema;
  }
  if (session?.schema.kind !== "ready") throw new Error("the schema could not be applied");
  return session.describer.describeAll(request.texts);
}

async function openSession(scripts: SchemaScripts, cache: SchemaCache | null): Promise<Session> {
  const empty = await emptyDatabase();
  const key = keyOf(empty.note, cache?.key);
  const saved = cache && readSnapshot<AppliedSchema>(cache.path, key, empty.layers);
  const postgres = await MemoryPostgres.resume(saved ?? empty);
  const connection = connectTo(postgres.pglite);
  const schema = saved?.note ?? (await applySchema(connection, scripts));
  if (cache && !saved && schema.kind === "ready") {
    const capture = postgres.capture();
    if (capture) writeSnapshot(cache.path, key, capture, schema);
  }
  return { schema, describer: new Describer(connection) };
}

function reply(message: Reply<unknown>): void {
  process.send?.(message);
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
