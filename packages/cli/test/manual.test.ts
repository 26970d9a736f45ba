import { readFileSync } from "node:fs";
import { join } from "node:path";
import { REPOSITORY, repositoryFiles } from "@nexacore/testkit";
import { testPages } from "@nexacore/testkit/pages";
import { expect, test } from "vitest";

const readme = { path: "README.md", text: readFileSync(join(REPOSITORY, "README.md"), "utf8") };

testPages([...repositoryFiles(".md", ["docs"]), readme]);

test("every code that the compiler reports is explained", () => {
  const sources = repositoryFiles(".ts", ["packages"]).filter(({ path }) =>
    /^packages\/\w+\/src\//.test(path),
  );
  const codesIn = (files, pattern) =>
    files.flatMap(({ text }) => [...text.matchAll(pattern)].map((match) => match[1]));
  const reported = codesIn(sources, /"([EW]\d{4})"/g);
  const explained = codesIn(repositoryFiles(".md", ["docs/errors"]), /^## (\w+):/gm);
  expect([...new Set(reported)].sort()).toEqual(explained.sort());
});
