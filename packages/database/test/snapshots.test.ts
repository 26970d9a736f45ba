// A saved PostgreSQL answers as a new one does, and a damaged one is a miss.

import {
  closeSync,
  cpSync,
  openSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  truncateSync,
  writeFileSync,
  writeSync,
} from "node:fs";
import { join } from "node:path";
import { fileStamp } from "@nexacore/system";
import { createFolder, nexacore } from "@nexacore/testkit";
import { afterEach, beforeAll, expect, test, vi } from "vitest";
import { EmbeddedOracle } from "../src/index.ts";

const SCHEMA = `
  create extension citext;
  create extension hstore;
  create schema shop;
  alter database postgres set search_path = shop, public;
  create type shop.mood as enum ('fine', 'poor');
  do $$ begin create table shop.users (id int primary key, email citext, mood shop.mood); end $$;
  select 'a=>1'::hstore;`;

const STATEMENTS = [
  "select * from users where email = $1",
  "select 'a=>'::hstore",
  "select 'a=>1'::hstore -> $1 from users",
  "select absent from users",
];

beforeAll(() => nexacore(["--version"]));
afterEach(() => vi.unstubAllEnvs());

async function answers(path: string | null, text = SCHEMA) {
  const cache = path === null ? null : { path, key: text };
  const oracle = new EmbeddedOracle({ kind: "migrations", texts: [text] }, cache);
  return Promise.all([oracle.schema(), oracle.describe(STATEMENTS)]).finally(() => oracle.close());
}

function overwriteMiddle(path: string) {
  const file = openSync(path, "r+");
  writeSync(file, Buffer.alloc(64, 0xff), 0, 64, statSync(path).size >> 1);
  closeSync(file);
}

test("a saved schema is used again, with its libraries, and only for the same schema", async () => {
  const path = join(createFolder(), "schema");
  const expected = await answers(null);
  expect(expected[1].map(({ kind }) => kind)).toEqual([
    "accepted",
    "refused",
    "accepted",
    "refused",
  ]);
  expect(await answers(path)).toEqual(expected);
  const stamp = fileStamp(path);
  expect(stamp).not.toBeNull();
  expect(await answers(path)).toEqual(expected);
  expect(fileStamp(path)).toBe(stamp);

  const [, descriptions] = await answers(path, `${SCHEMA} alter table shop.users add absent int`);
  expect(descriptions[3].kind).toBe("accepted");
});

test("damaged rows of the catalog are read again", async () => {
  const path = join(createFolder(), "schema");
  const expected = await answers(path);
  const rows = readFileSync(`${path}.catalog`, "utf8");
  expect(rows).toContain('"fine"');
  writeFileSync(`${path}.catalog`, rows.replace('"fine"', '"fake"'));
  expect(await answers(path)).toEqual(expected);
});

test("a damaged schema is applied and saved again", async () => {
  const path = join(createFolder(), "schema");
  const expected = await answers(path);
  for (const damage of [
    () => overwriteMiddle(path),
    () => truncateSync(path, 1000),
    () => overwriteMiddle(`${path}.state`),
    () => rmSync(`${path}.state`),
  ]) {
    damage();
    const stamp = fileStamp(path);
    expect(await answers(path)).toEqual(expected);
    expect(fileStamp(path)).not.toBe(stamp);
  }
});

test("what a killed writer left is cleared away", async () => {
  const folder = createFolder({ ".abc.tmp": "half a snapshot" });
  await answers(join(folder, "schema"));
  expect(readdirSync(folder).sort()).toEqual(["schema", "schema.catalog", "schema.state"]);
});

test("a damaged empty database is made again, by one of those who race for it", async () => {
  const [cache, path] = [createFolder(), join(createFolder(), "schema")];
  vi.stubEnv("NEXACORE_CACHE_DIR", cache);
  const expected = await answers(path);
  const empty = join(cache, "pglite", readdirSync(join(cache, "pglite"))[0], "empty");
  overwriteMiddle(empty);
  const stamps = [fileStamp(empty), fileStamp(path)];
  expect(await Promise.all([answers(path), answers(path)])).toEqual([expected, expected]);
  expect(fileStamp(empty)).not.toBe(stamps[0]);
  // It was saved on top of the old one.
  expect(fileStamp(path)).not.toBe(stamps[1]);
});

test("a cache that has been copied, as CI does, is still used", async () => {
  const [cache, copy] = [createFolder(), createFolder()];
  vi.stubEnv("NEXACORE_CACHE_DIR", cache);
  const expected = await answers(join(cache, "schema"));
  cpSync(cache, copy, { recursive: true });
  vi.stubEnv("NEXACORE_CACHE_DIR", copy);
  const layers = [
    join(copy, "schema"),
    join(copy, "pglite", readdirSync(join(copy, "pglite"))[0], "empty"),
  ];
  const stamps = layers.map(fileStamp);
  expect(await answers(layers[0])).toEqual(expected);
  expect(layers.map(fileStamp)).toEqual(stamps);
});

test("caches that cannot be written are no obstacle", async () => {
  const expected = await answers(null);
  const file = join(createFolder(), "file");
  writeFileSync(file, "");
  vi.stubEnv("NEXACORE_CACHE_DIR", join(file, "cache"));
  expect(await answers(join(file, "schema"))).toEqual(expected);
});
