import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createFolder } from "./projects.ts";

export interface Certificate {
  readonly key: string;
  readonly cert: string;
  /** Holds both. */
  readonly file: string;
}

/** Signed by itself, for a name such as `IP:127.0.0.1` or `DNS:localhost`. */
export function createCertificate(name: string): Certificate {
  const folder = createFolder();
  const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test";
  const names = ["-addext", `subjectAltName=${name}`, "-keyout", "key", "-out", "cert"];
  execFileSync("openssl", [...request.split(" "), ...names], { cwd: folder, stdio: "pipe" });
  const read = (part: string) => readFileSync(join(folder, part), "utf8");
  const [key, cert] = [read("key"), read("cert")];
  return { key, cert, file: join(createFolder({ "both.pem": cert + key }), "both.pem") };
}
