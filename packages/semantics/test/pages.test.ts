import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "@nexacore/syntax";
import { describe, expect, test } from "vitest";
import { readExamples, readExpectations } from "./markdown.ts";
import { filesUnder, Program, ROOT } from "./program.ts";

const under = (folder: string) => filesUnder(folder, ".md").map((file) => `${folder}/${file}`);
const read = (file: string) => readFileSync(join(ROOT, file), "utf8");
const pages = [...under("packages/semantics/test/spec"), ...under("docs"), "README.md"];

// One graph serves every example, so each also tests an edit that changes everything.
const program = new Program();

for (const page of pages) {
  const examples = readExamples(read(page));
  if (examples.length === 0) continue;
  describe(page, () => {
    test.each(examples)("$title", (example) => {
      if (example.isFragment) expectToParse(Object.values(example.files).join(""));
      else {
        expectDiagnostics(example);
        expectFixesToWork(example.files);
      }
    });
  });
}

test("every code that the compiler reports is explained", () => {
  const sources = filesUnder("packages", ".ts").filter((file) => /^\w+\/src\//.test(file));
  const codesIn = (text: string, pattern: RegExp) => [...text.matchAll(pattern)].map((m) => m[1]);
  const reported = sources.flatMap((file) => codesIn(read(`packages/${file}`), /"([EW]\d{4})"/g));
  const explained = under("docs/errors").flatMap((file) => codesIn(read(file), /^## (\w+):/gm));
  expect([...new Set(reported)].sort()).toEqual(explained.sort());
});

/** A fragment is declarations, or else the statements of a function. */
function expectToParse(text: string) {
  const asBody = `async fn main():\n${text.replace(/^/gm, "    ")}`;
  const errors = [text, asBody].map((each) => parse(each).diagnostics.map((d) => d.message));
  expect(errors.some((each) => each.length === 0) ? [] : errors).toEqual([]);
}

function expectDiagnostics(example) {
  const expectations = readExpectations(example);
  const diagnostics = program.replace(example.files).diagnostics();
  const unmatched = program.report(diagnostics).map((line, index) => {
    const { primary, notes, fixes } = diagnostics[index];
    return [line, primary.text, ...notes, ...fixes.map((fix) => fix.title)].join(" | ");
  });
  const missing = expectations.filter(({ place, text }) => {
    const index = unmatched.findIndex((line) => line.startsWith(place) && line.includes(text));
    if (index >= 0) unmatched.splice(index, 1);
    return index < 0;
  });
  expect({ unexpected: unmatched, missing }).toEqual({ unexpected: [], missing: [] });
}

/** Each fix must take away its diagnostic, and break no syntax. */
function expectFixesToWork(files) {
  const diagnostics = program.replace(files).diagnostics();
  const count = (all, test) => all.filter(test).length;
  const isSyntax = ({ code }) => /^E0[01]/.test(code);
  for (const diagnostic of diagnostics) {
    for (const fix of diagnostic.fixes) {
      const fixed = { ...files };
      for (const { at, text } of [...fix.edits].reverse().sort((a, b) => b.at.start - a.at.start)) {
        const file = at.module.replace("app:", "");
        fixed[file] = fixed[file].slice(0, at.start) + text + fixed[file].slice(at.end);
      }
      const after = program.replace(fixed).diagnostics();
      const isSame = ({ message }) => message === diagnostic.message;
      const context = `${fix.title}:\n${Object.values(fixed).join("\n")}`;
      expect(count(after, isSame), context).toBeLessThan(count(diagnostics, isSame));
      expect(count(after, isSyntax), context).toBeLessThanOrEqual(count(diagnostics, isSyntax));
    }
  }
}
