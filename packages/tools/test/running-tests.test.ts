// How `nexacore test` keeps tests apart, though they share launchers and an embedded database.

import { createPackage, manifest, nexacore } from "@nexacore/testkit";
import { describe, expect, test } from "vitest";

/** One at a time, so that each test follows the one before it in the same launcher and database. */
async function runInOrder(files: Record<string, string>, ...options: string[]) {
  const words = ["test", "--jobs", "1", "--show-output", ...options];
  const cwd = createPackage(files);
  const { stdout, stderr } = await nexacore(words, { cwd, env: { DATABASE_URL: undefined } });
  expect(stderr).not.toContain("error");
  return stdout;
}

test("however a test ends, the next has a process and an output of its own", async () => {
  const source = `
use core.c.CInt
use core.env
use core.io
use core.process

extern fn raise(signal: CInt) -> CInt
extern fn system(command: String) -> CInt

test "sets a variable":
    env.set("LEFT_BEHIND", "1")
    print("process {process.id()}")

test "finds none, and no input":
    assert(env.get("LEFT_BEHIND") == none)
    assert(io.read_all()? == "")
    print("process {process.id()}")

test "exits":
    process.exit(3)

test "is killed":
    let _ = raise(9)

test "leaves a process behind":
    let _ = system("(sleep 0.2; echo late) &")

test "takes its time":
    let _ = system("sleep 0.4; printf unfinished")

test "spins":
    while true:
        continue

test "comes last":
    assert(true)
`;
  const stdout = await runInOrder({ "src/lib.nx": source }, "--timeout", "3");
  expect(new Set(stdout.match(/process \d+/g)).size).toBe(2);
  expect(stdout).toMatch(/exits\n.*exited with status 3/);
  expect(stdout).toMatch(/is killed\n.*ended by SIGKILL/);
  expect(stdout).toMatch(/behind.*\n +late\n.*takes its time.*\n +unfinished\n/);
  expect(stdout).toMatch(/spins\n.*taking too long/);
  expect(stdout).toContain("5 passed, 3 failed");
});

describe("migrations in the embedded database", () => {
  const withTests = (migration: string, tests: Record<string, string>) => ({
    "nexa.toml": `${manifest("app")}\n[sql]\ncheck = false\n`,
    "migrations/0001_notes.sql": migration,
    "src/lib.nx": `use core.env\nuse core.time\nuse core.time.Timestamp\nuse db.migrate\nuse db.postgres.Pool\n${Object.entries(
      tests,
    )
      .map(([title, body]) => {
        const lines = [
          'let pool = Pool.connect(env.require("DATABASE_URL"))?',
          ...body.trim().split(/\n */),
        ];
        return `\ntest "${title}":\n    ${lines.join("\n    ")}\n`;
      })
      .join("")}`,
  });

  // The comment differs each time that the migration really runs.
  const NOTES = `
    create extension citext;
    create table notes (id serial primary key, text citext not null);
    do $$ begin execute format('comment on table notes is %L', gen_random_uuid()); end $$;`;

  const WRITES_A_NOTE = `
    let start = time.now().add(time.millis(-1))
    await migrate.run(pool)?
    assert(await pool.query_one<Int>("insert into notes (text) values ('A') returning id")? == 1)
    assert(await pool.query_one<Int>("select count(*) from notes where text = 'a'")? == 1)
    assert(await pool.query_one<Timestamp>("select applied_at from nexacore_migrations")? >= start)
    await migrate.run(pool)?
    assert(await pool.query_one<Int>("select count(*) from notes")? == 1)
    print("run {await pool.query_one<String>("select obj_description('notes'::regclass)")?}")`;

  test("run once for the tests that begin with them, and the others are left alone", async () => {
    const stdout = await runInOrder(
      withTests(NOTES, {
        first: WRITES_A_NOTE,
        second: WRITES_A_NOTE,
        "does not migrate, and loads other libraries": `
          assert(await pool.query_one<Bool>("select to_regclass('notes') is null")?)
          await pool.exec_script("create extension hstore; create extension cube")?`,
        "does something first": `
          await pool.exec_script("create table mine ()")?
          ${WRITES_A_NOTE}
          await pool.exec_script("select from mine")?`,
        last: `${WRITES_A_NOTE}
          assert(await pool.query_one<Bool>("select to_regclass('mine') is null")?)`,
      }),
    );
    expect(stdout).toContain("5 passed, 0 failed");
    expect(stdout.match(/applied a migration/g)).toHaveLength(4);
    const [first, second, own, last] = stdout.match(/run [\w-]{36}/g) ?? [];
    expect([second, last]).toEqual([first, first]);
    expect(own).not.toBe(first);
  });

  test("run for each test when they insert rows", async () => {
    const isFresh = `
      let start = time.now().add(time.millis(-1))
      await migrate.run(pool)?
      assert(await pool.query_one<Timestamp>("select at from seeds")? >= start)`;
    const migration = "create table seeds as select now() as at";
    const stdout = await runInOrder(withTests(migration, { first: isFresh, second: isFresh }));
    expect(stdout).toContain("2 passed, 0 failed");
  });
});
