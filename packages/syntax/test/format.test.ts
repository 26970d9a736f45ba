import { readFileSync } from "node:fs";
import { join } from "node:path";
import { sourceFiles } from "@nexacore/testkit";
import { expect, test } from "vitest";
import { format } from "../src/format/index.ts";
import { inMain } from "./support.ts";

/** A section with two blocks shows a change; a section with one shows text that stays. */
const sections = readFileSync(join(import.meta.dirname, "format.md"), "utf8")
  .split(/^## /m)
  .slice(1)
  .map((section) => {
    const blocks = Array.from(section.matchAll(/^```\n(.*?)^```$/gms), (match) => match[1]);
    return [section.split("\n")[0], blocks[0], blocks.at(-1)];
  });

test.each(sections)("%s", (_, before, after) => {
  expect(format(before)).toEqual({ kind: "formatted", text: after });
});

test.each([
  ["", ""],
  ["\n\n", ""],
  ["// Only this.  ", "// Only this.\n"],
  ["\ufefffn f():\r\n\tgo()", "fn f():\n    go()\n"],
])("%j", (before, after) => {
  expect(format(before)).toEqual({ kind: "formatted", text: after });
});

test("a line may be 100 columns wide, and no more", () => {
  const call = (width: number) => inMain(`f(${"a".repeat(width - 7)})`);
  expect(format(call(100)).text).toBe(call(100));
  expect(format(call(101)).text).toBe(inMain(`f(\n    ${"a".repeat(94)},\n)`));
});

test("a file with syntax errors is refused, with them", () => {
  expect(format("fn f(")).toMatchObject({
    kind: "refused",
    reason: "it has syntax errors",
    diagnostics: [{ code: "E0009" }],
  });
});

test("a long literal is filled", () => {
  const lines = format(`let TABLE = [${"255,".repeat(20_000)}]`).text.split("\n");
  expect(lines[1]).toBe(`    ${"255, ".repeat(19).trimEnd()}`);
});

test("the standard library and the examples are formatted", () => {
  const files = sourceFiles(["stdlib", "examples"]);
  const untidy = files.filter(({ text }) => format(text).text !== text).map(({ path }) => path);
  expect(files.length).toBeGreaterThan(20);
  expect(untidy, "run `nexacore fmt stdlib examples`").toEqual([]);
});
