import { join } from "node:path";
import { buildPath, execute, nexacore, REPOSITORY } from "@nexacore/testkit";
import { expect, test } from "vitest";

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

// Each answer is a known fact: a tree's size, a count of primes, the most flips for 7, the
// order of three players, or the norm of a 2 by 2 matrix.
test.for([
  ["binarytrees", "6", "long lived tree of depth 6\t check: 127\n"],
  ["fannkuch_redux", "7", "Pfannkuchen(7) = 16"],
  ["nsieve", "0", "Primes up to    10000     1229\n"],
  ["sort_structs", "3", "1923\n"],
  ["spectral_norm", "2", "1.183350177\n"],
] as const)("the benchmark %s gives the right answer for %s", async ([name, size, line]) => {
  expect(await runExample(`benchmarks/${name}.nx`, size)).toContain(line);
});

test("the benchmark nbody nearly conserves energy", async () => {
  const [before, after] = (await runExample("benchmarks/nbody.nx", "5000")).split("\n");
  expect(after).not.toBe(before);
  expect(Number(after)).toBeCloseTo(Number(before), 3);
});

test("the benchmark word_count folds case, and breaks ties by the alphabet", async () => {
  const binary = await buildPath(join(REPOSITORY, "examples/benchmarks/word_count.nx"));
  const { stdout } = await execute(binary, [], { stdin: "to be or\nnot To  BE\n" });
  expect(stdout).toBe("4 different words\n2 be\n2 to\n1 not\n1 or\n");
});

test("the benchmark typed_json adds up the orders that it wrote", async () => {
  const binary = await buildPath(join(REPOSITORY, "examples/benchmarks/typed_json.nx"));
  const { stdout: stdin } = await execute(binary, ["encode", "50"]);
  const items = JSON.parse(stdin).flatMap((order) => order.items);
  const total = items.reduce((sum, { price, count }) => sum + price * count, 0);
  expect(items).toHaveLength(150);
  expect((await execute(binary, ["decode"], { stdin })).stdout).toContain(total.toFixed(2));
});
