// The program that `embedded-oracle.ts` starts. It applies one schema, and then describes statements.

import type { PGlite } from "@electric-sql/pglite";
import type { SchemaScripts } from "@nexacore/sql";
import { applySchema, type Connection, Describer } from "@nexacore/sql/describe";
import { openPglite, pgliteProtocol } from "../embedded/pglite.ts";

export type Request =
  | { readonly kind: "apply"; readonly scripts: SchemaScripts }
  | { readonly kind: "describe"; readonly texts: readonly string[] };

export type Reply<Answer> = { readonly answer: Answer } | { readonly failure: string };

const session = openPglite(null).then((database) => {
  const connection = connectTo(database);
  return { connection, describer: new Describer(connection) };
});
session.catch(() => {});

process.on("disconnect", () => process.exit());
process.on("message", (request: Request) => {
  answer(request).then(
    (value) => reply({ answer: value }),
    (error: unknown) => reply({ failure: error instanceof Error ? error.message : String(error) }),
  );
});

async function answer(request: Request): Promise<unknown> {
  const { connection, describer } = await session;
  return request.kind === "apply"
    ? applySchema(connection, request.scripts)
    : describer.describeAll(request.texts);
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
