// The verdicts on NULLs, against the rows that a real PostgreSQL gives.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { EmbeddedOracle } from "@nexacore/database";
import { ServerOracle } from "@nexacore/database/server-oracle";
import { nexacore } from "@nexacore/testkit";
import { useCluster } from "@nexacore/testkit/cluster";
import pg from "pg";
import { afterAll, beforeAll, expect, test } from "vitest";

const read = (name: string) => readFileSync(join(import.meta.dirname, "shop", name), "utf8");
const CASES = [...read("queries.txt").matchAll(/^([NPU]+) (.*)$/gm)].map(([, verdicts, sql]) => ({
  verdicts,
  sql,
}));
const LETTERS = { never: "N", possible: "P", unknown: "U" };

const cluster = useCluster();
const embedded = new EmbeddedOracle({ kind: "migrations", texts: [read("schema.sql")] });
let server: ServerOracle;
let client: pg.Client;

beforeAll(async () => {
  // The embedded oracle is a part of the bundle.
  await nexacore(["--version"]);
  cluster().psql(read("schema.sql") + read("rows.sql"));
  server = new ServerOracle(cluster().url());
  client = new pg.Client(cluster().url());
  await client.on("error", () => {}).connect();
});
afterAll(async () => {
  embedded.close();
  server.close();
  await client.end();
});

async function verdictsOf(oracle, sql: string) {
  const [description] = await oracle.describe([sql]);
  return (
    description.columns?.map(({ nullability }) => LETTERS[nullability.kind]).join("") ?? description
  );
}

test("the queries are many", () => expect(CASES.length).toBeGreaterThan(60));

test.each(CASES)("$sql", async ({ verdicts, sql }) => {
  await client.query("begin");
  const { rows, fields } = await client
    .query({ text: sql, rowMode: "array" })
    .finally(() => client.query("rollback"));
  expect(rows).not.toEqual([]);
  const hasNull = fields.map((_, column) => rows.some((row) => row[column] === null));
  expect(hasNull).toEqual([...verdicts].map((letter) => letter === "P"));
  expect(await verdictsOf(embedded, sql)).toEqual(verdicts);
  expect(await verdictsOf(server, sql)).toEqual(verdicts);
});

test("an error in a batch spoils none of the others", async () => {
  const texts = ["select 1", "selct", "select \0", "select nope", "select null::int"];
  for (const oracle of [embedded, server]) {
    const outcomes = (await oracle.describe(texts)).map(
      (each) => each.error?.code ?? each.columns[0].nullability.kind,
    );
    expect(outcomes).toEqual(["never", "42601", "42601", "42703", "possible"]);
  }
});

test("a stored parameter decides whether the returned column is NULL", async () => {
  const [{ columns }] = await embedded.describe([
    "update users set nickname = $2 where id = $1 returning nickname",
  ]);
  expect(columns[0].nullability).toEqual({ kind: "withParameters", numbers: [2] });
});

test("a statement too deep for the embedded server is not refused, and does it no harm", async () => {
  const [deep, next] = await embedded.describe([`select 1${" + 1".repeat(20_000)}`, "select 1"]);
  expect([deep.kind, next.kind]).toEqual(["undecided", "accepted"]);
});

test("describing changes nothing in a real database", async () => {
  const writes = [
    "drop table lines",
    "delete from users",
    "select nextval('users_id_seq')",
    "commit",
  ];
  const state = () =>
    cluster().psql("select count(*), max(last_value) from lines, users, users_id_seq");
  const before = state();
  expect((await server.describe(writes)).map(({ kind }) => kind)).toEqual(
    writes.map(() => "accepted"),
  );
  expect(state()).toBe(before);
});
