import { restoreSnapshot, takeSnapshot } from "@nexacore/query";
import { Program } from "@nexacore/testkit/program";
import { expect, test } from "vitest";

const FILES = {
  "src/prices.nx": `pub struct Price:
    cents: Int

pub fn base() -> Price:
    Price { cents: 100 }

pub fn doubled() -> Int:
    base().cents * 2
`,
  "src/orders.nx": `use prices

pub fn first() -> Int:
    prices.base().cents

pub fn count() -> Int:
    let unused = 1
    3
`,
  "src/main.nx": `use orders

fn main():
    print(orders.first() + orders.count())
`,
};

function checked() {
  const program = new Program(FILES);
  program.diagnostics();
  return program;
}

/** The keys for which a query runs, and those for which any is revalidated, on the next check. */
function work(program: Program, name = "checkItem") {
  const ran: string[] = [];
  const revalidated: string[] = [];
  program.db.observer = {
    willExecute: (query, key) => query === name && ran.push(key.replace("app:src/", "")),
    didReuse: (query, key) => query === name && revalidated.push(key),
  };
  const report = program.report();
  return { ran, revalidated, report };
}

test("a comment re-checks no function, and moves the warning below it", () => {
  const program = checked();
  program.edit(
    "src/orders.nx",
    (text) => `// Orders.\n\n${text.replace("    3", "    3  // three")}`,
  );
  const { ran, report } = work(program);
  expect(ran).toEqual([]);
  expect(report).toEqual(["src/orders.nx:9 W0201 `unused` is never used"]);
});

test("an edit in a body re-checks that body alone", () => {
  const program = checked();
  program.edit("src/prices.nx", (text) => text.replace("cents: 100", "cents: 50 + 50"));
  expect(work(program).ran).toEqual(["prices.nx::base"]);
});

test("an edit to a signature re-checks its callers, and no others", () => {
  const program = checked();
  program.edit("src/orders.nx", (text) => text.replace("count()", "count(extra: Int = 0)"));
  expect(work(program).ran.sort()).toEqual(["main.nx::main", "orders.nx::count"]);
});

test("a type that is reached only through a signature still invalidates", () => {
  const program = checked();
  program.edit("src/prices.nx", (text) => text.replaceAll("cents", "pence"));
  expect(work(program).report).toContain("src/orders.nx:4 E0310 `Price` has no field `cents`");
});

test("an edit does not walk into the standard library", () => {
  const program = checked();
  program.edit("src/main.nx", (text) => text.replace("+", "-"));
  const { ran, revalidated } = work(program, "parseFile");
  expect(ran).toEqual(["main.nx"]);
  expect(revalidated.filter((module) => module.startsWith("std:"))).toEqual([]);
});

test.each([
  ["nothing", (text: string) => text, "parseFile", []],
  ["a comment", (text: string) => `// Prices.\n${text}`, "checkItem", []],
  ["a body", (text: string) => text.replace("100", "101"), "checkModule", ["prices.nx"]],
])("after a restart, a change of %s redoes the least", (_, change, name, expected) => {
  const snapshot = JSON.stringify(takeSnapshot(checked().db));
  const files = { ...FILES, "src/prices.nx": change(FILES["src/prices.nx"]) };
  const restarted = new Program(files);
  restoreSnapshot(restarted.db, JSON.parse(snapshot));
  const { ran, report } = work(restarted, name);
  expect(ran).toEqual(expected);
  expect(report).toEqual(new Program(files).report());
});

test("only the modules whose names are needed get parsed", () => {
  const main = `use web.http.HttpError

fn main():
    let error: Option<HttpError> = none
    print(error.is_some().to_string())
`;
  const { ran, report } = work(new Program({ "src/main.nx": main }), "parseFile");
  expect(report).toEqual([]);
  expect(ran.filter((module) => !module.startsWith("std:core/")).sort()).toEqual([
    "main.nx",
    "std:prelude.nx",
    "std:web/http.nx",
    "std:web/http/error.nx",
  ]);
  expect(ran).not.toContain("std:core/map.nx");
  expect(ran).not.toContain("std:core/string/casing.nx");
});

test.each([
  ["the function that it calls", "a + 1", ["main.nx"]],
  ["another function", "b + 2", []],
])("after a restart, a check that follows calls meets a change in %s", (_, code, expected) => {
  const files = {
    "src/sums.nx":
      "pub fn one(a: Int) -> Int:\n    a + 1\n\npub fn two(b: Int) -> Int:\n    b + 2\n",
    "src/main.nx": "use sums\n\nlet N = sums.one(1)\n\nfn main():\n    print(N)\n",
  };
  const first = new Program(files);
  expect(first.report()).toEqual([]);
  const edited = files["src/sums.nx"].replace(code, `${code}0`);
  const restarted = new Program({ ...files, "src/sums.nx": edited });
  restoreSnapshot(restarted.db, JSON.parse(JSON.stringify(takeSnapshot(first.db))));
  const { ran } = work(restarted, "findConstantEffects");
  expect(ran.filter((module) => module === "main.nx")).toEqual(expected);
});

test("a syntax error in a body moves with the text above it, and goes when it is mended", () => {
  const program = checked();
  const errors = () => program.report().filter((line) => line.includes(" E"));
  program.edit("src/prices.nx", (text) => text.replace("cents * 2", "cents * 2;"));
  expect(errors()).toEqual([expect.stringMatching(/^src\/prices.nx:8 .* needs no `;`/)]);
  program.edit("src/prices.nx", (text) => `// Prices.\n${text}`);
  expect(errors()).toEqual([expect.stringMatching(/^src\/prices.nx:9 /)]);
  program.edit("src/prices.nx", (text) => text.replace(";", ""));
  expect(errors()).toEqual([]);
});
