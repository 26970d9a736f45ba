import { describe, expect, test } from "vitest";
import { hover, inlayHints, semanticTokens, signatureHelp } from "../src/index.ts";
import { applyEdits, db, dedent, load, textOf, whole } from "./fixture.ts";

const PRELUDE = `
/// Something sold.
pub struct Item<T>:
    /// What it is.
    @json(name: "x")
    value: T
    priv stock: Int = 0
enum Shape:
    /// Round.
    circle(radius: Float)
    rect(Float, Float)
trait Named:
    /// For people.
    fn name(self) -> String
impl Named for Shape:
    fn name(self) -> String:
        "shape"
impl Shape:
    /// Makes it larger.
    async fn grow(
        var self,
        by: Float, // in metres
        times: Int = 1,
    ) -> Bool:
        true
let LIMIT = 2 * 50
`;

describe("hover", () => {
  const check = (fixture) => {
    const found = hover(db, load(fixture));
    return found && [found.code, found.documentation].join(" | ");
  };

  test.each([
    ["var $0all = []\n    all.push(1.5)", "var all: List<Float> | "],
    ["$0s", "s: Shape | "],
    ["LIM$0IT", "let LIMIT: Int = 2 * 50 | "],
    [
      "s.gr$0ow(1)",
      "// Shape\nasync fn grow(var self, by: Float, times: Int = 1) -> Bool | Makes it larger.",
    ],
    ["Shape.ci$0rcle(1)", "// Shape\ncircle(radius: Float) | Round."],
    ["Item { value: 1 }.val$0ue", "// Item\nvalue: Int | What it is."],
    [
      "It$0em { value: 1 }",
      "pub struct Item<T>:\n    value: T\n    priv stock: Int = 0 | Something sold.",
    ],
    ["let a: Sh$0ape = s", "enum Shape:\n    circle(radius: Float)\n    rect(Float, Float) | "],
    ["let a = [1 $0< 2]", "Bool | "],
    ["let a = 1 // a$0", null],
  ])("%s", (code, expected) =>
    expect(check(`${PRELUDE}fn f(s: Shape):\n    ${code}\n`)).toBe(expected),
  );

  test("an impl's method has the documentation of its trait's", () => {
    expect(check(PRELUDE.replace("name(self) -> String:", "$0name(self) -> String:"))).toBe(
      "// Named for Shape\nfn name(self) -> String | For people.",
    );
  });

  test("another module's item names that module, and hides private fields", () => {
    expect(check(`use shop.It$0em\n//- src/shop.nx${PRELUDE}`)).toBe(
      "// shop\npub struct Item<T>:\n    value: T | Something sold.",
    );
  });

  test("a module has the comment at its top", () => {
    expect(check("use sh$0op\n//- src/shop.nx\n// Sells.\n\n/// One.\nfn f():\n    ()")).toBe(
      "use shop | Sells.",
    );
    expect(check("use sh$0op\n//- src/shop.nx\n/// One.\nfn f():\n    ()")).toBe("use shop | ");
  });
});

describe("signature help", () => {
  const check = (code) => {
    const help = signatureHelp(
      db,
      load(`${PRELUDE}fn f(var s: Shape, g: fn(Int, var Bool) -> Int):\n    ${code}\n`),
    );
    const active = help?.parameters[help.activeParameter];
    if (!active) return help?.label ?? null;
    const { label } = help;
    return `${label.slice(0, active.start)}«${label.slice(active.start, active.end)}»${label.slice(active.end)}`;
  };

  test.each([
    ["s.grow($0", "async fn grow(var self, «by: Float», times: Int = 1) -> Bool"],
    ["s.grow(1, $0", "async fn grow(var self, by: Float, «times: Int = 1») -> Bool"],
    ["s.grow(1$0, 2)", "async fn grow(var self, «by: Float», times: Int = 1) -> Bool"],
    ["s.grow(times: $0)", "async fn grow(var self, by: Float, «times: Int = 1») -> Bool"],
    ["Shape.grow($0)", "async fn grow(«var self», by: Float, times: Int = 1) -> Bool"],
    ["s.grow(1, 2, $0)", "async fn grow(var self, by: Float, times: Int = 1) -> Bool"],
    ["print(s.name($0))", "fn name(self) -> String"],
    ["Shape.rect(max(1, 2), $0)", "rect(Float, «Float»)"],
    ["g(1, $0)", "fn(Int, «var Bool») -> Int"],
    ["pair($0)\nfn pair() -> (Int, Int):\n    (1, 2)", "fn pair() -> (Int, Int)"],
    ["s.grow(1)$0", null],
  ])("%s", (code, expected) => expect(check(code)).toBe(expected));
});

test("inlay hints give inferred types and the names of parameters", () => {
  const { module } = load(`
    fn area(width: Int, height: Int) -> Int:
        let (width2, name) = (width, "a")
        let label = "plain"
        let known: Int = 1
        for n in [1.5].map(fn(x) => x > 0):
            let broken = missing()
        area(width, 2) + area(1, height: 2)
  `);
  const edits = inlayHints(db, whole(module)).map(({ offset, label }) => ({
    at: { module, start: offset, end: offset },
    text: `«${label}»`,
  }));
  expect(applyEdits(module, edits)).toBe(
    dedent(`
      fn area(width: Int, height: Int) -> Int:
          let (width2«: Int», name«: String») = (width, "a")
          let label = "plain"
          let known: Int = 1
          for n«: Bool» in [1.5].map(fn(x«: Float») => x > 0):
              let broken = missing()
          area(width, «height:»2) + area(«width:»1, height: 2)
    `),
  );
});

test("semantic tokens tell what each name is", () => {
  const { module } = load(`
    use core.env
    struct Box<T>:
        item: T
    async fn f(item: Int):
        var b = Box { item }
        b.item = some(1).or(2)
  `);
  const tokens = semanticTokens(db, whole(module)).map(({ range, kind, modifiers }) =>
    [textOf(module).slice(range.start, range.end), kind, ...modifiers].join(" "),
  );
  expect(tokens).toEqual([
    "env module library",
    "Box struct declaration",
    "T typeParameter declaration",
    "item field declaration",
    "T typeParameter",
    "f function declaration async",
    "item parameter declaration readonly",
    "Int struct library",
    "b variable declaration",
    "Box struct",
    "item parameter readonly",
    "b variable modification",
    "item field modification",
    "some variant library",
    "or method library",
  ]);
});
