// Every pair of types, put to the checker and then run by a compiled program on a real PostgreSQL.

import { buildPath, createPackage, execute, manifest } from "@nexacore/testkit";
import { useCluster } from "@nexacore/testkit/cluster";
import { beforeAll, expect, test } from "vitest";
import { check, errorsIn } from "./support.ts";

const UUID = "0198c1a2-0000-7000-8000-000000000001";

/** A type of PostgreSQL, and the text of a value that as many types as possible can hold. */
const COLUMNS = {
  bool: "true",
  int2: "1",
  int8: "1",
  float8: "1",
  numeric: "1",
  text: "calm",
  varchar: "calm",
  mood: "calm",
  positive: "1",
  bytea: "a",
  uuid: UUID,
  date: "2026-01-02",
  time: "03:04:05",
  timestamptz: "2026-01-02 03:04:05Z",
  interval: "5 seconds",
  "int8[]": "{{1}}",
  "text[]": "{{a}}",
  inet: "127.0.0.1",
};

/** A type of NexaCore, and a value. */
const VALUES = {
  Bool: "true",
  Int: "7",
  Float: "1.5",
  Decimal: "Decimal.from_int(7)",
  String: null,
  Bytes: '"a".bytes()',
  Uuid: `Uuid.parse("${UUID}").unwrap()`,
  Date: 'Date.parse("2026-01-02").unwrap()',
  Timestamp: "time.now()",
  Duration: "time.seconds(5)",
  Mood: "Mood.calm",
  Other: "Other.loud",
  "Option<Int>": "some(7)",
  "List<Int>": "[7]",
  "List<String>": '["a"]',
  "Set<Int>": "Set.from([7])",
};

const pairs = Object.entries(COLUMNS).flatMap(([column, text], index) =>
  Object.entries(VALUES).flatMap(([type, value]) => [
    { name: `${column} as ${type}`, call: `query_one<${type}>("select '${text}'::${column}")` },
    {
      name: `${type} to ${column}`,
      call: `exec("insert into things (c${index}) values ($1)", [${value ?? `"${text}".trim()`}])`,
    },
  ]),
);

const HEAD = `use core.decimal.Decimal
use core.env
use core.time
use core.time.{Date, Duration, Timestamp}
use core.uuid.Uuid
use db.postgres.Pool
enum Mood:
    calm
enum Other:
    loud
async fn main() -> Result<Void>:
    let pool = Pool.connect(env.require("DATABASE_URL"))?
${pairs.map((_, index) => `    print(await pair_${index}(pool))\n`).join("")}`;

const cluster = useCluster();
let outcomes: { name: string; isRefused: boolean; works: boolean }[];

beforeAll(async () => {
  const columns = Object.keys(COLUMNS).map((type, index) => `c${index} ${type}`);
  cluster().psql(
    `create type mood as enum ('calm'); create domain positive as int8; create table things (${columns})`,
  );
  const functions = pairs.map(
    ({ call }, index) => `async fn pair_${index}(pool: Pool) -> Bool: await pool.${call}.is_ok()\n`,
  );
  const folder = createPackage({
    "nexa.toml": `${manifest("app")}[sql]\ncheck = false\n`,
    "src/main.nx": HEAD + functions.join(""),
  });
  const errors = errorsIn(await check(folder, ["--database", cluster().url()]));
  expect(new Set(errors.map(({ code }) => code))).toEqual(new Set(["E0804", "E0806"]));
  const refused = new Set(errors.map(({ line }) => line - HEAD.split("\n").length));
  const { stdout } = await execute(await buildPath(folder), [], {
    env: { DATABASE_URL: cluster().url() },
  });
  const lines = stdout.trim().split("\n");
  expect(lines).toHaveLength(pairs.length);
  outcomes = pairs.map(({ name }, index) => ({
    name,
    isRefused: refused.has(index),
    works: lines[index] === "true",
  }));
});

test("what works is accepted, but for a value that only its text makes fit a column", () => {
  const names = outcomes.filter((each) => each.works && each.isRefused).map((each) => each.name);
  const numbersAsText = ["Bool", "Int", "Float", "Decimal", "Option<Int>"].flatMap((type) => [
    `${type} to text`,
    `${type} to varchar`,
  ]);
  const textToParse = ["bool", "int2", "int8", "float8", "positive", "int8[]", "text[]"].map(
    (type) => `String to ${type}`,
  );
  const listsAsText = ["List<Int> to text[]", "Set<Int> to text[]"];
  const textAsBytes = ["Uuid", "Date", "Timestamp", "Duration"].map((type) => `${type} to bytea`);
  expect(names.sort()).toEqual(
    [...numbersAsText, ...listsAsText, ...textToParse, ...textAsBytes].sort(),
  );
});

test("what fails is refused, unless another value of the same types could work", () => {
  const names = outcomes.filter((each) => !each.works && !each.isRefused).map((each) => each.name);
  const dependsOnValue = /^(?:text|varchar) as (?:Duration|Other)$| to inet$|^List<String> to int8/;
  expect(names.filter((name) => !dependsOnValue.test(name))).toEqual([]);
});
