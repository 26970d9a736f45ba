import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { describe, expect, test } from "vitest";
import { REPOSITORY } from "../../cli/test/support/projects.ts";

/** A package may import those before it, and no others. */
const LAYERS = [
  "query",
  "syntax",
  "semantics",
  "codegen",
  "sql",
  "ide",
  "driver",
  "lsp",
  "cli",
  "bench",
  "stress",
];
const PURE = ["query", "syntax", "semantics", "codegen", "sql", "ide"];

const IMPORT = /^(?:import|export)\s(?:[^;"]*?\sfrom\s)?"([^"]+)"|\bimport\("([^"]+)"\)/gm;
const OUTSIDE_WORLD =
  /(?<![\w.`"'])(?:process\.(?:env|argv|cwd|exit|std\w+)|console\.\w+\(|fetch\(|require\("|Date\.now|Math\.random)/;

const PACKAGES = join(REPOSITORY, "packages");
const names = readdirSync(PACKAGES).filter((name) => existsSync(join(PACKAGES, name, "src")));

function sourcesOf(name) {
  const folder = join(PACKAGES, name, "src");
  const files = readdirSync(folder, { recursive: true }).filter((file) => file.endsWith(".ts"));
  return files.map((file) => {
    const text = readFileSync(join(folder, file), "utf8");
    const imports = [...text.matchAll(IMPORT)].map((match) => match[1] ?? match[2]);
    return { file, path: join(folder, file), text, imports };
  });
}

function importsWhere(name, isWrong) {
  return sourcesOf(name).flatMap(({ file, path, imports }) =>
    imports.filter((each) => isWrong(each, path)).map((each) => `${file} imports ${each}`),
  );
}

test("every package has its place among the layers, and its imports are seen", () => {
  expect(LAYERS).toEqual(expect.arrayContaining(names));
  expect(importsWhere("driver", (each) => each === "@nexacore/query")).not.toEqual([]);
});

describe.each(names)("%s", (name) => {
  test("imports only earlier packages, and declares them", () => {
    const { dependencies } = JSON.parse(readFileSync(join(PACKAGES, name, "package.json"), "utf8"));
    const earlier = LAYERS.slice(0, LAYERS.indexOf(name));
    const wrong = importsWhere(name, (specifier) => {
      const other = /^@nexacore\/([^/]+)/.exec(specifier);
      return other && !(earlier.includes(other[1]) && other[0] in dependencies);
    });
    expect(wrong).toEqual([]);
  });

  test("does not reach into another package's files", () => {
    const wrong = importsWhere(name, (specifier, path) => {
      const target = specifier.startsWith(".") ? resolve(dirname(path), specifier) : "";
      return target.startsWith(PACKAGES) && !target.startsWith(join(PACKAGES, name, "/"));
    });
    expect(wrong).toEqual([]);
  });
});

test.each(names.filter((name) => PURE.includes(name)))("%s does no I/O", (name) => {
  const impure = (specifier) => /^node:(?!crypto$|buffer$)|^@nexacore\/driver/.test(specifier);
  expect(importsWhere(name, impure)).toEqual([]);
  const offenders = sourcesOf(name).filter(({ text }) => OUTSIDE_WORLD.test(text));
  expect(offenders.map(({ file }) => file)).toEqual([]);
});
