// Nothing that one test does to the embedded database can be seen by the next.

import { nexacore } from "@nexacore/testkit";
import pg from "pg";
import { afterAll, beforeAll, expect, test } from "vitest";
import { Engine } from "../src/index.ts";
import { EXTENSIONS } from "../src/pglite.ts";

let engine: Engine;

beforeAll(async () => {
  // The engine's thread is a part of the bundle.
  await nexacore(["--version"]);
  engine = await Engine.start(null);
});
afterAll(() => engine.stop());

/** Runs statements as one test would, and gives the last one's first value. */
async function asTest(...statements: string[]) {
  const client = new pg.Client(engine.url);
  await client.on("error", () => {}).connect();
  try {
    let rows = [];
    for (const text of statements) ({ rows } = await client.query({ text, rowMode: "array" }));
    return rows[0]?.[0];
  } finally {
    expect(await engine.empty()).toBe(true);
    await client.end();
  }
}

const count = (from: string) => `select count(*) from ${from}`;

test.each([
  ["a table", ["create table t ()"], count("pg_class")],
  ["a temporary table", ["create temp table t ()"], count("pg_class")],
  ["a sequence", ["create sequence s"], count("pg_sequence")],
  ["a type", ["create type mood as enum ('ok')"], count("pg_type")],
  ["a schema", ["create schema other"], count("pg_namespace")],
  ["an extension", ["create extension citext"], count("pg_extension")],
  ["a role", ["create role visitor"], count("pg_roles")],
  ["the current role", ["set role pg_monitor"], "select current_user"],
  ["a setting", ["set timezone = 'Asia/Tokyo'"], "show timezone"],
  ["a made-up setting", ["set app.user_id = 1"], "select current_setting('app.user_id', true)"],
  [
    "a database's setting",
    ["alter database postgres set work_mem = '1MB'"],
    count("pg_db_role_setting"),
  ],
  ["the server's setting", ["alter system set work_mem = '1MB'"], count("pg_file_settings")],
  ["a prepared statement", ["prepare p as select 1"], count("pg_prepared_statements")],
  [
    "an advisory lock",
    ["select pg_advisory_lock(1)"],
    count("pg_locks where locktype = 'advisory'"),
  ],
  ["a listener", ["listen news"], count("pg_listening_channels()")],
  ["an open transaction", ["begin", "create table t ()"], count("pg_class")],
  ["a large object", ["select lo_create(0)"], count("pg_largeobject_metadata")],
  [
    "default privileges",
    ["alter default privileges grant select on tables to public"],
    count("pg_default_acl"),
  ],
  [
    "a function in the catalog",
    ["create function pg_catalog.f() returns int return 1"],
    count("pg_proc"),
  ],
  ["another database", ["create database other"], count("pg_database")],
  ["a file", ["copy (select 1) to '/tmp/left'"], count("pg_ls_dir('/tmp')")],
  [
    "a catalog on disk",
    ["drop schema information_schema cascade", "vacuum full"],
    count("pg_class"),
  ],
])("%s does not last", async (_, changes, probe) => {
  const fresh = await asTest(probe);
  expect(await asTest(...changes, probe)).not.toEqual(fresh);
  expect(await asTest(probe)).toEqual(fresh);
});

test("more data than the buffers or the first memory hold comes and goes", async () => {
  for (const filler of ["a", "b"]) {
    const total = await asTest(
      `create table big as select repeat('${filler}', 1000) as text from generate_series(1, 20000)`,
      "select length(repeat('x', 150000000))",
      count(`big where text = repeat('${filler}', 1000)`),
    );
    expect(total).toBe("20000");
  }
});

test("libraries work again after each restore, in any order", async () => {
  const creations = EXTENSIONS.map(
    (name) => `create extension if not exists "${name.replace("uuid_", "uuid-")}" cascade`,
  );
  const use = [
    "create function twice(n int) returns int language plpgsql as 'begin return 2 * n; end'",
    "create table words as select 'running' as word",
    "create index on words using gin (word gin_trgm_ops)",
    "set enable_seqscan = off",
    `select concat_ws(' ', twice(2), 'A'::citext = 'a', 'a=>1'::hstore -> 'a', unaccent('é'),
      left(digest('a', 'sha1')::text, 6), to_tsvector(word), current_setting('pg_trgm.similarity_threshold'))
      from words where word % 'runnin'`,
  ];
  for (const order of [creations, creations.toReversed()]) {
    expect(await asTest(...order, ...use)).toBe("4 t 1 e \\x86f7 'run':1 0.3");
    await asTest("load 'pg_trgm'", "set pg_trgm.similarity_threshold = 0.9");
  }
});

test.each([
  "random()",
  "gen_random_uuid()",
  "now()",
  "(select string_agg(oid::text, '') from pg_type tablesample bernoulli (50))",
])("%s differs from one test to the next", async (value) => {
  const sql = `select ${value}::text`;
  expect(await asTest(sql)).not.toBe(await asTest(sql));
});

test("a test's address is of no use after it", async () => {
  const { url } = engine;
  await engine.empty();
  await expect(new pg.Client(url).connect()).rejects.toThrow("password authentication failed");
});

test("a migrated database is not kept if a second connection had a hand in it", async () => {
  const restore = (digest: string) => `select 'no' -- nexacore restore ${digest}`;
  const save = (digest: string) => `select 'no' -- nexacore save ${digest}`;
  await asTest(restore("a"), "create table t ()", save("a"));
  expect(await asTest(restore("a"), count("t"))).toBe("0");
  expect(await asTest(restore("b"))).toBe("wanted");
  expect(await asTest("select 1", restore("a"))).toBe("no");

  const other = new pg.Client(engine.url);
  await other.on("error", () => {}).connect();
  await other.query("create table intruder ()");
  await asTest("create table t ()", save("b"));
  expect(await asTest(restore("b"))).toBe("wanted");
});
