// Makes tests of the examples in Markdown pages.

import type { FileRange } from "@nexacore/semantics";
import { type Diagnostic, parse } from "@nexacore/syntax";
import { describe, expect, test } from "vitest";
import { type Example, readExamples, readExpectations } from "./markdown.ts";
import { Program } from "./program.ts";
import type { RepositoryFile } from "./repository-files.ts";

type Found = Diagnostic<FileRange>;

// One graph serves every example, so each also tests an edit that changes everything.
const program = new Program();

export function testPages(pages: readonly RepositoryFile[]): void {
  for (const { path, text } of pages) {
    const examples = readExamples(text);
    if (examples.length === 0) continue;
    describe(path, () => {
      test.each(examples)("$title", (example) => {
        if (example.isFragment) expectToParse(Object.values(example.files).join(""));
        else {
          expectDiagnostics(example);
          expectFixesToWork(example.files);
        }
      });
    });
  }
}

/** A fragment is declarations, or else the statements of a function. */
function expectToParse(text: string): void {
  const asBody = `async fn main():\n${text.replace(/^/gm, "    ")}`;
  const errors = [text, asBody].map((each) => parse(each).diagnostics.map((d) => d.message));
  expect(errors.some((each) => each.length === 0) ? [] : errors).toEqual([]);
}

function expectDiagnostics(example: Example): void {
  const expectations = readExpectations(example);
  const diagnostics = program.replace(example.files).diagnostics();
  const unmatched = diagnostics.map((diagnostic) => {
    const { primary, notes, fixes } = diagnostic;
    return [
      ...program.report([diagnostic]),
      primary.text,
      ...notes,
      ...fixes.map((fix) => fix.title),
    ].join(" | ");
  });
  const missing = expectations.filter(({ place, text }) => {
    const index = unmatched.findIndex((line) => line.startsWith(place) && line.includes(text));
    if (index >= 0) unmatched.splice(index, 1);
    return index < 0;
  });
  expect({ unexpected: unmatched, missing }).toEqual({ unexpected: [], missing: [] });
}

/** Each fix must take away its diagnostic, and break no syntax. */
function expectFixesToWork(files: Example["files"]): void {
  const diagnostics = program.replace(files).diagnostics();
  const count = (all: readonly Found[], counts: (each: Found) => boolean): number =>
    all.filter(counts).length;
  const isSyntax = ({ code }: Found): boolean => /^E0[01]/.test(code);
  for (const diagnostic of diagnostics) {
    for (const fix of diagnostic.fixes) {
      const fixed = { ...files };
      for (const { at, text } of [...fix.edits].reverse().sort((a, b) => b.at.start - a.at.start)) {
        const file = at.module.replace("app:", "");
        const before = fixed[file] ?? "";
        fixed[file] = before.slice(0, at.start) + text + before.slice(at.end);
      }
      const after = program.replace(fixed).diagnostics();
      const isSame = ({ message }: Found): boolean => message === diagnostic.message;
      const context = `${fix.title}:\n${Object.values(fixed).join("\n")}`;
      expect(count(after, isSame), context).toBeLessThan(count(diagnostics, isSame));
      expect(count(after, isSyntax), context).toBeLessThanOrEqual(count(diagnostics, isSyntax));
    }
  }
}
