// The program that `embedded-oracle.ts` starts. It applies one schema, and then describes statements.

import { setFlagsFromString } from "node:v8";
import type { SchemaScripts } from "@nexacore/sql";
import { type EmbeddedSession, openSession, type SchemaCache } from "./embedded-session.ts";

/** The first request is `apply`, and no other is. Replies come in the order of the requests. */
export type Request =
  | { readonly kind: "apply"; readonly scripts: SchemaScripts; readonly cache: SchemaCache | null }
  | { readonly kind: "describe"; readonly texts: readonly string[] };

export type Reply<Answer> = { readonly answer: Answer } | { readonly failure: string };

// Optimising PostgreSQL's WebAssembly takes longer than all the work that it is given here. The
// flags hold for a whole process, which is why this is no worker thread. On the command line, they
// would have V8 refuse the compiled code of Node's own modules.
setFlagsFromString("--no-wasm-tier-up");
setFlagsFromString("--no-wasm-dynamic-tiering");

let session: EmbeddedSession | null = null;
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
  return session.describe(request.texts);
}

function reply(message: Reply<unknown>): void {
  process.send?.(message);
}
