import { join } from "node:path";
import { removeTree, writeAtomically } from "@nexacore/system";
import { alternate, type Benchmark } from "../benchmark.ts";
import { measure, NEXACORE } from "../measure.ts";
import { each } from "../workload/shape.ts";

const QUERIES = 500;
const TABLES = 20;
const QUERIES_PER_MODULE = 25;

/** What checking SQL adds: to a first check, by the number of queries, and to an unchanged build. */
export const benchmark: Benchmark = async ({ folder, runs }) => {
  const many = writePackage(join(folder, "many"), QUERIES, "");
  const one = writePackage(join(folder, "one"), 1, "");
  const unchecked = writePackage(join(folder, "unchecked"), QUERIES, "[sql]\ncheck = false\n");

  const coldCheck = (project: string): number => {
    removeTree(join(project, "target"));
    return measure([NEXACORE, "check"], project).milliseconds;
  };
  // The first start on a machine also makes the empty database that later ones unpack.
  coldCheck(one);
  const cold = await alternate(
    runs,
    () => coldCheck(many),
    () => coldCheck(one),
  );

  const build = (project: string): number => measure([NEXACORE, "build"], project).milliseconds;
  for (const project of [many, unchecked, many, unchecked]) build(project);
  const warm = await alternate(
    4 * runs,
    () => build(many),
    () => build(unchecked),
  );

  return [
    {
      name: `cold check, ${QUERIES} new queries`,
      unit: "ms",
      peerName: "one query",
      isAgainstItself: true,
      ...cold,
      target: { atMost: 1.5 },
    },
    {
      name: `unchanged build, ${QUERIES} queries`,
      unit: "ms",
      peerName: "check = false",
      isAgainstItself: true,
      ...warm,
      target: { atMost: 1.1 },
    },
  ];
};

function writePackage(folder: string, queries: number, settings: string): string {
  const write = (path: string, text: string): void => writeAtomically(join(folder, path), text);
  write("nexa.toml", `[package]\nname = "app"\nversion = "0.1.0"\nedition = "2026"\n${settings}`);
  write("migrations/0001_tables.sql", each(TABLES, table));
  write(
    "src/models.nx",
    "pub struct Item:\n    id: Int\n    name: String\n    note: Option<String>\n",
  );
  write("src/main.nx", "fn main():\n    print(1)\n");
  for (let first = 0; first < queries; first += QUERIES_PER_MODULE) {
    const functions = each(Math.min(QUERIES_PER_MODULE, queries - first), (index) =>
      query(first + index),
    );
    write(`src/queries_${first}.nx`, `use db.postgres.Pool\nuse models.Item\n${functions}`);
  }
  return folder;
}

function table(index: number): string {
  return `create table t${index} (id bigint primary key, parent bigint, name text not null, note text);\n`;
}

/** No two are alike. They are in turn a look-up, an outer join, an aggregate and a write. */
function query(index: number): string {
  const [own, other] = [`t${index % TABLES}`, `t${(index + 1) % TABLES}`];
  const forms = [
    `select id, name, note from ${own} where id = $1 limit ${index}`,
    `select a.id, a.name, b.name as note from ${own} a left join ${other} b on b.id = a.parent where a.id > $1 limit ${index}`,
    `select count(*) as id, name, max(note) as note from ${own} where parent = $1 group by name limit ${index}`,
    `update ${own} set parent = ${index} where id = $1 returning id, name, note`,
  ];
  const signature = `pub async fn query_${index}(pool: Pool, id: Int) -> Result<List<Item>>`;
  return `\n${signature}:\n    await pool.query<Item>("${forms[index % forms.length]}", [id])?\n`;
}
