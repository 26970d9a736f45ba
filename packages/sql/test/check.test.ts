import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import {
  createFolder,
  createPackage,
  freePort,
  manifest,
  nexacore,
  REPOSITORY,
  startNexacore,
  writeFiles,
} from "@nexacore/testkit";
import { useCluster } from "@nexacore/testkit/cluster";
import { expect, test } from "vitest";
import { check, errorsIn } from "./support.ts";

const read = (...path: string[]) => readFileSync(join(...path), "utf8");
const SCHEMA = read(import.meta.dirname, "shop/schema.sql");
const cluster = useCluster();

function program(...calls: string[]): string {
  const lines = calls.map((call) => `    await pool.${call}?\n`).join("");
  return `use db.postgres.Pool\npub async fn run(pool: Pool) -> Result<Void>:\n${lines}`;
}

function settings(line: string): string {
  return `${manifest("app")}\n[sql]\n${line}\n`;
}

async function summary(folder: string, flags: string[] = [], env = {}): Promise<string[]> {
  return errorsIn(await check(folder, flags, env)).map(
    ({ code, file, line, text }) => `${code} ${file}:${line} ${text}`,
  );
}

/** Node reads `NODE_OPTIONS` in every process that it starts, so this one logs its own start. */
async function probedSummary(folder: string) {
  const probe = createFolder({
    "probe.cjs": `if (process.argv[1]?.includes("sql-oracle")) require("fs").writeFileSync(__dirname + "/started", "")`,
  });
  const errors = await summary(folder, [], {
    NODE_OPTIONS: `--require ${join(probe, "probe.cjs")}`,
  });
  return { errors, startsPostgres: existsSync(join(probe, "started")) };
}

/** The server is running already, so it is quicker to ask than an embedded one. */
function serverWith(database: string, schema: string): string[] {
  cluster().psql(`create database ${database}`);
  cluster().psql(schema, database);
  return ["--database", cluster().url(database)];
}

test("each mistake gives one error, at its place, and PostgreSQL is asked only once", async () => {
  const source = read(import.meta.dirname, "shop/mistakes.nx");
  const folder = createPackage({ "migrations/0001_shop.sql": SCHEMA, "src/lib.nx": source });
  const expected = (shift: number) =>
    source.split("\n").flatMap((line, index) => {
      const [, code, text] = / {2}\/\/ (E\d+) (.*)$/.exec(line) ?? [];
      return code ? [`${code} src/lib.nx:${index + 1 + shift} ${text}`] : [];
    });
  expect(await probedSummary(folder)).toEqual({ errors: expected(0), startsPostgres: true });

  writeFiles(folder, { "src/lib.nx": `\n${source}\nfn added(): print(1)\n` });
  expect(await probedSummary(folder)).toEqual({ errors: expected(1), startsPostgres: false });
  const build = await nexacore(["build"], { cwd: folder });
  expect([build.status, build.stderr]).toEqual([
    1,
    expect.stringContaining("did you mean `email`?"),
  ]);
});

test("the manual's examples have just the errors that they show", async () => {
  const pages = ["docs/sql.md", "docs/errors/sql.md"]
    .map((page) => read(REPOSITORY, page))
    .join("");
  const blocks = [...pages.matchAll(/^```nx.*\n([^`]*)```/gm)].map(
    (match) => `use db.postgres.Pool\n${match[1]}`,
  );
  const files = Object.fromEntries(
    blocks.map((block, index) => [`src/example_${index}.nx`, block]),
  );
  const expected = Object.entries(files).flatMap(([file, block]) =>
    block.split("\n").flatMap((line, index) => {
      const code = /\/\/ error: (E\d+)/.exec(line)?.[1];
      return code ? [`${code} ${file}:${index + 1}`] : [];
    }),
  );
  const server = serverWith("manual", /^```sql\n([^`]*)```/m.exec(pages)[1]);
  const found = errorsIn(await check(createPackage(files), server)).map(
    ({ code, file, line }) => `${code} ${file}:${line}`,
  );
  expect(expected.length).toBeGreaterThan(7);
  expect(found.sort()).toEqual(expected.sort());
});

test("the orders example checks clean", async () => {
  const folder = createFolder();
  cpSync(join(REPOSITORY, "examples/orders-api"), folder, {
    recursive: true,
    filter: (path) => !path.endsWith("/target"),
  });
  const migrations = readdirSync(join(folder, "migrations")).sort();
  const schema = migrations.map((name) => read(folder, "migrations", name)).join("\n");
  expect(await check(folder, serverWith("orders", schema))).toEqual([]);
});

test("migrations run in the order of their numbers, and a broken one is reported at its line", async () => {
  const folder = createPackage({
    "migrations/9_first.sql":
      "create extension citext;\ncreate table t (a citext);\ngrant select on t to reader;\n",
    "migrations/10_index.sql": "create index concurrently on t (a);\n",
    "migrations/11_broken.sql": "-- é😀\r\nselect 1;\r\nalter table t\r\n  add column b txet;\r\n",
    "src/lib.nx": program('exec("select b from t")'),
  });
  const errors = ["E0808 migrations/11_broken.sql:4 txet"];
  expect(await summary(folder)).toEqual(errors);
  expect(await probedSummary(folder)).toEqual({ errors, startsPostgres: false });

  const watching = startNexacore(["check", "--watch"], { cwd: folder });
  await watching.waitFor(/E0808[\s\S]*Watching/, "stderr");
  writeFiles(folder, { "migrations/11_broken.sql": null });
  await watching.waitFor(/column "b" does not exist[\s\S]*Watching/, "stderr");
  writeFiles(folder, { "src/lib.nx": program('exec("select a from t")') });
  await watching.waitFor(/Checked/, "stderr");
  await watching.stop();
});

test("an extension that the embedded server lacks gets one error, with the ways out", async () => {
  const folder = createPackage({
    "migrations/0001_map.sql": "\ncreate extension postgis;\ncreate table t (a geometry);\n",
    "src/lib.nx": program('exec("select a from t")'),
  });
  const { stderr } = await nexacore(["check"], { cwd: folder });
  expect(stderr).toMatch(
    /E0809.*`postgis`[\s\S]*0001_map.sql:2:1[\s\S]*schema[\s\S]*--database[\s\S]*check = false[\s\S]*Found 1 error/,
  );
});

test("a dump serves as it comes, and so does the server that it came from", async () => {
  cluster().psql(
    `${SCHEMA} create role reader; grant select on users to reader; create extension pg_trgm`,
  );
  const dump = execFileSync("pg_dump", ["--schema-only", "--create", "--clean", cluster().url()]);
  const folder = createPackage({
    "nexa.toml": settings('schema = "db/schema.sql"'),
    "db/schema.sql": dump,
    "migrations/0001_unused.sql": "not sql",
    "src/lib.nx": program(
      `query<Float>("select similarity(email, 'a') from users")`,
      'query<Int>("select order_id from user_orders")',
    ),
  });
  const expected = ["E0807 src/lib.nx:4 order_id"];
  expect(await summary(folder)).toEqual(expected);
  writeFiles(folder, { "db/schema.sql": null });
  expect(await summary(folder)).toEqual(['E0810 nexa.toml:7 "db/schema.sql"']);
  expect(await summary(folder, ["--database", cluster().url()])).toEqual(expected);
});

test("a server that cannot be used is one clear error, without the password", async () => {
  const folder = createPackage({ "src/lib.nx": program('exec("select 1")') });
  for (const [url, status, cause] of [
    [cluster().url().replace(cluster().password, "hunter2"), 1, "password authentication failed"],
    [`postgres://app:hunter2@127.0.0.1:${await freePort()}/app`, 1, "ECONNREFUSED"],
    ["mysql://app:hunter2@127.0.0.1/app", 2, "takes a URL"],
  ]) {
    const outcome = await nexacore(["check", "--database", url], { cwd: folder });
    expect([outcome.status, outcome.stderr]).toEqual([status, expect.stringContaining(cause)]);
    expect(outcome.stderr).not.toMatch(/hunter2|\n +at /);
  }
});

test("with no schema only parameters are counted, and with checking off nothing is", async () => {
  const folder = createPackage({ "src/lib.nx": program('exec("not sql")', 'exec("select $1")') });
  expect(await probedSummary(folder)).toEqual({
    errors: ["E0803 src/lib.nx:4 $1"],
    startsPostgres: false,
  });
  writeFiles(folder, {
    "nexa.toml": settings("check = false"),
    "migrations/0001_a.sql": "not sql",
  });
  expect(await summary(folder)).toEqual([]);
  writeFiles(folder, { "nexa.toml": settings('check = "no"') });
  expect(await summary(folder)).toEqual(['E0902 nexa.toml:7 "no"']);
});

test("a program that uses no database runs no query about SQL", async () => {
  const folder = createPackage({
    "src/main.nx": "fn main(): print(1)\n",
    "migrations/0001_a.sql": "not sql",
  });
  const { status, stderr } = await nexacore(["check", "--stats"], { cwd: folder });
  expect([status, stderr]).toEqual([0, expect.stringContaining("checkItem")]);
  expect(stderr).not.toMatch(/Sql|moduleStatements/);
});
