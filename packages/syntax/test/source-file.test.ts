import { describe, expect, test } from "vitest";
import { docComment, hashTokens, LineIndex, parse } from "../src/index.ts";
import { hashesOf, inMain } from "./support.ts";

describe("hashes", () => {
  test("differ for texts that differ in a token or in their blocks", () => {
    const bodies = ["ab", "a b", "ba", '"a"', '"a "', "if a:\n    b\nc", "if a:\n    b\n    c"];
    const numbers = Array.from({ length: 20_000 }, (_, number) => `a + ${number}`);
    const hashes = hashesOf(parse([...bodies, ...numbers].map(inMain).join("")));
    expect(new Set(hashes).size).toBe(bodies.length + numbers.length);
  });

  test("of a header ignore the body, but not whether there is one", () => {
    const [first, second, bodiless] = [
      "fn f(a:Int): 1",
      "fn f( a: Int ):\n\t2",
      "fn f(a: Int)",
    ].map((text) => {
      const file = parse(text);
      return hashTokens(file, 0, file.declarations[0].headerEndToken);
    });
    expect(second).toBe(first);
    expect(bodiless).not.toBe(first);
  });
});

test.each([
  ["/// One.\n///\n///   Two.\n@a\nfn f()", "One.\n\n  Two."],
  ["/// One.\r\n/// Two.\r\nfn f()", "One.\nTwo."],
  ["/// Far.\n\n/// Near.\nfn f()", "Near."],
  ["/// Far.\n// Plain.\nfn f()", ""],
  ["use a /// Trailing.\nfn f()", ""],
  ["//// Rule.\nfn f()", ""],
])("the doc comment of %j", (text, expected) => {
  const file = parse(text);
  expect(docComment(file, file.declarations.at(-1).firstToken)).toBe(expected);
});

test("positions count UTF-16 units, and are clamped", () => {
  const lines = new LineIndex("\ufeffa🙂b\r\ncd\n");
  expect(lines.lineCount).toBe(3);
  expect([0, 1, 2].map((line) => lines.lineText(line))).toEqual(["a🙂b", "cd", ""]);
  expect(lines.positionAt(4)).toEqual({ line: 0, column: 3 });
  expect(lines.positionAt(8)).toEqual({ line: 1, column: 1 });
  expect(lines.positionAt(99)).toEqual({ line: 2, column: 0 });
  expect([lines.offsetAt(0, 99), lines.offsetAt(1, 1), lines.offsetAt(99, 0)]).toEqual([5, 8, 10]);
});
