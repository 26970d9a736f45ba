import { expect, test } from "vitest";
import { InputReader } from "../src/repl/input-reader.ts";

test.each([
  'let url = "http://example.com"',
  "1 + 1 // like this:",
  'print("a, // b") // and',
  "let margin = origin",
  "let sum = 1 +\n    2",
  "let sum = 1 + // more\n    2",
  'let prices = {\n    "tea": 250,\n\n}',
  'let text = """\n    one:\n\n    two\n    """',
  "[1].each(fn(n):\n    print(n)\n)",
  "/// Twice.\nfn double(n: Int) -> Int: n * 2",
  "if true: // why\n    print([\n        1,\n    ])\nelse:\n    print(2)\n",
])("%j is complete at its last line, and not before", (text) => {
  const reader = new InputReader(true);
  const lines = text.split("\n");
  const completed = lines.map((line) => reader.add(line));
  expect(completed).toEqual([...lines.slice(1).map(() => []), [text.trimEnd()]]);
});
