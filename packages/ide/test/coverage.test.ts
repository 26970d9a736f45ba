import { parseFile } from "@nexacore/semantics";
import { Token, tokenEnd, tokenStart } from "@nexacore/syntax";
import { sourceFiles } from "@nexacore/testkit";
import { library } from "@nexacore/testkit/program";
import { expect, test } from "vitest";
import { semanticTokens } from "../src/index.ts";
import { db, errors, loadFiles, show, whole } from "./fixture.ts";

/** Names that no declaration stands behind, and the folders at the start of a `use` path. */
const UNDECLARED = /«(Void|Never|Self|_|test|type|where)»|@«|@\w+\([^)]*«|use [\w.]*«\w+»\./;

function unexplainedNames(module) {
  const file = parseFile(db, module);
  const explained = new Set(semanticTokens(db, whole(module)).map(({ range }) => range.start));
  return [...file.tokens.kinds.keys()]
    .filter((token) => file.tokens.kinds[token] === Token.Name)
    .map((token) => ({ module, start: tokenStart(file, token), end: tokenEnd(file, token) }))
    .filter(({ start }) => !explained.has(start))
    .map(show)
    .filter((line) => !UNDECLARED.test(line));
}

// A name that the checker resolves without recording it would be missed by a rename.
test("every name in the standard library is tied to its declaration", () => {
  expect([...library.keys()].flatMap(unexplainedNames)).toEqual([]);
});

test("so is every name in the test programs of one file", () => {
  const checked = sourceFiles(["fixtures"]).flatMap(({ text }) => {
    loadFiles({ "src/main.nx": text });
    return errors().length > 0 ? [] : [unexplainedNames("app:src/main.nx")];
  });
  expect(checked.length).toBeGreaterThan(20);
  expect(checked.flat()).toEqual([]);
});
