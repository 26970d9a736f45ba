import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { REPOSITORY } from "../src/projects.ts";
import { circlesOf, modules } from "./imports.ts";

const PURE = ["query", "syntax", "semantics", "codegen", "sql", "web", "ide", "surface"];

/** A package may import those before it, and no others. */
const LAYERS = [
  ...PURE,
  "system",
  "project",
  "database",
  "workspace",
  "build",
  "tools",
  "lsp",
  "cli",
  "testkit",
  "bench",
  "stress",
  "compatibility",
];

/**
 * The only code that may import in a circle, because what it works on is recursive. Each entry
 * lists the folders or files that one circle runs through.
 */
const CIRCLES = {
  syntax: {
    "the parser": "parser/",
    "the formatter": "format/",
    "the lexer": "lexer/",
  },
  semantics: {
    "the checker": "check/ constants/",
  },
  codegen: { lowering: "lower/" },
  sql: { "a query's expressions hold queries": "nullability/" },
};

const OUTSIDE_WORLD =
  /(?<![\w.`"'])(?:process\.(?:env|argv|cwd|exit|std\w+)|console\.\w+\(|fetch\(|require\("|Date\.now|Math\.random)/;

const names = readdirSync(join(REPOSITORY, "packages"));

function importsUnder(folder) {
  return modules
    .filter(({ path }) => path.startsWith(folder))
    .flatMap(({ path, imports }) => imports.map((each) => ({ path, ...each })));
}

function offenders(folder, isWrong) {
  return importsUnder(folder)
    .filter(isWrong)
    .map(({ path, specifier }) => `${path} imports ${specifier}`);
}

test("every package has its place among the layers, and its imports are seen", () => {
  expect(LAYERS.toSorted()).toEqual(names.toSorted());
  const isQuery = ({ specifier }) => specifier === "@nexacore/query";
  expect(offenders("packages/workspace/src/", isQuery)).not.toEqual([]);
});

test("circles are found, however long", () => {
  const edges = ["ab", "bc", "ca", "cd", "de", "ed", "ef"].map((pair) => [...pair]);
  expect(circlesOf(edges).map((circle) => circle.join(""))).toEqual(["abc", "de"]);
});

test("no file reaches into another package, or into its tests", () => {
  const ownerOf = (path) => /^(?:packages\/|editors\/)?[^/]+/.exec(path)[0];
  const reachesOut = ({ path, target }) =>
    target?.endsWith(".ts") &&
    (ownerOf(target) !== ownerOf(path) || (path.includes("/src/") && target.includes("/test/")));
  expect(offenders("", reachesOut)).toEqual([]);
});

describe.each(names)("%s", (name) => {
  const source = `packages/${name}/src/`;

  test("imports only earlier packages, and declares them", () => {
    const manifest = readFileSync(join(REPOSITORY, "packages", name, "package.json"), "utf8");
    const { dependencies } = JSON.parse(manifest);
    const earlier = LAYERS.slice(0, LAYERS.indexOf(name));
    const wrong = offenders(source, ({ specifier }) => {
      const other = /^@nexacore\/([^/]+)/.exec(specifier);
      return other && !(earlier.includes(other[1]) && other[0] in dependencies);
    });
    expect(wrong).toEqual([]);
  });

  test("has no circle but those that are named", () => {
    const edges = importsUnder(source)
      .filter(({ target }) => target?.startsWith(source))
      .map((each) => ({
        ...each,
        ends: [each.path, each.target].map((path) => path.slice(source.length)),
      }));
    // A file at the top counts as a folder of its own.
    const folderOf = (path) => path.replace(/(?<=\/)[^/]*$/, "");
    const sharesTypes = ({ isTypeOnly, path, target }) =>
      isTypeOnly && dirname(path) === dirname(target);
    const binding = edges.filter((each) => !sharesTypes(each)).map(({ ends }) => ends);
    const amongFolders = circlesOf(binding.map((ends) => ends.map(folderOf)));
    const amongFiles = circlesOf(binding);
    const inOneFolder = amongFiles
      .map((circle) => [...new Set(circle.map(folderOf))])
      .filter(([first]) => !amongFolders.some((circle) => circle.includes(first)));
    const found = [...amongFolders, ...inOneFolder].map((circle) => circle.join(" "));
    expect([...new Set(found)].sort()).toEqual(Object.values(CIRCLES[name] ?? {}).sort());
  });
});

test.each(PURE)("%s does no I/O", (name) => {
  const source = `packages/${name}/src/`;
  const isImpure = ({ specifier }) => /^node:(?!crypto$|buffer$)/.test(specifier);
  expect(offenders(source, isImpure)).toEqual([]);
  const impure = modules.filter(
    ({ path, text }) => path.startsWith(source) && OUTSIDE_WORLD.test(text),
  );
  expect(impure.map(({ path }) => path)).toEqual([]);
});
