import type { AddressInfo, Server, Socket } from "node:net";
import { afterAll } from "vitest";

/** Keeps a program's requests away from any proxy that the machine has set. */
export const DIRECT = { no_proxy: "*", NO_PROXY: "*", SSL_CERT_FILE: undefined };

const closers: (() => void)[] = [];

afterAll(() => {
  for (const close of closers) close();
});

/** Listens on loopback until the test file ends, and gives the server's origin. */
export async function listen(server: Server, scheme = "http"): Promise<string> {
  closers.push(() => server.close());
  server.on("connection", (socket: Socket) => {
    socket.on("error", () => {});
    closers.push(() => socket.destroy());
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  return `${scheme}://127.0.0.1:${(server.address() as AddressInfo).port}`;
}
