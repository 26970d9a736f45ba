import { connect, createServer, type Server } from "node:net";
import { TLSSocket } from "node:tls";
import type { Certificate } from "@nexacore/testkit";

const LARGEST_RECORD = 16_384;
const READY_FOR_QUERY = Buffer.from("Z\0\0\0\x05I");

/**
 * Adds TLS to the server at `port`, and ends each long reply with a record of the largest size.
 * PostgreSQL's own records are half of that, so libpq always has room for one.
 */
export function createTlsProxy(port: number, { cert, key }: Certificate): Server {
  const identity = { isServer: true, cert, key };
  return createServer((socket) =>
    socket.once("data", () => {
      socket.write("S");
      const [client, server] = [new TLSSocket(socket, identity), connect(port, "127.0.0.1")];
      client.on("error", () => {}).pipe(server.on("error", () => {}));
      let reply = Buffer.of();
      server.on("data", (data) => {
        reply = Buffer.concat([reply, data]);
        const isLogin = reply.toString("latin1", 0, 1) === "R";
        if (!isLogin && !reply.subarray(-READY_FOR_QUERY.length).equals(READY_FOR_QUERY)) return;
        const [front, last] = [reply.subarray(0, -LARGEST_RECORD), reply.subarray(-LARGEST_RECORD)];
        reply = Buffer.of();
        client.write(front, () => client.write(last));
      });
    }),
  );
}
