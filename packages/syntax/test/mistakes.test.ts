import { everyRespacing } from "@nexacore/testkit/respace";
import { describe, expect, test } from "vitest";
import { format } from "../src/format/index.ts";
import { dumpTree, findFloorDivisions, parse } from "../src/index.ts";
import { expectHashesSound } from "./hash-soundness.ts";
import { applyFix, inMain, messagesOf } from "./support.ts";

type Row = [code: string, wrong: string, right: string];

function expectFixed(code: string, wrong: string, right: string): void {
  const file = parse(wrong);
  expect(messagesOf(file)).toEqual([expect.stringContaining(code)]);
  expect(file.diagnostics[0].fixes[0].title).toMatch(/^[A-Z]/);
  expect(applyFix(wrong, file.diagnostics[0].fixes[0])).toBe(right);
  expect(messagesOf(parse(right))).toEqual([]);
  expectHashesSound(wrong, everyRespacing(wrong));
}

function statements(rows: Row[]): Row[] {
  return rows.map(([code, wrong, right]) => [code, inMain(wrong), inMain(right)]);
}

describe("a mistake with a plain meaning gets one error, a fix, and the fixed text's tree", () => {
  test.each<Row>([
    ["E0104", "def add(a: Int):\n    a\n", "fn add(a: Int):\n    a\n"],
    ["E0104", "pub async def go(): 1", "pub async fn go(): 1"],
    ["E0104", "impl A:\n    def go(self): 1", "impl A:\n    fn go(self): 1"],
    ["E0104", "class User:\n    id: Int", "struct User:\n    id: Int"],
    ["E0104", "interface Named:\n    fn name(self)", "trait Named:\n    fn name(self)"],
    ["E0104", "import core.env", "use core.env"],
    ["E0104", "from web.http import App, Request as R", "use web.http.{App, Request as R}"],
    ["E0104", "const LIMIT = 1", "let LIMIT = 1"],
    ["E0104", "struct Marker:\n    pass\n", "struct Marker\n"],
    ["E0104", "struct A:\n    var id: Int", "struct A:\n    id: Int"],
    ["E0109", "var count = 0", "let count = 0"],
    ["E0110", "pub impl A", "impl A"],
    ["E0110", "async struct A", "struct A"],
    ["E0106", "struct A:\n    id: Int,\n    b: Int", "struct A:\n    id: Int\n    b: Int"],
    ["E0106", "use a.b;", "use a.b"],
    ["E0105", "fn f(xs: List[Int]): 1", "fn f(xs: List<Int>): 1"],
    ["E0105", "fn f(xs: [Int]): 1", "fn f(xs: List<Int>): 1"],
    ["E0105", "fn f(x: Int?): 1", "fn f(x: Option<Int>): 1"],
    ["E0105", "fn f(x: &String): 1", "fn f(x: String): 1"],
    ["E0105", "fn f(&mut self): 1", "fn f(var self): 1"],
    ["E0105", "fn f(&self): 1", "fn f(self): 1"],
    ["E0105", "fn f(): Int:\n    1", "fn f() -> Int:\n    1"],
    ["E0100", "test adds:\n    1", 'test "adds":\n    1'],
    ["E0010", "# note\nuse a", "// note\nuse a"],
    ["E0010", "/* one\n * two */\nuse a", "// one\n// two\nuse a"],
    ["E0010", "#[derive(Debug)]\nstruct A", "\nstruct A"],
    ["E0013", "fn f() {\n    g()\n}\n", "fn f():\n    g()\n"],
    ["E0013", "fn f<T: Eq>() -> List<T> {\n    []\n}\n", "fn f<T: Eq>() -> List<T>:\n    []\n"],
    ["E0013", "struct A {\n    id: Int\n}\n", "struct A:\n    id: Int\n"],
    ["E0007", "fn f():\n    a\n\tb\n\tc", "fn f():\n    a\n    b\n    c"],
    ["E0008", "fn f():\n    a\n   b\n    c", "fn f():\n    a\n    b\n    c"],
    ...statements([
      ["E0104", "if a:\n    1\nelif b:\n    2", "if a:\n    1\nelse if b:\n    2"],
      ["E0104", "let mut n = 0", "var n = 0"],
      ["E0104", "pass", "()"],
      ["E0104", "raise Oops.new()", "fail Oops.new()"],
      ["E0104", "loop:\n    go()", "while true:\n    go()"],
      ["E0104", "for x of xs: x", "for x in xs: x"],
      ["E0012", "a && b", "a and b"],
      ["E0012", "a||b", "a or b"],
      ["E0012", "if !done: go()", "if not done: go()"],
      ["E0012", "a === b", "a == b"],
      ["E0012", "a is not none", "a != none"],
      ["E0012", "Pool::connect()", "Pool.connect()"],
      ["E0012", "parse::<Int>(a)", "parse<Int>(a)"],
      ["E0012", "2 * x ** 3", "2 * x.pow(3)"],
      ["E0012", "count++", "count += 1"],
      ["E0012", "xs[0]--", "xs[0] -= 1"],
      ["E0012", "a = b \\\n    + c", "a = b + c"],
      ["E0011", 'print(f"{a}")', 'print("{a}")'],
      ["E0011", `print('say "{hi}"')`, 'print("say \\"{{hi}}\\"")'],
      ["E0011", "print(f'{a}')", 'print("{a}")'],
      ["E0011", "print(“hi”)", 'print("hi")'],
      ["E0106", "go();", "go()"],
      ["E0106", "a(); b()", "a()\nb()"],
      ["E0105", "xs.map(lambda x, y: x)", "xs.map(fn(x, y) => x)"],
      ["E0105", "xs.map(|x| x)", "xs.map(fn(x) => x)"],
      ["E0105", "run(|| 1)", "run(fn() => 1)"],
      ["E0105", "let n = 1 if a else 2", "let n = if a: 1 else: 2"],
      ["E0105", "connect(max=3)", "connect(max: 3)"],
      ["E0105", "fill(&mut xs)", "fill(var xs)"],
      ["E0105", "for k, v in m: k", "for (k, v) in m: k"],
      ["E0105", "return a, b", "return (a, b)"],
      ["E0105", "load().await", "await load()"],
      ["E0105", "n := 1", "var n = 1"],
      ["E0105", "n: Int = 1", "var n: Int = 1"],
      ["E0105", "match a:\n    case 1:\n        b", "match a:\n    1 =>\n        b"],
      ["E0105", "match a:\n    [x, *rest] => x", "match a:\n    [x, ..rest] => x"],
      ["E0108", "if a = 1: b", "if a == 1: b"],
      ["E0013", "if a == B {\n    1\n}", "if a == B:\n    1"],
      ["E0013", "match a {\n    _ => 1\n}", "match a:\n    _ => 1"],
      ["E0013", "each(fn(x) {\n    x\n})", "each(fn(x):\n    x\n)"],
      ["E0101", "if a\n    b", "if a:\n    b"],
      ["E0100", "f(a b)", "f(a, b)"],
      ["E0100", "let xs: List<Int = []", "let xs: List<Int> = []"],
      ["E0009", "f(a\nlet b = 1", "f(a)\nlet b = 1"],
      ["E0009", "f(a]", "f(a)"],
      ["E0009", "f([a)", "f([a])"],
      ["E0009", "f(a))", "f(a)"],
      ["E0006", "007", "7"],
      ["E0006", "a = .5", "a = 0.5"],
      ["E0005", '"{a:.2f}"', '"{a:.2}"'],
      ["E0004", '"a } b"', '"a }} b"'],
      ["E0004", '"a { b"', '"a {{ b"'],
      ["E0004", '"{\\"a\\": {}}"', '"{{\\"a\\": {{}}}}"'],
      ["E0003", '"it\\\'s"', '"it\'s"'],
      ["E0001", "a\u00a0+ b", "a + b"],
    ]),
  ])("%s: %j", (code, wrong, right) => {
    expectFixed(code, wrong, right);
    if (wrong.includes('\\"a')) return;
    const tree = (text: string) =>
      dumpTree(parse(text))
        .replace(/\s+isDamaged/, "")
        .replace(/\s+/g, " ");
    expect(tree(wrong)).toBe(tree(right));
  });
});

describe("other mistakes get one error and a fix", () => {
  test.each<Row>([
    ["E0109", "LIMIT = 1", "let LIMIT = 1"],
    ["E0104", "from a.b import C", "use a.b.C"],
    ["E0101", "fn f(a Int): 1", "fn f(a: Int): 1"],
    ["E0101", "fn f()\n    1", "fn f():\n    1"],
    ["E0101", "struct A\n    id: Int", "struct A:\n    id: Int"],
    ["E0100", "fn main:\n    1", "fn main():\n    1"],
    ["E0013", "fn f() {}", "fn f(): ()"],
    ...statements([
      ["E0002", 'print("hello)\nb', 'print("hello")\nb'],
      ["E0003", '"\\d+"', '"\\\\d+"'],
      ["E0003", '"\\x41"', '"\\u{41}"'],
      ["E0004", '"{}"', '"{{}}"'],
      ["E0014", '"""\n  a\n b\n  """', '"""\n  a\n  b\n  """'],
      ["E0107", "0 <= i < n", "0 <= i and i < n"],
      ["E0008", "a = b\n    and c", "a = b and\n    c"],
      ["E0011", `print(\`hi \${name}\`)`, 'print("hi {name}")'],
      ["E0105", 'println!("a")', 'print("a")'],
      ["E0105", "assert a == b", "assert(a == b)"],
    ]),
  ])("%s: %j", expectFixed);
});

describe("a mistake with no sure fix gets one error", () => {
  test.each([
    ['print("hi")\nprint("there")', "E0109 only declarations can be at the top level of a file"],
    ["fn f(a): 1", "E0111 the parameter `a` needs a type"],
    ["fn f(in: Int): 1", "E0103 `in` is a keyword, so it cannot be a name here"],
    ["fn match(): 1", "E0103 `match` is a keyword, so it cannot be a name here"],
    ["fn f():\nfn g(): 1", "E0102 expected a block after this"],
    ["async pub fn f(): 1", "E0110 `pub` is out of place"],
    ["use a.*\nuse b", "E0105 an import names what it brings in"],
    [
      "struct A:\n    id: Int\n    fn f(self):\n        1",
      "E0109 a method goes in an `impl` block",
    ],
    ['test "{a}": 1', "E0004 a test's title cannot interpolate"],
    ["  use a", "E0008 this line is indented, but no block starts here"],
    ...[
      ["a = $b", "E0001 unexpected character `$`"],
      ["a = 🙂🙂", "E0001 unexpected character `🙂`"],
      ["a = \0", "E0001 unexpected character U+0000"],
      ["wait(10ms)", "E0006 `10ms` is not a number"],
      ["0b12", "E0006 `0b12` is not a number"],
      ["1e999", "E0006 this number is too large for a Float"],
      ['"\\u{D800}"', "E0003 `\\u{D800}` is not a Unicode character"],
      ['"{a:?}"', "E0005 `?` is not a format"],
      ['"{a:99999}"', "E0005 a width or a precision is at most 10000"],
      ['"{a b}"', "E0100 expected `}`, found `b`"],
      ["a\n    b", "E0008 this line is indented, but no block starts here"],
      ["let a", "E0100 expected `=` and a value, found the end of the line"],
      ["let a = b = c", "E0108 an assignment has no value"],
      ["let for = 1", "E0103 `for` is a keyword, so it cannot be a name here"],
      ["else:\n    a", "E0109 this `else` has no `if`"],
      ["fn inner():\n    1", "E0109 a declaration cannot be inside a function"],
      ["try:\n    a\nexcept E:\n    b", "E0105 there are no exceptions to catch"],
      ["a = b ? c : d", "E0105 there is no `? :` operator"],
      ["xs[1:2]", "E0105 an index cannot take a slice"],
      ["xs[n + 1..]", "E0105 an index cannot take a slice"],
      ["xs[..2]", "E0105 an index cannot take a slice"],
      ["let some(x) = row else:\n    return\nx", "E0105 a `let` has no `else`"],
      ["let some(x) = row else: return", "E0105 a `let` has no `else`"],
      ['"{name:<{width}} {n}"', "E0005 `<{width}` is not a format"],
      ["[x for x in xs]", "E0105 there are no comprehensions"],
      ["a as Float", "E0105 there are no casts"],
      ["let s = {1, 2}", "E0100 expected `:` and a value after the map's key, found `,`"],
      ["for (i = 0; i < n; i += 1):\n    a", "E0100 expected `,` or a closing bracket, found `=`"],
      ['match a:\n    "{b}" => 1', "E0112 a pattern cannot interpolate"],
      ["let [..a, ..b] = c", "E0112 a list pattern has at most one `..`"],
      ["let A { .., b } = c", "E0112 nothing can follow the `..`"],
    ].map(([text, message]) => [inMain(text), message]),
  ])("%j", (text, message) => {
    expect(messagesOf(parse(text))).toEqual([message]);
    expectHashesSound(text, everyRespacing(text));
  });
});

test("keywords of other languages are ordinary names", () => {
  const text = inMain(
    [
      "let (pass, def, lambda, case, loop, raise, is, mut) = values",
      "if lambda: def(raise, lambda: is)",
      "elif(mut)",
      "match case:\n    case => a--b",
      "pass",
    ].join("\n"),
  );
  expect(messagesOf(parse(text))).toEqual([]);
});

test.each<[string, number]>([
  ["let middle = (low + high) // 2", 1],
  ["let rows = total // size + 1", 1],
  ["total //= 10", 1],
  ["xs.len()//2", 1],
  ["let limit = 30 // seconds", 0],
  ["let middle = low  // 2", 0],
  ["print(low) // 2", 0],
  ["let rows = total // size of a page", 0],
])("%j has %i comments that look like a division", (line, count) => {
  const text = `enum Level:\n    low // 1\nimpl A:\n    fn f(size: Int):\n        ${line}\n`;
  expect(findFloorDivisions(parse(text))).toHaveLength(count);
  expect(format(text).kind).toBe(count > 0 ? "refused" : "formatted");
});
