import { expect, test } from "vitest";
import { findExamples } from "../src/doc-examples.ts";

const comment = (text) => text.replace(/^/gm, "/// ");

/** The line and the column at which each example has `go()`. */
const places = (text) =>
  findExamples(text).map(({ source }) => {
    const lines = source.split("\n");
    const index = lines.findIndex((line) => line.includes("go()"));
    return `${index + 1}:${lines[index]?.indexOf("go()") + 1}`;
  });

test.each([
  ["```\ngo()\n```\n~~~nx\ngo()\n~~~", ["2:5", "5:5"]],
  ["- A list:\n  ```nx\n  go()\n  ```", ["3:7"]],
  ["```\nuse core.time\ngo()\n```", ["3:5"]],
  ["```\nuse core.time\n\ngo()\n```", ["4:5"]],
  ["```nx\ngo()", ["2:5"]],
  ["````text\n```\nno\n```\n````\n```\ngo()\n```", ["7:5"]],
  ["```no``` is code in a line.\n```\ngo()\n```", ["3:5"]],
])("%j has examples at %j", (text, expected) => {
  for (const lineBreak of ["\n", "\r\n", "\r"]) {
    expect(places(`${comment(text)}\nfn f(): 1\n`.replaceAll("\n", lineBreak))).toEqual(expected);
  }
});

test("a string that looks like a doc comment holds no example", () => {
  const example = comment("```\ngo()\n```");
  expect(places(`let TEXT = """\n${example}\n"""\n${example}\nfn f(): 1`)).toEqual(["7:5"]);
});
