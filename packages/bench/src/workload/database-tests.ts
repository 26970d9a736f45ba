import { join } from "node:path";
import { writeAtomically } from "@nexacore/system";
import { each } from "./shape.ts";

const MIGRATION = `create table notes (
    id bigint generated always as identity primary key,
    text text not null
);
`;

const STORE = `use db.postgres.Pool

pub struct Note:
    id: Int
    text: String

pub async fn add(pool: Pool, text: String) -> Result<Int, DbError>:
    await pool.exec("insert into notes (text) values ($1)", [text])

pub async fn all(pool: Pool) -> Result<List<Note>, DbError>:
    await pool.query<Note>("select id, text from notes order by id")
`;

const IMPORTS = `use core.env
use db.migrate
use db.postgres.Pool
use notes.{Note, add, all}
`;

/** A package with `count` tests. Each passes only in a database that no other has written to. */
export function writeDatabaseTests(folder: string, count: number): void {
  const write = (path: string, text: string): void => writeAtomically(join(folder, path), text);
  write("nexa.toml", '[package]\nname = "app"\nversion = "0.1.0"\nedition = "2026"\n');
  write("migrations/0001_notes.sql", MIGRATION);
  write("src/main.nx", "fn main():\n    print(1)\n");
  write("src/notes.nx", STORE);
  write("tests/notes_test.nx", IMPORTS + each(count, test));
}

function test(index: number): string {
  return `
test "note ${index} is kept":
    let pool = Pool.connect(env.require("DATABASE_URL"))?
    await migrate.run(pool)?
    await add(pool, "note ${index}")?
    assert(await all(pool)? == [Note { id: 1, text: "note ${index}" }])
`;
}
