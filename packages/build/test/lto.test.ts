import { buildProgram, createPackage, execute, nexacore } from "@nexacore/testkit";
import { expect, test } from "vitest";

const SOURCE = 'fn main():\n    print("b a".split(" ").sorted())\n';

test("--lto inlines across units, in a binary that does the same", async () => {
  const plain = await buildProgram(SOURCE, ["--release"]);
  const whole = await buildProgram(SOURCE, ["--release", "--lto"]);
  for (const binary of [plain, whole]) expect((await execute(binary)).stdout).toBe('["a", "b"]\n');
  const functionsOf = async (binary) =>
    (await execute("nm", [`${binary}.debug`])).stdout.match(/ [tT] /g).length;
  expect(await functionsOf(whole)).toBeLessThan(await functionsOf(plain));
});

test("--lto without an optimised profile is a wrong call", async () => {
  const { status, stderr } = await nexacore([
    "build",
    "--lto",
    createPackage({ "src/main.nx": SOURCE }),
  ]);
  expect([status, stderr]).toEqual([2, expect.stringContaining("add `--release`")]);
});
