import { describe, expect, test } from "vitest";
import {
  dumpTokens,
  dumpTree,
  forEachChild,
  parse,
  type SyntaxNode,
  spanRange,
} from "../src/index.ts";
import { inMain, messagesOf } from "./support.ts";

function parseValid(text: string) {
  const file = parse(text);
  expect(messagesOf(file)).toEqual([]);
  return file;
}

function firstStatement(text: string) {
  return parseValid(inMain(text)).declarations[0].body.statements[0];
}

/** The source on one line, with ‹› around each node that has children. */
function grouping(statements: string): string {
  const file = parseValid(inMain(statements));
  const show = (node: SyntaxNode): string => {
    const { start, end } = spanRange(file, 0, node);
    let shown = "";
    let offset = start;
    forEachChild(node, (child) => {
      const inner = spanRange(file, 0, child);
      shown += file.text.slice(offset, inner.start) + show(child);
      offset = inner.end;
    });
    return offset === start
      ? file.text.slice(start, end)
      : `‹${shown}${file.text.slice(offset, end)}›`;
  };
  return file.declarations[0].body.statements.map(show).join(" ; ").replace(/\s+/g, " ");
}

describe("grouping", () => {
  test.each([
    ["a or b and not c == d", "‹a or ‹b and ‹not ‹c == d››››"],
    ["a - b - c * -d", "‹‹a - b› - ‹c * ‹-d›››"],
    ["a & b == c | d ^ e << 1", "‹‹a & b› == ‹c | ‹d ^ ‹e << 1››››"],
    ["a >> 1 >= b", "‹‹a >> 1› >= b›"],
    ["a >>= b + 1", "‹a >>= ‹b + 1››"],
    ["x not in 0..n + 1", "‹x not in ‹0..‹n + 1›››"],
    ["await f(a)?.b == c", "‹‹await ‹‹‹f(a)›?›.b›› == c›"],
    ["pair.0.1", "‹‹pair.0›.1›"],
    ["a.or(b).use", "‹‹‹a.or›(b)›.use›"],
    ["decode<List<User>>(a)", "‹‹decode<‹List<User>›>›(a)›"],
    ["Channel<Int>.new()", "‹‹‹Channel<Int>›.new›()›"],
    ["Box<fn(A) -> B> { f }", "‹Box<‹fn(A) -> B›> { f }›"],
    ["f(a < b, c > d)", "‹f(‹a < b›, ‹c > d›)›"],
    ["f(a < g(b), c > (d))", "‹f(‹a < ‹g(b)››, ‹c > ‹(d)››)›"],
    ["let a: List<Int>= b", "‹let a: ‹List<Int>›= b›"],
    ["fn(var n) => n += 1", "‹fn(var n) => ‹n += 1››"],
    ["A { b: 1, ..c, d }", "‹A { b: 1, ..c, d }›"],
    ['"{a + 1:>4}{if b: "c" else: d}"', '‹"{‹a + 1›:>4}{‹if b: ‹"c"› else: ‹d››}"›'],
  ])("%s", (text, grouped) => {
    expect(grouping(text)).toBe(grouped);
  });
});

describe("lines", () => {
  test.each([
    ["a +\nb\n-c", "‹a + b› ; ‹-c›"],
    ["a >\n    b", "‹a > b›"],
    ["a\n    .b\n.c", "‹‹a .b› .c›"],
    ["f(a,\nb\n        )", "‹f(a, b )›"],
    ["f(limit:\n    1)", "‹f(limit: 1)›"],
    ["defer a = B {}", "‹defer ‹‹a = B {}›››"],
    ["f(if g<fn() -> A>():\n    b\n    c\n)", "‹f(‹if ‹‹g<‹fn() -> A›>›()›: ‹b c›› )›"],
    ["if a: b\nelse: c\nd", "‹if a: ‹b› else: ‹c›› ; d"],
    ["if a:\n    if b: c\nelse: d", "‹if a: ‹‹if b: ‹c››› else: ‹d››"],
    ["if a:\n    b\n(c)\n-d", "‹if a: ‹b›› ; ‹(c)› ; ‹-d›"],
    ["let a =\n    if b:\n        c\n    else:\n        d", "‹let a = ‹if b: ‹c› else: ‹d›››"],
    ["for n in Count { a: 3 }:\n    n", "‹for n in ‹Count { a: 3 }›: ‹n››"],
    ["f(fn():\n    a\n    b\n).c", "‹‹f(‹fn(): ‹a b›› )›.c›"],
    ["f(fn():\n    a\n    b)", "‹f(‹fn(): ‹a b››)›"],
    ["f(\n    fn():\n        a\n        b,\n    c,\n)", "‹f( ‹fn(): ‹a b››, c, )›"],
    ["f(match a:\n    ..0 => b\n    _ =>\n        c\n)", "‹f(‹match a: ‹..0› => b _ => ‹c›› )›"],
  ])("%j", (text, grouped) => {
    expect(grouping(text)).toBe(grouped);
  });

  test("a type's `>` ends its line", () => {
    const [{ header }] = parseValid(
      "struct A:\n\ta: List<List<B>>\n\tb: Map<A, (B, C)>\n\tc: C",
    ).declarations;
    expect(header.fields).toHaveLength(3);
  });
});

describe("literals", () => {
  test.each([
    ["1_000", 1000n],
    ["0xff", 255n],
    ["0b101", 5n],
    ["9223372036854775808", 2n ** 63n],
    ["9007199254740993", 9007199254740993n],
    ["1_0.5e-1", 1.05],
    ["2e3", 2000],
  ])("%s", (text, value) => {
    expect(firstStatement(text).value).toBe(value);
  });

  test.each([
    ['""', []],
    ['"{{\\n\\0\\"\\u{1F600}}} // no"', ['{\n\0"😀} // no']],
    ['r"\\d{2}\\"', ["\\d{2}\\"]],
    ['"""\n  a\n\n    "b"\n  """', ['a\n\n  "b"']],
    ['"""\n  {a}\n  {b}\n  """', [expect.anything(), "\n", expect.anything()]],
    ['r"""\n  {a}\\n\n  """', ["{a}\\n"]],
    ['"""a "b" c"""', ['a "b" c']],
    ['"""\n"""', []],
  ])("%j", (text, parts) => {
    expect(firstStatement(text).parts).toEqual(parts);
  });

  test("a format", () => {
    expect(firstStatement('"{a:*^+08.2x}"').parts[0].format).toMatchObject({
      fill: "*",
      align: "^",
      showsPlus: true,
      padsWithZeros: true,
      width: 8,
      precision: 2,
      radix: "x",
    });
  });

  test("names are normalised", () => {
    expect(firstStatement("cafe\u0301").text).toBe("caf\u00e9");
  });
});

test("`await` covers the rest of its expression, and no more", () => {
  const [covered, next] = firstStatement("f(a + await b + c, d)").args;
  expect(covered.value.left.right).toMatchObject({ kind: "await", coversTo: covered.to });
  expect(covered.to).toBeLessThan(next.from);
});

test("declarations", () => {
  const text = `
pub use async.task.{all, race as first}
pub let LIMIT: Int = 1
type Pair<T> = (T, T)
@json(case: "camel")
struct User<T: Hash + Show = Int>:
    @json(skip) priv age: Int = 0 where age >= 0
enum Shape:
    circle(radius: Float)
trait Ord: Eq:
    fn or(var self, f: async fn(var A) -> dyn B)
impl<T> From<T> for A
extern fn cbrt(x: Float)
test "it" (n: Int): let [a | (b, _), ..rest] = n
`;
  expect(dumpTree(parseValid(text))).toMatchInlineSnapshot(`
    "(header: (use isPublic path: [async task] group: [(name: all) (name: race alias: first)]))
    (header: (constant visibility: "pub" name: LIMIT type: (path segments: [Int]) value: (int value: 1)))
    (header: (alias
        name: Pair
        typeParameters: [(name: T)]
        target: (tuple elements: [(path segments: [T]) (path segments: [T])])))
    (header: (struct
        attributes: [(name: json args: [(name: case value: (string parts: ["camel"]))])]
        name: User
        typeParameters: [
          (name: T
            bounds: [(path segments: [Hash]) (path segments: [Show])]
            defaultType: (path segments: [Int]))]
        fields: [
          (attributes: [(name: json args: [(value: skip)])]
            visibility: "priv"
            name: age
            type: (path segments: [Int])
            defaultValue: (int value: 0)
            constraint: (binary operator: ">=" left: age right: (int value: 0)))]))
    (header: (enum
        name: Shape
        variants: [(name: circle fields: [(name: radius type: (path segments: [Float]))])]))
    (header: (trait name: Ord supertraits: [(path segments: [Eq])])
      members: [
        (header: (function
            name: or
            parameters: [
              (isVar name: self)
              (name: f
                type: (function
                  isAsync
                  parameters: [(isVar type: (path segments: [A]))]
                  returnType: (dyn trait: (path segments: [B]))))]))])
    (header: (impl
        typeParameters: [(name: T)]
        trait: (path segments: [From] typeArguments: [(path segments: [T])])
        target: (path segments: [A])))
    (header: (function name: cbrt linkage: "extern" parameters: [(name: x type: (path segments: [Float]))]))
    (header: (test name: it parameters: [(name: n type: (path segments: [Int]))])
      body: (block
        statements: [
          (let
            pattern: (list before: [(or alternatives: [a (tuple elements: [b (wildcard)])])] rest: rest)
            value: n)]))
    "
  `);
});

test("tokens", () => {
  expect(dumpTokens(parseValid('fn f():\n    "a{b:x}"'))).toMatchInlineSnapshot(`
    "1:1 Fn "fn"
    1:4 Name "f"
    1:5 OpenParen "("
    1:6 CloseParen ")"
    1:7 Colon ":"
    1:8 Newline
    2:5 Indent
    2:5 StringStart "\\""
    2:6 StringText "a"
    2:7 InterpolationStart "{"
    2:8 Name "b"
    2:9 FormatSpec ":x"
    2:11 InterpolationEnd "}"
    2:12 StringEnd "\\""
    2:13 Newline
    2:13 Dedent
    2:13 End
    "
  `);
});
