// `nexacore migrate`, and `nexacore run` with the embedded database.

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import {
  createPackage,
  execute,
  manifest,
  nexacore,
  startNexacore,
  writeFiles,
} from "@nexacore/testkit";
import { useCluster } from "@nexacore/testkit/cluster";
import { describe, expect, test } from "vitest";

const VISITS = `
use core.env
use core.process
use db.migrate
use db.postgres.Pool

async fn main() -> Result<Void>:
    let pool = Pool.connect(env.require("DATABASE_URL"), max: 32)?
    await migrate.run(pool)?
    await pool.exec("insert into visits default values")?
    print("visits: {await pool.query_one<Int>("select count(*) from visits")?}")
    if env.args() == ["tangle"]:
        let _tx = await pool.begin()?
        print(await pool.exec("select 1").err())
    if env.args() == ["stay"]: await process.shutdown_signal()
`;

const cluster = useCluster();

function createVisits() {
  return createPackage({
    // Checking the SQL would start a second PGlite.
    "nexa.toml": `${manifest("app")}\n[sql]\ncheck = false\n`,
    "src/main.nx": VISITS,
    "migrations/0001_visits.sql": "create table visits (at timestamptz default now());\n",
  });
}

test("migrate adds, lists and applies migrations, and refuses an edited one", async () => {
  const cwd = createPackage({ ".env": `DATABASE_URL=${cluster().url()}\n` });
  const migrate = (...words: string[]) =>
    nexacore(["migrate", ...words], { cwd, env: { DATABASE_URL: undefined } });
  expect((await migrate()).stderr).toContain("`nexacore migrate new NAME` adds one");
  expect((await migrate("new", "../")).status).toBe(2);
  await migrate("new", "Add users");
  await migrate("new", "../orders");
  const [users, orders] = readdirSync(join(cwd, "migrations"));
  expect([users, orders]).toEqual(["0001_add_users.sql", "0002_orders.sql"]);

  writeFiles(join(cwd, "migrations"), {
    [users]: "\ufeffcreate table users ();",
    [orders]: "create table orders (\n  id nonsense\n);",
  });
  expect((await migrate("status")).stdout).toBe(`pending  ${users}\npending  ${orders}\n`);
  expect(cluster().psql("select count(*) from pg_tables where schemaname = 'public'")).toBe("0");
  expect(await migrate()).toMatchObject({
    status: 1,
    stdout: `applied  ${users}\n`,
    stderr: `error[E0932]: the migration ${orders}:2 failed: type "nonsense" does not exist (SQLSTATE 42704)\n`,
  });
  writeFiles(join(cwd, "migrations"), { [orders]: "create table orders ();" });
  expect((await migrate("apply")).stdout).toBe(`applied  ${orders}\n`);
  expect((await migrate(cwd)).stdout).toBe("the database is up to date\n");

  writeFiles(join(cwd, "migrations"), { [users]: "create table people ();" });
  expect((await migrate("status")).stdout).toMatch(/^edited +0001.*\napplied +0002/);
  expect((await migrate()).stderr).toContain(`${users} was edited after it was applied`);
  writeFiles(join(cwd, "migrations"), { [users]: Uint8Array.of(0x2d, 0x2d, 0xe9) });
  expect((await migrate()).stderr).toContain("E0910");
});

describe("the embedded database", () => {
  const cwd = createVisits();
  const env = { DATABASE_URL: undefined };

  test("serves a watched program, which follows its migrations, and shares itself", async () => {
    const watcher = startNexacore(["run", "--watch", "--", "stay"], { cwd, env });
    await watcher.waitFor(/Using the embedded database \(PGlite\)/, "stderr");
    await watcher.waitFor(/visits: 1\n/);
    writeFiles(cwd, { "migrations/0002_more.sql": "insert into visits values (null), (null)" });
    await watcher.waitFor(/visits: 4\n/);

    const status = await nexacore(["migrate", "status"], { cwd, env });
    expect(status.stderr).toContain("that another nexacore is serving");
    expect(status.stdout).toMatch(/^applied +0001.*\napplied +0002/);
    const url = readFileSync(join(cwd, ".nexa", "database-url"), "utf8").trim();
    const intruder = await execute("psql", [url.replace(/:\w+@/, ":guess@"), "-c", "select 1"]);
    expect(intruder.stderr).toContain("password authentication failed");
    await watcher.stop("SIGKILL");
  });

  test("keeps its data through a kill and a clean, and explains a wait that cannot end", async () => {
    await nexacore(["clean"], { cwd });
    const { status, stdout } = await nexacore(["run", "--", "tangle"], { cwd, env });
    expect(stdout).toMatch(/^visits: 5\n.*runs one transaction at a time/);
    expect(status).toBe(0);
  });

  test("leaves data of another version alone", async () => {
    writeFiles(cwd, { ".nexa/database-version": "format 2, PGlite 9.9\n" });
    const { status, stderr } = await nexacore(["run"], { cwd, env });
    expect(stderr).toMatch(/E0931.*format 2, PGlite 9.9/);
    expect(status).toBe(1);
    expect(existsSync(join(cwd, ".nexa", "database", "PG_VERSION"))).toBe(true);
  });

  test("stays out of the way of a DATABASE_URL", async () => {
    cluster().psql("create database visits");
    const outcome = await nexacore(["run"], {
      cwd,
      env: { DATABASE_URL: cluster().url("visits") },
    });
    expect(outcome.stdout).toBe("visits: 3\n");
    expect(outcome.stderr).not.toContain("embedded");
  });
});
