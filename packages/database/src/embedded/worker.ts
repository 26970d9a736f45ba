// The thread that holds PGlite and serves it on loopback. It is bundled by itself.

import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { parentPort, workerData } from "node:worker_threads";
import type { PGlite } from "@electric-sql/pglite";
import type { Backend } from "./backend.ts";
import { Client } from "./client.ts";
import { backendInFolder } from "./folder-backend.ts";
import { SessionQueue } from "./session-queue.ts";
import { TestBackend } from "./test-backend.ts";

export interface WorkerOptions {
  readonly folder: string | null;
}

/** The worker answers its start and each `empty` with a URL, and `stop` by ending. */
export type WorkerOrder = "empty" | "stop";

const REPORTED_SETTINGS = [
  "server_version",
  "server_encoding",
  "client_encoding",
  "DateStyle",
  "TimeZone",
  "integer_datetimes",
  "standard_conforming_strings",
];

void serve(workerData);

async function serve({ folder }: WorkerOptions): Promise<void> {
  const backend: Backend = await (folder === null ? TestBackend.start() : backendInFolder(folder));
  const parameters = await reportedSettings(backend.pglite);
  const clients = new Set<Client>();
  let password = newPassword();
  let isBroken = false;

  const dismissAll = (code: string, reason: string): void => {
    for (const client of clients) client.dismiss(code, reason);
  };
  const session = new SessionQueue(
    (bytes, user) => backend.execute(bytes, user),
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

function newPassword(): string {
  return randomBytes(12).toString("hex");
}

async function reportedSettings(database: PGlite): Promise<Record<string, string>> {
  const columns = REPORTED_SETTINGS.map((name) => `current_setting('${name}') as "${name}"`);
  const [result] = await database.exec(`select ${columns.join()}`);
  return { ...result?.rows[0] };
}
