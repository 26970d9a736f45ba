// The thread that holds PGlite and serves it on loopback. It is bundled by itself.

import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { parentPort, workerData } from "node:worker_threads";
import type { PGlite } from "@electric-sql/pglite";
import { Client } from "./client.ts";
import { openPglite } from "./pglite.ts";
import { SessionQueue } from "./session-queue.ts";

export interface WorkerOptions {
  readonly folder: string | null;
}

/** The worker answers its start and each `empty` with a URL, and `stop` by ending. */
export type WorkerOrder = "empty" | "stop";

const REPORTED_SETTINGS = `
  select name, setting from pg_settings where name in ('server_version', 'server_encoding',
    'client_encoding', 'DateStyle', 'TimeZone', 'integer_datetimes', 'standard_conforming_strings')`;

/** Far quicker than starting another PGlite. */
const DROP_EVERYTHING = `
  do $$ declare command text; begin
    for command in
      select format('drop event trigger %I', evtname) from pg_event_trigger
      union all select format('drop publication %I', pubname) from pg_publication
      union all select format('drop extension if exists %I cascade', extname)
        from pg_extension where extname <> 'plpgsql'
      union all select format('drop schema %I cascade', nspname)
        from pg_namespace where nspname !~ '^pg_' and nspname <> 'information_schema'
      union all select format('select lo_unlink(%s)', oid) from pg_largeobject_metadata
      union all select format('drop owned by %1$I; drop role %1$I', rolname)
        from pg_roles where rolname !~ '^pg_' and rolname <> current_user
    loop execute command; end loop;
  end $$;
  create schema public authorization pg_database_owner;
  grant usage on schema public to public`;

void serve(workerData);

async function serve({ folder }: WorkerOptions): Promise<void> {
  const database = await openPglite(folder);
  const parameters = await reportedSettings(database);
  const clients = new Set<Client>();
  let password = newPassword();
  let isBroken = false;

  const dismissAll = (code: string, reason: string): void => {
    for (const client of clients) client.dismiss(code, reason);
  };
  const session = new SessionQueue(
    (bytes) => Buffer.from(database.execProtocolRawSync(bytes)),
    () => {
      isBroken = true;
      dismissAll("XX000", "the embedded database crashed on this statement, and must be restarted");
      server.close();
    },
  );
  const server = createServer((socket) => {
    const client = new Client(socket, session, { password, parameters });
    clients.add(client);
    socket.on("close", () => clients.delete(client));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address() as AddressInfo;

  const announce = (): void => {
    parentPort?.postMessage(`postgres://postgres:${password}@127.0.0.1:${port}/postgres`);
  };
  parentPort?.on("message", async (order: WorkerOrder) => {
    if (isBroken) process.exit(1);
    // Nothing that the last test left running may reach the next one's data.
    password = newPassword();
    dismissAll("57P01", "the embedded database is shutting down");
    if (order === "stop") {
      await database.close();
      process.exit(0);
    }
    await database.exec("discard all");
    await database.exec(DROP_EVERYTHING);
    announce();
  });
  announce();
}

function newPassword(): string {
  return randomBytes(12).toString("hex");
}

async function reportedSettings(database: PGlite): Promise<Record<string, string>> {
  const { rows } = await database.query<{ name: string; setting: string }>(REPORTED_SETTINGS);
  return Object.fromEntries(rows.map(({ name, setting }) => [name, setting]));
}
