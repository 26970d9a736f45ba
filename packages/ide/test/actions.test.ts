import { describe, expect, test } from "vitest";
import { codeActions } from "../src/index.ts";
import { afterEdits, db, dedent, errors, load } from "./fixture.ts";

function actionsAt(fixture) {
  const { module, offset } = load(fixture);
  return codeActions(db, { module, start: offset, end: offset });
}

/** Applies the action, after which the package must have no error. */
function apply(fixture, title) {
  const actions = actionsAt(fixture);
  expect(actions.map((action) => action.title)).toContainEqual(expect.stringContaining(title));
  const text = afterEdits(actions.find((action) => action.title.includes(title)).edits);
  expect(errors()).toEqual([]);
  return text;
}

describe("a diagnostic's fix, from anywhere on its line", () => {
  test.each([
    ["`var`", "fn f():\n    let n = 1\n$0    n = 2\n", "var n = 1"],
    ["public", "use a\nfn f():\n$0    a.g()\n//- src/a.nx\nfn g():\n    ()\n", "pub fn g()"],
    ["async", "async fn g():\n    ()\nfn f():\n$0    await g()\n", "async fn f()"],
    ["Add `use core.time.Duration`", "$0fn f(d: Duration):\n    ()\n", "use core.time.Duration\n"],
    ["Remove the import", "$0use core.time.{Date, Duration}\nfn f(d: Date):\n    ()\n", "{Date}"],
    [
      "missing fields",
      "struct A:\n    x: Int\n    y: Int\nfn f() -> A:\n$0    A { x: 1 }\n",
      "x: 1, y: panic(",
    ],
    ["`fn`", "$0def f():\n    ()\n", "fn f():"],
  ])("%s", (title, fixture, expected) => expect(apply(fixture, title)).toContain(expected));

  test("and not from another line", () => {
    expect(actionsAt("$0fn f():\n    let n = 1\n    n = 2\n")).toEqual([]);
  });
});

describe("add the missing arms", () => {
  const SHAPE =
    "enum Shape:\n  circle(Float)\n  rect(Float, Float)\n  empty\nfn f(s: Shape) -> Int:\n";
  const check = (body) => apply(SHAPE + body, "missing arms").slice(SHAPE.length);
  const UNHANDLED = '=> panic("not handled yet")';

  test("after the last arm and its comment", () => {
    expect(check("  match$0 s:\n    circle(_) =>\n      1 // round\n")).toBe(
      `  match s:\n    circle(_) =>\n      1 // round\n    rect(_, _) ${UNHANDLED}\n    empty ${UNHANDLED}\n`,
    );
  });

  test("to a match that has none yet, or not even its colon", () => {
    const all = `  match s:\n    circle(_) ${UNHANDLED}\n    rect(_, _) ${UNHANDLED}\n    empty ${UNHANDLED}\n`;
    expect(check("  match s:$0\n")).toBe(all);
    expect(check("  match s$0\n")).toBe(all);
  });

  test("for nested patterns, inside a call", () => {
    expect(check("  max(1, match$0 some(true):\n    some(true) => 1)\n")).toBe(
      `  max(1, match some(true):\n    some(true) => 1\n    some(false) ${UNHANDLED}\n    none ${UNHANDLED})\n`,
    );
  });

  test("with the file's line breaks, as the answer to its error", () => {
    const [action] = actionsAt("fn f(b: Bool):\r\n\tmatch $0b:\r\n\t\ttrue => ()\r\n");
    expect(action.edits.map(({ text }) => text)).toEqual([`\r\n\t\tfalse ${UNHANDLED}`]);
    expect(action.answers.code).toBe("E0501");
  });

  test("not to a match that is complete", () => {
    expect(actionsAt(`${SHAPE}  match$0 s:\n    _ => 1\n`)).toEqual([]);
  });
});

describe("add the missing methods", () => {
  const STORE = dedent(`
    struct Memory
    trait Store<K>:
        async fn get<V: Show>(self, key: K) -> Option<V>
        fn clear(var self)
        fn name() -> String:
            "store"
  `);
  const check = (impl) => apply(STORE + impl, "missing methods").slice(STORE.length);
  const GET =
    '    async fn get<V: Show>(self, key: Int) -> Option<V>:\n        panic("not written yet")\n';
  const CLEAR = '    fn clear(var self):\n        panic("not written yet")\n';

  test("to an empty impl, with the trait's arguments put in", () => {
    const expected = `impl Store<Int> for Memory:\n${GET}\n${CLEAR}`;
    expect(check("impl Store<Int> for Memory$0\n")).toBe(expected);
    expect(check("impl Store<Int> for Memory:$0\n")).toBe(expected);
  });

  test("after those that are there", () => {
    const impl = "impl Store<Int> for Memory:\n    fn clear(var self):\n        () // easy\n";
    expect(check(`$0${impl}`)).toBe(`${impl}\n${GET}`);
    expect(actionsAt(`${STORE}$0${impl}`)[0].answers.code).toBe("E0603");
  });
});
