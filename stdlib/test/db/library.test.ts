// Runs the NexaCore tests in suite/ against each kind of server, through `nexacore test`.

import { cpSync } from "node:fs";
import { join } from "node:path";
import { createCertificate, createFolder, freePort, nexacore, start } from "@nexacore/testkit";
import { useCluster, withTls } from "@nexacore/testkit/cluster";
import { beforeAll, expect, test } from "vitest";

const certificate = createCertificate("DNS:localhost");
const cluster = useCluster(() => withTls(certificate));
const suite = createFolder();

beforeAll(() => cpSync(join(import.meta.dirname, "suite"), suite, { recursive: true }));

async function expectToPass(filter: string, url: string | undefined) {
  const env = { DATABASE_URL: url };
  const { status, stdout, stderr } = await nexacore(["test", suite, "--filter", filter], { env });
  expect(stdout + stderr).toMatch(/^[1-9]\d* passed, 0 failed/m);
  expect(status).toBe(0);
}

test("on PostgreSQL, with TLS and SCRAM, in databases that are removed afterwards", async () => {
  await expectToPass(
    "tests/",
    `${cluster().url()}?sslmode=verify-ca&sslrootcert=${certificate.file}`,
  );
  expect(cluster().psql("select count(*) from pg_database")).toBe("3");
  expect(cluster().psql("select count(*) from pg_tables where schemaname = 'public'")).toBe("0");
});

test("on the embedded database", async () => {
  await expectToPass("tests/anywhere/", undefined);
});

test("behind PgBouncer in transaction mode", async () => {
  const { user, password, port, owner } = cluster();
  const bouncerPort = await freePort();
  const settings = `
[databases]
* = host=127.0.0.1 port=${port}
[pgbouncer]
listen_addr = 127.0.0.1
listen_port = ${bouncerPort}
unix_socket_dir =
auth_type = scram-sha-256
auth_file = ${cluster().write("users.txt", `"${user}" "${password}"\n`)}
pool_mode = transaction
default_pool_size = 3
; So that one client's statements do meet different sessions.
server_round_robin = 1
`;
  const account = owner ? ["--user", "nobody"] : [];
  const bouncer = start("/usr/sbin/pgbouncer", [...account, cluster().write("pool.ini", settings)]);
  await bouncer.waitFor(/process up/, "stderr");
  await expectToPass("at once", cluster().url().replace(`:${port}/`, `:${bouncerPort}/`));
  await bouncer.stop();
});
