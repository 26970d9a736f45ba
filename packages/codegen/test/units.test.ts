import { expect, test } from "vitest";
import { emitUnit, TEST_ENTRY } from "../src/index.ts";
import { MAIN, openProgram, unitsOf } from "./support/program.ts";

const SHAPES = `
pub struct Point:
    x: Int
    label: String

pub fn origin() -> Point:
    Point { x: 0, label: "origin" }

pub fn twice<T>(value: T) -> List<T>:
    [value, value]

test "only in the test binary":
    assert(origin().x == 0)
`;

const FILES = {
  "main.nx": "use shapes\n\nfn main():\n    print(shapes.twice(shapes.origin()))\n",
  "shapes.nx": SHAPES,
};

function changedUnits(file, text) {
  const { db, edit } = openProgram(FILES);
  const before = unitsOf(db);
  edit(file, text);
  const warm = unitsOf(db);
  expect(warm).toEqual(unitsOf(openProgram({ ...FILES, [file]: text }).db));
  return [...warm.keys()].filter((unit) => warm.get(unit).code !== before.get(unit)?.code);
}

test("editing a body changes its own unit alone", () => {
  expect(changedUnits("shapes.nx", SHAPES.replace("x: 0", "x: 7"))).toEqual(["app:shapes.nx"]);
});

test("editing a generic body changes the units that specialise it", () => {
  expect(changedUnits("shapes.nx", SHAPES.replace("[value, value]", "[value]"))).toEqual([MAIN]);
});

test("editing a type changes every unit that holds one", () => {
  const wider = SHAPES.replace("label: String", "label: String\n    y: Int = 0");
  expect(changedUnits("shapes.nx", wider)).toEqual([MAIN, "app:shapes.nx"]);
});

test("a unit's text does not depend on what was emitted before it", () => {
  const forwards = unitsOf(openProgram(FILES).db);
  const { db } = openProgram(FILES);
  for (const [unit, emitted] of [...forwards].reverse())
    expect(emitUnit(db, unit)).toEqual(emitted);
});

test("tests are linked into the test binary only", () => {
  const { db } = openProgram(
    'fn main():\n    return\n\ntest "sums":\n    assert(1 + 1 == 2, "marker")\n',
  );
  const mentions = (units) => units.some(({ code }) => code.includes("marker"));
  expect(mentions([...unitsOf(db).values()])).toBe(false);
  expect(mentions(emitUnit(db, TEST_ENTRY).references.map((unit) => emitUnit(db, unit)))).toBe(
    true,
  );
});

test("the event loop is linked only by a program that waits", () => {
  const components = (source) =>
    [...unitsOf(openProgram(source).db).values()].flatMap((unit) => unit.components);
  expect(components("use core.process\nfn main():\n    print(process.id())\n")).not.toContain(
    "loop",
  );
  expect(
    components("use core.process\nasync fn main():\n    await process.shutdown_signal()\n"),
  ).toContain("loop");
});
