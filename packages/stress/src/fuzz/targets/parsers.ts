// Starts `programs/parsers.nx` under the sanitizers, and talks to it and to its peers.

import { once } from "node:events";
import { existsSync } from "node:fs";
import { Agent, request, type Server } from "node:http";
import { type AddressInfo, connect } from "node:net";
import { join } from "node:path";
import { json } from "node:stream/consumers";
import { build, PROGRAMS, Service } from "../../service.ts";
import type { Trial } from "./target.ts";

const SHUTDOWN_MILLISECONDS = 30_000;

const agent = new Agent({ keepAlive: true });

/** A trial of the server. `peer`, if there is one, listens on loopback for as long as it lasts. */
export async function startParsers(
  folder: string,
  check: (input: Buffer, service: Service) => Promise<string>,
  peer?: Server,
): Promise<Trial> {
  const binary = join(folder, "service");
  if (!existsSync(binary)) build(join(PROGRAMS, "parsers.nx"), ["--sanitize"], folder);
  const service = await Service.start([binary], { FUZZ_FOLDER: folder });
  if (peer) await once(peer.listen(0, "127.0.0.1"), "listening");
  return {
    check: (input) => check(input, service),
    finish: () => {
      peer?.close().closeAllConnections();
      return service.stop(SHUTDOWN_MILLISECONDS);
    },
  };
}

export function portOf(peer: Server): number {
  return (peer.address() as AddressInfo).port;
}

/** Sends `bytes` on a new connection, half-closes it, and gives all that comes back. */
export function exchange(port: number, bytes: Buffer): Promise<string> {
  return new Promise((resolve, reject) => {
    let received = "";
    const socket = connect({ host: "127.0.0.1", port }).setEncoding("latin1").end(bytes);
    // A server may reset a connection that it has refused to read.
    socket.on("error", (error: NodeJS.ErrnoException) => {
      if (error.syscall === "connect") reject(error);
    });
    socket.on("data", (text: string) => {
      received += text;
    });
    socket.on("close", () => resolve(received));
  });
}

/** Posts a body, one chunk for each piece, and gives the JSON of the answer. It must be a 200. */
export function post<Answer>(
  { port }: Service,
  path: string,
  pieces: readonly Buffer[],
  headers: Readonly<Record<string, string>> = {},
): Promise<Answer> {
  return new Promise((resolve, reject) => {
    const options = { host: "127.0.0.1", port, path, method: "POST", headers, agent };
    const outgoing = request(options, (response) => {
      if (response.statusCode === 200) resolve(json(response) as Promise<Answer>);
      else reject(new Error(`${path} answered ${response.resume().statusCode}`));
    });
    for (const piece of pieces) outgoing.write(piece);
    outgoing.on("error", reject).end();
  });
}
