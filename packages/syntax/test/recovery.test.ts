import { describe, expect, test } from "vitest";
import {
  forEachChild,
  hashTree,
  MAX_NESTING,
  MAX_TREE_DEPTH,
  parse,
  type SyntaxNode,
  spanRange,
} from "../src/index.ts";
import { inMain, messagesOf } from "./support.ts";

describe("half-typed code gets one error, and spoils nothing after it", () => {
  const later = 'struct Later:\n    id: Int\n\nfn last() -> String:\n    """\n    text\n    """\n';

  test.each([
    "print(",
    "print(f(a, [1, ",
    "User { id: ",
    'print("abc',
    'print("abc {user.',
    "user.",
    'log({"port: 1})',
    'print(a$\\n")',
    'f(g("a,\n    b',
    "for i in 0..xs.len(\n    if a:\n        b",
    "let a, b) = pair",
    "some(x) => 1\nnone => 2",
    "let",
    "let total =",
    "let total: List<",
    "let total = a +",
    "if",
    "if a ==",
    "if a:",
    "for x in",
    "match a:",
    "match a:\n    some(x)",
    "match a:\n    some(x) =>",
    "each(fn(x):\n    go(x)",
    "each(fn(x):\n    go(x\n)",
    "each(fn(x) =>",
  ])("in a body: %j", (typed) => {
    const file = parse(`${inMain(`${typed}\nlet after = 1`)}\n${later}`);
    expect(messagesOf(file)).toHaveLength(1);
    expect(file.declarations.map((each) => each.isDamaged)).toEqual([true, false, false]);
    expect(file.declarations[0].body?.statements.at(-1)).toMatchObject({
      pattern: { text: "after" },
    });
  });

  test.each([
    "fn",
    "fn go(",
    "fn go(a: Int,",
    "fn go(a: Int:\n    a",
    "fn go() ->",
    'fn go():\n    """\n    open',
    "struct",
    "struct A:",
    "struct A:\n    id:",
    "enum A:\n    b(",
    "impl",
    "impl A for",
    "use a.",
    "use a.{b, ",
    "let A =",
    "type A =",
    'test "open',
  ])("in a declaration: %j", (typed) => {
    const file = parse(`${typed}\n\n${later}`);
    expect(messagesOf(file)).toHaveLength(1);
    expect(file.declarations.map((each) => each.isDamaged)).toEqual([true, false, false]);
  });

  test("`user.` is a member whose empty name lies right after the dot", () => {
    const text = inMain("user.\nnext()");
    const file = parse(text);
    const [member, next] = file.declarations[0].body.statements;
    expect(member).toMatchObject({ kind: "member", name: { text: "" } });
    const afterDot = text.indexOf(".") + 1;
    expect(spanRange(file, 0, member.name)).toEqual({ start: afterDot, end: afterDot });
    expect(next.kind).toBe("call");
  });

  test("a broken method leaves its impl and its neighbours whole", () => {
    const [impl] = parse("impl A:\n    fn a(self):\n        go(\n    fn b(self): 1").declarations;
    expect([impl, ...impl.members].map((each) => each.isDamaged)).toEqual([false, true, false]);
  });

  test("a habit damages nothing, and skipped text is flagged", () => {
    const habit = parse("def f(): a && b");
    expect([habit.declarations[0].isDamaged, habit.hasSkippedText]).toEqual([false, false]);
    expect(parse("fnn f(): 1").hasSkippedText).toBe(true);
  });

  test("separate mistakes each get their error", () => {
    expect(messagesOf(parse(inMain("let = 1\nf(a\nb +* c")))).toHaveLength(3);
  });
});

describe("limits", () => {
  const MANY = 50_000;

  function heightOf(node: SyntaxNode): number {
    let height = 0;
    forEachChild(node, (child) => {
      height = Math.max(height, heightOf(child));
    });
    return height + 1;
  }

  function nestedBlocks(header: string, depth: number): string {
    return Array.from(
      { length: depth + 1 },
      (_, level) => " ".repeat(level) + (level < depth ? header : "a"),
    ).join("\n");
  }

  test.each([
    ["parentheses", `${"(".repeat(MANY)}a${")".repeat(MANY)}`],
    ["calls", `${"f(".repeat(MANY)}${")".repeat(MANY)}`],
    ["prefixes", `${"not ".repeat(MANY)}a`],
    ["closures", `${"fn() => ".repeat(MANY)}a`],
    ["inline blocks", `${"while a: ".repeat(MANY)}a`],
    ["indented blocks", nestedBlocks("if a:", 1000)],
    ["types", `let a: ${"List<".repeat(MANY)}Int${">".repeat(MANY)} = b`],
    ["patterns", `let ${"[".repeat(MANY)}${"]".repeat(MANY)} = b`],
    ["operators", `a${" + a".repeat(MANY)}`],
    ["methods", `a${".b()".repeat(MANY)}`],
    ["chains in chains", `${"(".repeat(20)}a${`${" + a".repeat(100)})`.repeat(20)}`],
  ])("too deep: %s", (_, text) => {
    const file = parse(`${inMain(text)}fn after(): let = 1`);
    expect(file.diagnostics.map((each) => each.code)).toEqual(["E0113", "E0100"]);
    expect(heightOf(file.declarations[0].body)).toBeLessThanOrEqual(MAX_TREE_DEPTH);
    expect(hashTree(file.declarations[0])).not.toBe(hashTree(file.declarations[1]));
  });

  test.each([
    ["open brackets", "([{".repeat(MANY)],
    ["comparisons", `${"a >\n".repeat(MANY)}a`],
    ["closers", ")".repeat(MANY)],
    ["interpolations", `${'"{'.repeat(MANY)}a${'}"'.repeat(MANY)}`],
    ["open interpolations", '"{" '.repeat(MANY)],
  ])("a line of %s gets few errors", (_, text) => {
    expect(parse(inMain(text)).diagnostics.length).toBeOneOf([1, 2]);
  });

  test.each([
    ["parentheses at the limit", `${"(".repeat(MAX_NESTING)}a${")".repeat(MAX_NESTING)}`],
    ["blocks at the limit", nestedBlocks("if a:", MAX_NESTING)],
    ["500 operators", `a${" + a".repeat(500)}`],
    ["a long literal", `[${"1, ".repeat(MANY)}]`],
    ["many comparisons", `[${"a < b, ".repeat(5000)}]`],
    ["a long `else if` chain", `if a: 1\n${"else if a: 1\n".repeat(MANY)}`],
  ])("fine: %s", (_, text) => {
    expect(messagesOf(parse(inMain(text)))).toEqual([]);
  });
});
