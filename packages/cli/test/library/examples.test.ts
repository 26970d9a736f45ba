import { join } from "node:path";
import { expect, test } from "vitest";
import { buildPath, execute, nexacore, REPOSITORY } from "../support/index.ts";

async function runExample(path: string, ...words: string[]): Promise<string> {
  const { status, stdout, stderr } = await execute(
    await buildPath(join(REPOSITORY, "examples", path)),
    words,
  );
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  return stdout;
}

test("hello greets, adds up a receipt and passes its own tests", async () => {
  expect(await runExample("hello", "Ada")).toMatch(/^Hello, Ada\n.* total +37\.99\nRefused/s);
  expect(await nexacore(["test", join(REPOSITORY, "examples/hello")])).toMatchObject({ status: 0 });
});

// Each answer is a known fact: a tree's size, a count of primes, the most flips for 7, or the
// norm of a 2 by 2 matrix.
test.for([
  ["binarytrees", "6", "long lived tree of depth 6\t check: 127\n"],
  ["fannkuch_redux", "7", "Pfannkuchen(7) = 16"],
  ["nsieve", "0", "Primes up to    10000     1229\n"],
  ["spectral_norm", "2", "1.183350177\n"],
] as const)("the benchmark %s gives the right answer for %s", async ([name, size, line]) => {
  expect(await runExample(`benchmarks/${name}.nx`, size)).toContain(line);
});

test("the benchmark nbody nearly conserves energy", async () => {
  const [before, after] = (await runExample("benchmarks/nbody.nx", "5000")).split("\n");
  expect(after).not.toBe(before);
  expect(Number(after)).toBeCloseTo(Number(before), 3);
});
