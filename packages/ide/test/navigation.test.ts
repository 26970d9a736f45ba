import { describe, expect, test } from "vitest";
import {
  definition,
  highlights,
  implementations,
  references,
  typeDefinition,
} from "../src/index.ts";
import { db, load, show } from "./fixture.ts";

const SHOP = `
struct Order:
    id: Int
    total: Int where total >= id
enum Shape:
    circle(radius: Float)
    empty
trait Priced:
    fn cents(self) -> Int
impl Priced for Order:
    fn cents(self) -> Int:
        self.total
impl Order:
    fn add(var self, amount: Int, times: Int = 1):
        self.total += amount * times
`;

describe("definition", () => {
  const check = (fixture) => {
    const found = definition(db, load(fixture));
    return found && show(found);
  };

  test.each([
    ["a local", "fn f():\n    let a = 1\n    let a = 2\n    print($0a)", "let «a» = 2"],
    ["a name that the cursor follows", "fn f(n: Int):\n    print(n$0)", "fn f(«n»: Int):"],
    ["a name in a string", 'fn f(n: Int):\n    print("{$0n}")', "fn f(«n»: Int):"],
    ["a type", "fn f(o: List<Or$0der>):\n    ()", "struct «Order»:"],
    ["a field", "fn f(o: Order):\n    o.i$0d", "«id»: Int"],
    ["a variant in a pattern", "fn f(s: Shape):\n    match s:\n        em$0pty => 1", "«empty»"],
    ["a variant's field", "fn f():\n    Shape.circle(rad$0ius: 1)", "circle(«radius»: Float)"],
    [
      "a label",
      "fn f(var o: Order):\n    o.add(1, ti$0mes: 2)",
      "fn add(var self, amount: Int, «times»: Int = 1):",
    ],
    ["a type parameter", "impl<T> Box<T>:\n    fn f(x: $0T):\n        ()", "impl<«T»> Box<T>:"],
    ["Self", "impl Shape:\n    fn f() -> Se$0lf:\n        Shape.empty", "enum «Shape»:"],
    ["the impl that a call runs", "fn f(o: Order):\n    o.ce$0nts()", "fn «cents»(self) -> Int:"],
    [
      "the trait, when any impl may run",
      "fn f<T: Priced>(o: T):\n    o.ce$0nts()",
      "fn «cents»(self) -> Int",
    ],
    ["in a call left open", "fn f(o: Order):\n    print(o.i$0d, \nfn g():\n    ()", "«id»: Int"],
    ["nothing, for a name that is unknown", "fn f():\n    miss$0ing()", null],
  ])("%s", (_, code, expected) => expect(check(SHOP + code)).toBe(expected));

  test("a field in a where clause", () => {
    expect(check(SHOP.replace(">= id", ">= $0id"))).toBe("«id»: Int");
  });

  test("from an impl's method to the trait's", () => {
    expect(check(SHOP.replace("cents(self) -> Int:", "$0cents(self) -> Int:"))).toBe(
      "fn «cents»(self) -> Int",
    );
  });

  test("through imports, and into the standard library", () => {
    const users = "//- src/api/users.nx\npub fn list():\n    ()\n";
    expect(check(`use api.users.{li$0st as all}\n${users}`)).toBe("api/users.nx: pub fn «list»():");
    expect(check(`use api.us$0ers.list\n${users}`)).toBe("api/users.nx: «»pub fn list():");
    expect(check("fn f():\n    [1].pu$0sh(2)")).toMatch(/^std:core\/list.nx: fn «push»/);
    expect(check("fn f(n: Int):\n    match n:\n        Int.M$0AX => 1")).toMatch(
      /int.nx: pub let «MAX»/,
    );
  });
});

describe("type definition", () => {
  const check = (code) => typeDefinition(db, load(SHOP + code)).map(show);

  test("prefers the package's own types inside the library's", () => {
    expect(check("fn f(all: List<(Order, Shape)>):\n    $0all")).toEqual([
      "struct «Order»:",
      "enum «Shape»:",
    ]);
    expect(check("fn f(all: List<Order>):\n    all.fi$0rst()")).toEqual(["struct «Order»:"]);
    expect(check("fn f():\n    let $0names = [1]")).toEqual([
      expect.stringContaining("struct «List»"),
    ]);
  });
});

describe("implementations", () => {
  const check = (before, after) => implementations(db, load(SHOP.replace(before, after))).map(show);

  test("of a trait, of its method and of a type", () => {
    expect(check("trait Priced", "trait $0Priced")).toEqual(["impl Priced for «Order»:"]);
    expect(check("fn cents", "fn $0cents")).toEqual(["fn «cents»(self) -> Int:"]);
    expect(check("struct Order", "struct $0Order")).toEqual([
      "impl Priced for «Order»:",
      "impl «Order»:",
    ]);
  });
});

describe("references", () => {
  const check = (fixture, withDeclaration = true) =>
    references(db, load(fixture), withDeclaration).map(show);

  test("follow aliases through re-exports, and skip namesakes", () => {
    const found = check(`
      use facade.fetch as get
      fn main():
          let load = get()
      //- src/facade.nx
      pub use store.load as fetch
      //- src/store.nx
      pub fn lo$0ad() -> Int:
          1
    `);
    expect(found).toEqual([
      "store.nx: pub fn «load»() -> Int:",
      "facade.nx: pub use store.«load» as fetch",
      "facade.nx: pub use store.load as «fetch»",
      "use facade.«fetch» as get",
      "use facade.fetch as «get»",
      "let load = «get»()",
    ]);
  });

  test("of a field include where clauses, and may leave out the declaration", () => {
    expect(check(SHOP.replace("total:", "$0total:"), false)).toEqual([
      "total: Int where «total» >= id",
      "self.«total»",
      "self.«total» += amount * times",
    ]);
  });

  test("of the library's function leave out the library's own calls", () => {
    expect(check("fn f(var all: List<Int>):\n    all.pu$0sh(1)")).toEqual([
      expect.stringContaining("fn «push»"),
      "all.«push»(1)",
    ]);
  });
});

test("highlights tell reads from writes", () => {
  const found = highlights(
    db,
    load(
      "fn f():\n    var $0n = [1]\n    n[0] += 1\n    g(var n)\n    print(n)\nfn g(var n: List<Int>):\n    ()",
    ),
  );
  expect(found.map(({ range, isWrite }) => `${isWrite ? "write" : "read"} ${show(range)}`)).toEqual(
    ["write var «n» = [1]", "write «n»[0] += 1", "write g(var «n»)", "read print(«n»)"],
  );
});
