import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Sandbox } from "../src/sandbox.ts";

const PROGRAMS = join(import.meta.dirname, "..", "programs");

const nexacore = (project, words) =>
  Sandbox.with([PROGRAMS], (sandbox) => sandbox.nexacore(project, words));

test.each(["tour", "tasks"])("%s.nx prints what it did when it was released", async (name) => {
  const { stdout } = await nexacore(".", ["run", `${name}.nx`]);
  expect(stdout).toBe(readFileSync(join(PROGRAMS, `${name}.out`), "utf8"));
});

test("the orders service still passes `check`, its SQL included", async () => {
  const { stdout } = await nexacore("orders", ["check", "--json"]);
  // It may gain warnings.
  expect(stdout).not.toContain('"severity":"error"');
});
