import { expect, test } from "vitest";
import { mirOf } from "./support/program.ts";

const optimised = (source) => mirOf(source, "f", { tracesCalls: false, optimises: true });

/** The blocks from a loop's header to the last jump back to it. */
function innerLoop(mir) {
  const blocks = mir.split(/^ {2}b\d+:$/m).slice(1);
  for (const [index, block] of blocks.entries()) {
    const target = Number(/jump b(\d+)/.exec(block)?.[1]);
    if (target <= index && blocks[target].includes("if less"))
      return blocks.slice(target, index + 1).join("");
  }
  throw new Error(`there is no loop in ${mir}`);
}

test("a call that cannot panic has no check, and one that cannot recurse checks no stack", () => {
  const source = `
fn twice(x: Float) -> Float: x * 2.0
fn four_times(x: Float) -> Float: twice(twice(x))
fn next(n: Int) -> Int: n + 1
fn f(x: Float, n: Int) -> (Float, Int): (four_times(x), next(n))
`;
  const mir = optimised(source);
  expect(mir).toMatch(/call four_times\(x_0\)\n/);
  expect(mir).toMatch(/call next\(n_1\) unwind/);
  expect(mir).not.toContain("check_stack");
  expect(mirOf(source)).toMatch(/check_stack.*\n.*call four_times\(x_0\) unwind/);
});

test.each([
  ["itself", "fn f(n: Int) -> Int: f(n)\n"],
  ["another function", "fn g(n: Int) -> Int: f(n)\nfn f(n: Int) -> Int: g(n)\n"],
  ["a closure", "fn g(step: fn()): step()\nfn f(step: fn()): g(step)\n"],
  ["a function that never returns", 'fn g(): f()\nfn f() -> Never:\n    g()\n    panic("")\n'],
])("a recursion through %s still checks the stack", (_, source) => {
  expect(optimised(source)).toContain("check_stack");
});

test("a second write to a list does not unshare it again", () => {
  const mir = optimised("fn f(var xs: List<Int>):\n    xs[0] = 1\n    xs.swap(0, 1)\n");
  expect(mir.match(/unshare/g)).toHaveLength(1);
  expect(mir).toContain("list_swap(var xs_0");
});

test("a loop unshares on its first turn alone, unless a turn can share the list again", () => {
  const loopWith = (statement) =>
    innerLoop(
      optimised(`
fn f(var grid: List<List<Int>>, y: Int, var kept: List<Int>):
    for x in 0..10:
        grid[y][x] = x
        ${statement}
`),
    );
  expect(loopWith("grid[y][0] += 1")).not.toContain("unshare");
  expect(loopWith("kept = grid[x]")).toContain("unshare(var grid_0[y_1])");
});
