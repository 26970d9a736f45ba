// The thread that holds PGlite and serves it on loopback. It is bundled by itself.

import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { parentPort, workerData } from "node:worker_threads";
import type { PGlite } from "@electric-sql/pglite";
import { backendInFolder, backendInMemory } from "./backend.ts";
import { Client } from "./client.ts";
import { SessionQueue } from "./session-queue.ts";

export interface WorkerOptions {
  readonly folder: string | null;
}

/** The worker answers its start and each `empty` with a URL, and `stop` by ending. */
export type WorkerOrder = "empty" | "stop";

const REPORTED_SETTINGS = `
  select name, setting from pg_settings where name in ('server_version', 'server_encoding',
    'client_encoding', 'DateStyle', 'TimeZone', 'integer_datetimes', 'standard_conforming_strings')`;

void serve(workerData);

async function serve({ folder }: WorkerOptions): Promise<void> {
  const backend = await (folder === null ? backendInMemory() : backendInFolder(folder));
  const parameters = await reportedSettings(backend.pglite);
  const clients = new Set<Client>();
  let password = newPassword();
  let isBroken = false;

  const dismissAll = (code: string, reason: string): void => {
    for (const client of clients) client.dismiss(code, reason);
  };
  const session = new SessionQueue(
    (bytes) => execute(backend.pglite, bytes),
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
    if (order === "stop" || !backend.empty) {
      await backend.close();
      process.exit(0);
    }
    backend.empty();
    announce();
  });
  announce();
}

/** PGlite's other ways to send bytes also parse the reply, and keep every message of it for good. */
function execute(database: PGlite, bytes: Buffer): Buffer {
  const parts: Buffer[] = [];
  const onRawData = (part: Uint8Array): void => void parts.push(Buffer.from(part));
  // The reply is whole before this call first waits.
  void database.execProtocolRawStream(bytes, { syncToFs: false, onRawData });
  return Buffer.concat(parts);
}

function newPassword(): string {
  return randomBytes(12).toString("hex");
}

async function reportedSettings(database: PGlite): Promise<Record<string, string>> {
  const { rows } = await database.query<{ name: string; setting: string }>(REPORTED_SETTINGS);
  return Object.fromEntries(rows.map(({ name, setting }) => [name, setting]));
}
