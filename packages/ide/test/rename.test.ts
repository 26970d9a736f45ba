import { describe, expect, test } from "vitest";
import { isRefusal, prepareRename, rename } from "../src/index.ts";
import { afterEdits, db, dedent, errors, load, show } from "./fixture.ts";

/** `«old→new»` marks what must change; the first mark has the cursor and gives the new name. */
function check(fixture) {
  const MARK = /«(.*?)→(.*?)»/g;
  const [, , newName] = /«(.*?)→(\w+)»/.exec(fixture);
  const position = load(
    fixture.replace(/«(.*?)→(\w+)»/, (_, old) => `$0${old}`).replace(MARK, "$1"),
  );
  expect(errors()).toEqual([]);
  expect(isRefusal(prepareRename(db, position))).toBe(false);
  expect(afterEdits(rename(db, position, newName))).toBe(dedent(fixture).replace(MARK, "$2"));
  expect(errors()).toEqual([]);
}

test("a local, but not one that hides it", () => {
  check(`
    fn f():
        let «a→b» = 1
        print("{«a→b»}")
        let a = «a→b» + 1
        print(a)
  `);
});

test("a function, in imports and under its module's name, but not under an alias", () => {
  check(`
    use store
    use store.{«load→fetch», «load→fetch» as get}
    fn f() -> Int:
        «load→fetch»() + store.«load→fetch»() + get()
    //- src/store.nx
    pub fn «load→fetch»() -> Int:
        1
  `);
});

test("an alias alone, even of the library's item", () => {
  check(`
    use core.time.Duration as «Span→Length»
    fn f(a: «Span→Length»):
        ()
  `);
});

test("a name apart from an alias that is spelt like it, and a shared alias apart from a private one", () => {
  check(`
    use facade.fetch as load
    fn f():
        load()
    //- src/facade.nx
    pub use store.«load→read» as fetch
    //- src/store.nx
    pub fn «load→read»():
        ()
  `);
  check(`
    use facade.«get→fetch»
    fn f():
        «get→fetch»()
    //- src/facade.nx
    pub use store.load as «get→fetch»
    //- src/other.nx
    use store.load as get
    fn g():
        get()
    //- src/store.nx
    pub fn load():
        ()
  `);
});

test("a field or a local that is written in shorthand", () => {
  check(`
    struct User:
        «id→key»: Int where «id→key» > 0
    fn f(id: Int) -> Int:
        let User { «id→key: id» } = User { «id→key: id» }
        id
  `);
  check(`
    struct User:
        id: Int
    fn f(«id→key»: Int) -> User:
        User { «id→id: key» }
  `);
});

test("a parameter with its labels", () => {
  check(`
    fn f(«times→count»: Int) -> Int:
        f(«times→count»: «times→count»)
  `);
});

test("a trait's method with its implementations", () => {
  check(`
    struct A
    impl Named for A:
        fn «name→label»(self) -> String:
            "a"
    trait Named:
        fn «name→label»(self) -> String
    fn f(a: A, b: dyn Named) -> String:
        a.«name→label»() + b.«name→label»()
  `);
});

test("a type but not Self, a variant, and a type parameter", () => {
  const text = `
    enum TREE<ITEM>:
        LEAF(ITEM)
    impl<T> TREE<T>:
        fn new(x: T) -> Self:
            TREE.LEAF(x)
        fn get(self) -> T:
            match self:
                LEAF(x) => x
  `;
  for (const name of ["TREE", "LEAF", "ITEM"]) check(text.replaceAll(name, `«${name}→Other»`));
});

describe("refuses", () => {
  const SIDES = "enum Side:\n    left\n    right\n";
  const refusal = (fixture, name) => rename(db, load(fixture), name).refused;

  test.each([
    ["fn $0f():\n    ()", "match", "is a keyword"],
    ["fn $0f():\n    ()", "a b", "not a valid name"],
    ["fn $0f():\n    ()", "", "not a valid name"],
    ["fn $0f():\n    ()", "1x", "not a valid name"],
    ["extern fn $0cbrt(x: Float) -> Float", "root", "a C function"],
    ["fn f():\n    $0print(1)", "say", "standard library"],
    [
      'struct A\nimpl Show for A:\n    fn $0to_string(self) -> String:\n        ""',
      "text",
      "standard library",
    ],
    ["use $0a\n//- src/a.nx\n", "b", "named after its file"],
    ["struct A\nimpl A:\n    fn f($0self):\n        ()", "this", "cannot be renamed"],
    ["fn $0f():\n    ()\nfn g():\n    ()", "g", "declared twice"],
    ["fn $0f():\n    print(1)", "print", "already means"],
    ["fn $0f():\n    ()\nfn g(h: Int):\n    f()", "h", "already means"],
    ["use a.f\nfn g():\n    f()\n//- src/a.nx\npub fn $0f():\n    ()", "g", "already means"],
    ["fn f():\n    let $0a = 1\n    let b = 2\n    print(a + b)", "b", "already means"],
    ["fn f():\n    let a = 1\n    let $0b = 2\n    print(a + b)", "a", "already means"],
    ["fn f():\n    let ($0a, b) = (1, 2)", "b", "bound twice"],
    ["fn f<$0T>(a: T, b: Int):\n    ()", "Int", "already means"],
    ["struct $0A\nfn f<T>(x: T, a: A):\n    ()", "T", "already means"],
    ["struct $0A\nfn f(a: A) -> Void:\n    ()", "Void", "cause an error"],
    [`${SIDES}fn f(s: Side):\n    match s:\n        $0other => ()`, "left", "already means"],
    [
      `${SIDES.replace("left", "$0left")}fn f(s: Side):\n    match s:\n        right => ()\n        other => ()`,
      "other",
      "already means",
    ],
    [
      "let limit = 3\nstruct A:\n    $0x: Int\n    y: Int where y < limit",
      "limit",
      "already means",
    ],
    [
      'struct A\nimpl A:\n    fn $0label(self) -> String:\n        ""\nfn f(a: A):\n    print(a.to_string())',
      "to_string",
      "already means",
    ],
    [
      "trait P:\n    fn $0p(self)\ntrait Q:\n    fn q(self)\nfn f<T: P + Q>(x: T):\n    x.q()",
      "q",
      "already means",
    ],
    ["fn f($0a: Int, b: Int):\n    ()", "b", "declared twice"],
    ["struct A:\n    $0x: Int\n    y: Int", "y", "declared twice"],
    [
      "struct A\nimpl A:\n    fn $0f():\n        ()\nimpl A:\n    fn g():\n        ()",
      "g",
      "already has a method",
    ],
  ])("%j to %j", (fixture, name, reason) => expect(refusal(fixture, name)).toContain(reason));

  test("but not a name whose namesake is out of the way", () => {
    check("fn f():\n    let b = 1\n    print(b)\n    let «a→b» = 2\n    print(«a→b»)\n");
    check("fn «f→max»():\n    ()\n");
  });

  test("nor for errors that were there already, which the new name may even mend", () => {
    const position = load("fn $0f() -> Int:\n    true\nfn main():\n    g() + f(1)\n");
    expect(afterEdits(rename(db, position, "g"))).toContain("g() + g(1)");
  });
});

test("preparing gives the name under the cursor", () => {
  expect(show(prepareRename(db, load("fn lo$0ad():\n    ()")))).toBe("fn «load»():");
  expect(prepareRename(db, load("f$0n load():\n    ()"))).toBeNull();
});
