import { describe, expect, test } from "vitest";
import { complete } from "../src/index.ts";
import { afterEdits, db, errors, load } from "./fixture.ts";

const SHOP = `
struct Order:
    id: Int
    note: String = ""
enum Shape:
    circle(radius: Float)
    empty
trait Priced:
    fn cents(self) -> Int
    fn is_free(self) -> Bool:
        self.cents() == 0
impl Order:
    fn new(id: Int) -> Order:
        Order { id }
    fn add(var self, amount: Int, times: Int = 1):
        ()
`;
const BANK = `//- src/bank/accounts.nx
pub struct Account:
    owner: String
    priv pin: Int
impl Account:
    priv fn audit(self):
        ()
pub fn open_account():
    ()
fn hidden():
    ()
`;

const items = (fixture) => complete(db, load(fixture))?.items ?? [];
const labels = (fixture) => items(fixture).map(({ label }) => label);
const inBody = (code) => labels(`${SHOP}fn f(order: Order, shape: Shape):\n    ${code}\n`);

/** Accepts a completion, and gives the text that results. */
function accept(fixture, label) {
  const { range, items } = complete(db, load(fixture));
  const item = items.find((each) => each.label === label);
  const text = item.text + { none: "", empty: "()", open: "(…)" }[item.parentheses];
  return afterEdits([...(item.import?.edits ?? []), { at: range, text }]);
}

describe("members", () => {
  test.each([
    "order.$0",
    "order.i$0",
    "order.$0\n    print(1)",
    "if order.$0",
    "for x in order.$0",
    "match order.$0",
    "print(1, order.$0",
    "let x = [Order.new(1).$0]",
    'print("{order.$0}")',
    'print("{order.$0',
    'print("{order.$0")',
    "[order].map(fn(o) => o.$0)",
    "order\n        .$0",
    "missing(order.$0)",
    "let x = = 1\n    order.$0",
    "var all = []\n    all[0].$0\n    all.push(order)",
  ])("of a value, in %j", (code) =>
    expect(inBody(code).slice(0, 3)).toEqual(["id", "note", "add"]),
  );

  test("of a tuple, a bounded parameter and a library type", () => {
    expect(inBody("(1, 2).$0").slice(0, 2)).toEqual(["0", "1"]);
    expect(labels(`${SHOP}fn f<T: Priced>(x: T):\n    x.$0`).slice(0, 2)).toEqual([
      "cents",
      "is_free",
    ]);
    expect(inBody('["a"].$0')).toEqual(expect.arrayContaining(["push", "join", "sorted"]));
  });

  test("of a type, a trait and a module", () => {
    expect(inBody("Order.$0")[0]).toBe("new");
    expect(inBody("Order.$0")).not.toContain("add");
    expect(inBody("Shape.$0").slice(0, 2)).toEqual(["circle", "empty"]);
    expect(inBody("Priced.$0")).toEqual(["cents", "is_free"]);
    expect(inBody("Int.$0")).toContain("MAX");
    expect(inBody("Map<String, Int>.$0")).toContain("new");
    const use = "use bank.accounts\n";
    expect(labels(`${use}fn f():\n    accounts.$0\n${BANK}`)).toEqual(["Account", "open_account"]);
    expect(labels(`${use}fn f(a: accounts.$0):\n    ()\n${BANK}`)).toEqual(["Account"]);
  });

  test("that are private are left out", () => {
    const found = labels(`use bank.accounts.Account\nfn f(a: Account):\n    a.$0\n${BANK}`);
    expect(found.filter((name) => ["owner", "pin", "audit"].includes(name))).toEqual(["owner"]);
  });
});

describe("names", () => {
  test("are those in scope at the cursor's indentation", () => {
    const code = "if true:\n        let inner = 1\n";
    expect(inBody(`${code}        $0\n    let later = 2`).slice(0, 3)).toEqual([
      "inner",
      "shape",
      "order",
    ]);
    expect(inBody(`${code}    $0\n    let later = 2`).slice(0, 3)).toEqual([
      "shape",
      "order",
      "Order",
    ]);
    expect(inBody("let own = $0")).not.toContain("own");
  });

  test("of the expected type come first", () => {
    expect(inBody("let o: Order = $0")[0]).toBe("order");
    expect(inBody("let s: Shape = $0").slice(0, 3)).toEqual([
      "shape",
      "Shape.circle",
      "Shape.empty",
    ]);
  });

  test("include keywords that fit", () => {
    expect(inBody("$0")).toContain("let");
    expect(inBody("print($0)")).not.toContain("let");
    expect(labels(`${SHOP}st$0`)).toContain("struct");
    expect(labels("pub $0")).toContain("fn");
  });

  test("include the fields that a where clause can read", () => {
    expect(labels("struct A:\n    low: Int\n    high: Int where l$0\n").slice(0, 2)).toEqual([
      "high",
      "low",
    ]);
  });

  test("of types are offered where a type goes, and of traits where a trait does", () => {
    for (const code of ["fn f<T>(x: $0", "fn f<T>() -> List<$0", "struct A<T>:\n    x: $0"]) {
      const found = labels(SHOP + code);
      expect(found).toEqual(expect.arrayContaining(["T", "Order", "Int"]));
      expect(found.filter((name) => ["print", "Priced"].includes(name))).toEqual([]);
    }
    expect(labels(`${SHOP}fn f<T: $0>():\n    ()`).slice(0, 2)).toEqual(["Priced", "Eq"]);
    expect(labels(`${SHOP}impl $0`)).toEqual(expect.arrayContaining(["Order", "Priced"]));
  });

  test.each([
    "let $0",
    "let n$0 = 1",
    "for $0 in []:\n        ()",
    "// order.$0",
    '"order.$0"',
    "12$0",
    "missing.$0",
  ])("are not offered in %j", (code) => expect(inBody(code)).toEqual([]));

  test("are not offered for a new declaration's name", () => {
    for (const code of ["fn $0", "struct $0", "fn f($0):\n    ()", "struct A:\n    $0"]) {
      expect(labels(SHOP + code)).toEqual([]);
    }
  });
});

test("fields that a literal or a pattern lacks", () => {
  expect(inBody("Order { $0 }")).toEqual(["id", "note"]);
  expect(inBody("Order { id: 1, $0")).toEqual(["note"]);
  expect(inBody("let Order { note, $0 } = order")).toEqual(["id"]);
  expect(inBody("Order { id: $0 }")).toContain("order");
});

test("variants in a pattern", () => {
  expect(inBody("match shape:\n        $0")).toEqual(["circle", "empty"]);
  expect(inBody("match shape:\n        empty => 1\n        Shape.$0")).toEqual(["circle", "empty"]);
  expect(inBody("match some(shape):\n        some($0) => 1")).toEqual(["circle", "empty"]);
  expect(inBody("if let $0 = some(1):\n        ()")).toEqual(["some", "none"]);
});

test("labels of the parameters that are not filled", () => {
  const check = (code) => inBody(code).filter((label) => label.endsWith(":"));
  expect(check("order.add($0)")).toEqual(["amount:", "times:"]);
  expect(check("order.add(1, $0")).toEqual(["times:"]);
  expect(check("order.add(times: 1, $0)")).toEqual(["amount:"]);
  expect(check("order.add(times: $0)")).toEqual([]);
  expect(check("Shape.circle($0)")).toEqual(["radius:"]);
});

test("the segments of a use path", () => {
  expect(labels(`use $0\n${BANK}`)).toEqual(expect.arrayContaining(["bank", "core", "async"]));
  expect(labels(`use bank.$0\n${BANK}`)).toEqual(["accounts"]);
  expect(labels(`use bank.accounts.{Account, $0\n${BANK}`)).toEqual(["open_account"]);
  expect(labels("use core.compare.Ordering.$0")).toEqual(["less", "equal", "greater"]);
  expect(labels("use core.$0")).toContain("env");
  expect(labels("use core.$0")).not.toContain("intrinsics");
});

test("the methods that an impl lacks", () => {
  expect(labels(`${SHOP}impl Priced for Order:\n    fn $0`)).toEqual(["cents", "is_free"]);
  expect(accept(`${SHOP}impl Eq for Order:\n    $0`, "eq")).toContain(
    "    fn eq(self, other: Order) -> Bool:",
  );
});

describe("accepting", () => {
  test("a name from another module imports it", () => {
    expect(accept(`fn main():\n    opac$0\n${BANK}`, "open_account")).toContain(
      "use bank.accounts.open_account\n\nfn main():\n    open_account()\n",
    );
    expect(errors()).toEqual([]);
    expect(accept("use core.env\nfn f(x: Dur$0):\n    ()\n", "Duration")).toBe(
      "use core.env\nuse core.time.Duration\nfn f(x: Duration):\n    ()\n",
    );
  });

  test("a function adds parentheses, unless they are there or it is wanted as a value", () => {
    const check = (code, label) =>
      accept(`${SHOP}fn f(o: Order):\n    ${code}`, label).split("\n").at(-1).trim();
    expect(check("o.a$0", "add")).toBe("o.add(…)");
    expect(check("o.a$0(1)", "add")).toBe("o.add(1)");
    expect(check("[o].map($0)", "f")).toBe("[o].map(f)");
  });
});
