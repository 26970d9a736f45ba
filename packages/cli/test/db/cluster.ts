// Real PostgreSQL for tests: `const cluster = useCluster()` at the top of a file.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll } from "vitest";
import { Cluster, type ClusterOptions } from "../../../bench/src/postgres-cluster.ts";
import { createFolder } from "../support/index.ts";

export { Cluster };

/** A cluster that is there for all the tests of one file, and is then removed. */
export function useCluster(options: () => ClusterOptions = () => ({})): () => Cluster {
  let cluster: Cluster;
  beforeAll(async () => {
    cluster = await Cluster.create(options());
  });
  afterAll(() => cluster?.remove());
  return () => cluster;
}

let databaseCount = 0;

/** Gives its name. */
export function createDatabase(cluster: Cluster): string {
  const name = `test_${++databaseCount}`;
  cluster.psql(`create database ${name}`);
  return name;
}

export interface Certificate {
  readonly path: string;
  readonly keyPath: string;
}

/** Signed by itself, for the name `localhost`. */
export function createCertificate(): Certificate {
  const folder = createFolder();
  const [path, keyPath] = [join(folder, "server.crt"), join(folder, "server.key")];
  const key = [
    "-newkey",
    "ec",
    "-pkeyopt",
    "ec_paramgen_curve:P-256",
    "-nodes",
    "-keyout",
    keyPath,
  ];
  const request = ["req", "-x509", "-subj", "/CN=localhost", "-out", path, ...key];
  execFileSync("openssl", request, { stdio: "pipe" });
  return { path, keyPath };
}

export function withTls({ path, keyPath }: Certificate): ClusterOptions {
  const [certificate, key] = [readFileSync(path, "utf8"), readFileSync(keyPath, "utf8")];
  return { settings: ["ssl = on"], files: { "server.crt": certificate, "server.key": key } };
}
