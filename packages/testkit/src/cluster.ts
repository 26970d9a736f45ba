// Real PostgreSQL for tests: `const cluster = useCluster()` at the top of a file.

import { afterAll, beforeAll } from "vitest";
import type { Certificate } from "./certificates.ts";
import { Cluster, type ClusterOptions } from "./postgres.ts";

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

export function withTls({ cert, key }: Certificate): ClusterOptions {
  return { settings: ["ssl = on"], files: { "server.crt": cert, "server.key": key } };
}
