import { expect, test } from "vitest";
import { buildProgram, execute } from "../../cli/test/support/index.ts";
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
