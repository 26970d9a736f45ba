import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { createFolder, execute, REPOSITORY } from "@nexacore/testkit";
import { expect, test } from "vitest";
import { openProgram, unitsOf } from "./support/program.ts";

const FIXTURES = join(REPOSITORY, "fixtures", "run");
const INCLUDE = `-I${join(REPOSITORY, "runtime-c", "include")}`;
const STRICT = ["-std=c99", "-Wall", "-Wextra", "-Werror", "-c", INCLUDE];

function filesOf(folder, name) {
  const read = (file) => readFileSync(join(FIXTURES, folder, file), "utf8");
  const all = readdirSync(join(FIXTURES, folder), { recursive: true });
  const modules = all.filter((file) => file.endsWith(".nx")).map((file) => [file, read(file)]);
  return { ...Object.fromEntries(modules), "main.nx": read(`${name}.nx`) };
}

const PROGRAMS = [
  ["emit", "names"],
  ["emit", "literals"],
  ["memory", "aliasing"],
  ["memory", "unwinding"],
  ["async", "frames"],
  ["language", "tour"],
];

test.each([
  ["a debug build", {}],
  ["the debugger", { keepsVariables: true }],
  ["a release build", { tracesCalls: false, optimises: true }],
])("the C for %s is C99 without a warning", { timeout: 300_000 }, async (_, options) => {
  const codes = new Set(
    PROGRAMS.flatMap(([folder, name]) =>
      [...unitsOf(openProgram(filesOf(folder, name), options).db).values()].map(({ code }) => code),
    ),
  );
  const files = Object.fromEntries([...codes].map((code, index) => [`${index}.c`, code]));
  const { status, stderr } = await execute("gcc", [...STRICT, ...Object.keys(files)], {
    cwd: createFolder(files),
  });
  expect(stderr).toBe("");
  expect(status).toBe(0);
});
