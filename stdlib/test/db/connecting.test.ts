import { once } from "node:events";
import { createServer } from "node:net";
import { join } from "node:path";
import {
  buildProgram,
  createCertificate,
  createFolder,
  execute,
  freePort,
  start,
} from "@nexacore/testkit";
import { useCluster, withTls } from "@nexacore/testkit/cluster";
import { afterAll, beforeAll, expect, test } from "vitest";
import { createTlsProxy } from "./tls-proxy.ts";

const PROGRAM = `
use async.task
use core.env
use core.time
use db.postgres.Pool

async fn tick():
    await task.sleep(time.millis(300))
    if env.get("TICK").is_some(): print("the loop is running")

async fn describe() -> Result<String, DbError>:
    let pool = Pool.connect(env.require("DATABASE_URL"), acquire_timeout_sec: env.get("PATIENCE").or("60").to_int().unwrap())?
    let is_encrypted = await pool.query_one<Bool>("select ssl from pg_stat_ssl where pid = pg_backend_pid()")?
    if env.get("LONG_REPLY").is_some():
        let reading = async fn() => await pool.query<String>("select repeat('x', 10000) from generate_series(1, 2)")
        return await task.timeout(time.seconds(20), reading).unwrap()?.map(fn(row) => row.len()).to_string()
    "{pool} {if is_encrypted: "with" else: "without"} TLS"

async fn main():
    let _ticker = spawn tick()
    match await describe():
        ok(text) => print(text)
        err(error) => print("{error.kind()}: {error}")
`;

const certificate = createCertificate("DNS:localhost");
const cluster = useCluster(() => withTls(certificate));
const silent = createServer((socket) => socket.on("error", () => {}).resume());
const hindrances = join(createFolder(), "hindrances.so");
let binary: string;
let silentPort: number;

beforeAll(async () => {
  binary = await buildProgram(PROGRAM);
  const source = join(import.meta.dirname, "hindrances.c");
  const compiled = await execute("cc", ["-shared", "-fPIC", source, "-o", hindrances]);
  expect(compiled).toMatchObject({ status: 0, stderr: "" });
  silentPort = await freePort();
  await once(silent.listen(silentPort, "127.0.0.1"), "listening");
});
afterAll(() => void silent.close());

async function connect(url: string | undefined, env = {}) {
  const { status, stdout, stderr } = await execute(binary, [], {
    env: { DATABASE_URL: url, ...env },
  });
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  expect(stdout).not.toMatch(/s3cret|hunter/);
  return stdout.trim();
}

function byName(): string {
  return cluster().url().replace("127.0.0.1", "localhost");
}

test("a server is reached by address, by name, by socket and by keywords", async () => {
  const { port, folder, user, password } = cluster();
  expect(await connect(`${cluster().url()}?sslmode=disable`)).toBe(
    `Pool(127.0.0.1:${port}/postgres) without TLS`,
  );
  expect(await connect(byName())).toBe(`Pool(localhost:${port}/postgres) with TLS`);
  const keywords = `host=${folder} user=${user} dbname=postgres`;
  expect(await connect(keywords, { PGPORT: `${port}`, PGPASSWORD: password })).toBe(
    `Pool(${folder}:${port}/postgres) without TLS`,
  );
});

test("a certificate is checked against the host's name", async () => {
  const verified = (path: string) => `?sslmode=verify-full&sslrootcert=${path}`;
  const strict = `${byName()}${verified(certificate.file)}&channel_binding=require`;
  expect(await connect(strict)).toMatch(/with TLS$/);
  expect(await connect(cluster().url() + verified(certificate.file))).toMatch(
    /^unreachable: .*does not match host name/,
  );
  expect(await connect(byName() + verified(createCertificate("DNS:localhost").file))).toMatch(
    /^unreachable: .*certificate verify failed/,
  );
});

test("a failure to connect names its cause", async () => {
  const { port, password } = cluster();
  const closed = await freePort();
  expect(await connect(`postgres://app:hunter2@127.0.0.1:${closed}/shop`)).toBe(
    `unreachable: cannot connect to the database at 127.0.0.1:${closed}: Connection refused`,
  );
  expect(await connect(cluster().url().replace(password, "hunter2"))).toBe(
    `unreachable: cannot connect to the database at 127.0.0.1:${port}: password authentication failed for user "app"`,
  );
  expect(await connect(cluster().url("shop"))).toMatch(/: database "shop" does not exist$/);
  // No resolver sends a question about a label this long.
  expect(await connect(`postgres://${"x".repeat(70)}.invalid/shop`)).toMatch(/cannot be resolved/);
});

test("a server that never answers times out, and other tasks run meanwhile", async () => {
  const url = `postgres://127.0.0.1:${silentPort}/shop`;
  const outcomes = await Promise.all([
    connect(url, { TICK: "1", PATIENCE: "1" }),
    connect(`${url}?connect_timeout=1`, { TICK: "1" }),
  ]);
  for (const outcome of outcomes) {
    expect(outcome).toMatch(/^the loop is running\nunreachable: .* no answer in [01]\.\d seconds$/);
  }
});

test("a name is looked up once, and other tasks run meanwhile", async () => {
  const DATABASE_URL = cluster().url().replace("127.0.0.1", "slow.test");
  const program = start(binary, [], { env: { DATABASE_URL, TICK: "1", LD_PRELOAD: hindrances } });
  await program.waitFor(/the loop is running/);
  program.child.stdin?.end();
  expect((await program.finished).stdout).toMatch(/\nPool\(slow\.test:.* with TLS\n$/);
});

test("the end of a reply is not left in the buffer of TLS, with the socket quiet", async () => {
  const [proxy, port] = [createTlsProxy(cluster().port, certificate), await freePort()];
  await once(proxy.listen(port, "127.0.0.1"), "listening");
  const url = cluster().url().replace(`:${cluster().port}/`, `:${port}/`);
  const env = { LONG_REPLY: "1", LD_PRELOAD: hindrances };
  const outcome = connect(`${url}?sslmode=require&channel_binding=disable`, env);
  expect(await outcome.finally(() => proxy.close())).toBe("[10000, 10000]");
});

test("the next host is tried when one refuses or is silent", async () => {
  const hosts = `127.0.0.1:${await freePort()},127.0.0.1:${silentPort},127.0.0.1`;
  const url = `${cluster().url().replace("127.0.0.1", hosts)}?connect_timeout=2`;
  expect(await connect(url)).toMatch(/with TLS$/);
});

test.each([
  [undefined, "DATABASE_URL is not set: it should be a URL such as postgres://"],
  ["", "it is empty"],
  ["mysql://app:hunter2@localhost/shop?tls=1", "it should look like postgres://"],
  ["postgres://app:hunter%zz@localhost/shop", "invalid percent-encoded token"],
  ["postgres://app:x@hunter2@localhost/shop", "must be written `%40`"],
  ["postgres://app:hunter/hunter@localhost/shop", "must be written `%40` or `%2F`"],
  ["postgres://app:hunter2@[::1/shop", "IPv6"],
  ["postgres://app:hunter2@localhost:99999/shop", "its port is not a number in range"],
  ["postgres://app:hunter2@localhost/shop?sslmod=on", 'query parameter: "sslmod"'],
  ["user=app password=my hunter2", "not valid"],
])("the URL %s is refused at once, with no word of its password", async (url, reason) => {
  const outcome = await connect(url);
  expect(outcome).toMatch(/^configuration: /);
  expect(outcome).toContain(reason);
});
