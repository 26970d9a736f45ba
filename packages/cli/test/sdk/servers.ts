import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import type { AddressInfo, Server, Socket } from "node:net";
import { join } from "node:path";
import { afterAll } from "vitest";
import { createFolder } from "../support/index.ts";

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

/** A self-signed certificate for a name such as `IP:127.0.0.1`. `file` holds it and its key. */
export function createCertificate(name: string) {
  const folder = createFolder();
  const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test";
  const names = ["-addext", `subjectAltName=${name}`, "-keyout", "key", "-out", "cert"];
  execFileSync("openssl", [...request.split(" "), ...names], { cwd: folder, stdio: "pipe" });
  const [key, cert] = ["key", "cert"].map((part) => readFileSync(join(folder, part), "utf8"));
  return { key, cert, file: join(createFolder({ "both.pem": cert + key }), "both.pem") };
}
