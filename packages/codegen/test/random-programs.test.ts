import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { buildProgram, createPackage, execute, nexacore } from "../../cli/test/support/index.ts";
import { randomProgram } from "./support/random-programs.ts";

test.each([
  { seed: 1, functions: 200, flags: [] },
  { seed: 2, functions: 25, flags: ["--sanitize"] },
])(
  "random programs behave as if every value were copied, and leak nothing: seed $seed $flags",
  { timeout: 300_000 },
  async ({ seed, functions, flags }) => {
    const { source, stdout } = randomProgram(seed, functions);
    const finished = await execute(await buildProgram(source, flags));
    expect(finished).toEqual({ status: 0, signal: null, stdout, stderr: "" });
  },
);

test("so do they in the debugger, where no variable ends early", { timeout: 300_000 }, async () => {
  const { source, stdout } = randomProgram(3, 40);
  const cwd = createPackage({ "src/main.nx": source });
  const finished = await nexacore(["debug", "--batch", "--ex", "run > output"], { cwd });
  expect(finished.stdout).toContain("exited normally");
  expect(readFileSync(join(cwd, "output"), "utf8")).toBe(stdout);
});
