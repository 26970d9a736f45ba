import { expect, test } from "vitest";
import { TEST_ENTRY } from "../src/index.ts";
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

const RELEASE = { tracesCalls: false, optimises: true };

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

test("in release, a caller's unit has a copy of a small function, and follows its edits", () => {
  const { db, edit } = openProgram(FILES, RELEASE);
  const copies = () =>
    [...unitsOf(db).values()].filter(({ code }) => /^static .*nx_shapes_origin/m.test(code));
  expect(copies()).toHaveLength(1);
  edit("shapes.nx", SHAPES.replace('"origin"', '"centre"'));
  expect(copies()[0].code).toContain('"centre"');
});

test("editing a generic body changes the unit that specialises it", () => {
  const changed = changedUnits("shapes.nx", SHAPES.replace("[value, value]", "[value]"));
  expect(changed).toEqual([`${MAIN} specialised`]);
});

test("editing a type changes every unit that holds one", () => {
  const wider = SHAPES.replace("label: String", "label: String\n    y: Int = 0");
  expect(changedUnits("shapes.nx", wider)).toEqual([MAIN, `${MAIN} specialised`, "app:shapes.nx"]);
});

test("a unit's text does not depend on what was emitted before it", () => {
  const { db } = openProgram(FILES);
  unitsOf(db, TEST_ENTRY);
  expect(unitsOf(db)).toEqual(unitsOf(openProgram(FILES).db));
});

test("an instance that two modules need is defined once, and nothing unreached is", () => {
  const user = (name) =>
    `use shapes\n\npub fn ${name}():\n    print(shapes.twice(shapes.origin()))\n    print(" a ".trim())\n`;
  const main = "use a\nuse b\n\nfn main():\n    a.first()\n    b.second()\n";
  const { db } = openProgram({
    ...FILES,
    "main.nx": main,
    "a.nx": user("first"),
    "b.nx": user("second"),
  });
  const text = [...unitsOf(db).values()].map(({ code }) => code).join("");
  const defined = [...text.matchAll(/^\w[\w *]*?\b(nx_\w+)\([^;{]*\) \{/gm)].map(
    ([, name]) => name,
  );
  expect(defined.filter((name) => name.startsWith("nx_shapes_twice_Point"))).toHaveLength(1);
  expect(defined).toEqual([...new Set(defined)]);
  expect(text).toMatch(/String_trim_[0-9a-v]{12}\(/);
  expect(text).not.toContain("String_replace");
});

test("tests are linked into the test binary only", () => {
  const { db } = openProgram(
    'fn main():\n    return\n\ntest "sums":\n    assert(1 + 1 == 2, "marker")\n',
  );
  const mentions = (units) => units.some(({ code }) => code.includes("marker"));
  expect(mentions([...unitsOf(db).values()])).toBe(false);
  expect(mentions([...unitsOf(db, TEST_ENTRY).values()])).toBe(true);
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

test.each([
  ["await step(n)", true],
  ["for _ in 0..n: await step(n)", false],
  ["await step(twice(n))", false],
])("in release, a module whose code is `%s` only waits: %s", (body, onlyWaits) => {
  const twice = body.includes("twice") ? "fn twice(n: Int) -> Int:\n    n * 2\n" : "";
  const source = `async fn step(n: Int):\n    print(n)\n${twice}async fn run(n: Int):\n    ${body}\nasync fn main():\n    await run(2)\n`;
  const { code } = unitsOf(openProgram(source, RELEASE).db).get(MAIN);
  expect(code.includes("NX_ONLY_WAITS")).toBe(onlyWaits);
});

test("in release, an async function that is used as a value gets no second frame", () => {
  const source =
    "async fn step(n: Int):\n    print(n)\nasync fn main():\n    for each in [step]: await each(1)\n";
  const frames = (options) =>
    unitsOf(openProgram(source, options).db)
      .get(MAIN)
      .code.match(/nx_frame_push/g).length;
  expect([frames({}), frames(RELEASE)]).toEqual([3, 2]);
});
