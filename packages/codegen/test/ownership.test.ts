import { expect, test } from "vitest";
import { mirOf } from "./support/program.ts";

const HELPERS = `
fn size(text: String) -> Int:
    text.len()

fn keep(text: String) -> String:
    text
`;

/** The retains and releases in `f`, in order, with the locals' numbers left out. */
function counting(source) {
  return [...mirOf(source + HELPERS).matchAll(/^ +(retain|release)\((.*)\)$/gm)].map(
    ([, operation, place]) => `${operation} ${place.replace(/_\d+/, "") || "temporary"}`,
  );
}

test("a function reads as its blocks, with a landing pad for each set of live values", () => {
  const source = 'fn f(n: Int) -> Int:\n    let text = "n{n}"\n    size(text) + 1\n';
  expect(mirOf(source + HELPERS)).toMatchInlineSnapshot(`
    "fn f(borrowed n_0: Int) -> Int
      b0:
        check_stack() unwind b1
        text_1 = string_with_capacity(13)
        bytes_append(var text_1, "n")
        append_int(var text_1, n_0)
        _2 = call size(text_1) unwind b2
        release(text_1)
        _3 = add(_2, 1) unwind b1
        set_result(_3)
        return
      b1:
        unwind
      b2:
        release(text_1)
        jump b1"
  `);
});

test("a borrowed parameter, and whatever is read from it, is never counted", () => {
  const source = `
enum Tree:
    leaf(String)
    fork(List<Tree>)

fn f(tree: Tree) -> Int:
    match tree:
        leaf(text) => size(text)
        fork(children) =>
            var total = 0
            for child in children:
                total += f(child)
            total
`;
  expect(counting(source)).toEqual([]);
});

test("a last use moves", () => {
  const source = "fn f(text: String) -> (String, Int):\n    (keep(keep(text)), 1)\n";
  expect(counting(source)).toEqual(["release text"]); // Only if the stack check fails.
});

test("an earlier use retains", () => {
  const source =
    "fn f(text: String) -> (String, String):\n    let a = (text, 1)\n    (a.0, text)\n";
  expect(counting(source)).toEqual(["retain text"]);
});

test("a value that one branch does not use is released on that branch", () => {
  const source =
    'fn f(text: String, is_kept: Bool) -> String:\n    if is_kept: text else: "other"\n';
  expect(mirOf(source)).toMatchInlineSnapshot(`
    "fn f(owned text_0: String, borrowed is_kept_1: Bool) -> String
      b0:
        if copy(is_kept_1) b1 else b2
      b1:
        set_result(own text_0)
        return
      b2:
        release(text_0)
        set_result("other")
        return"
  `);
});

test("taking the only counted field of a value moves the whole of it", () => {
  const source = `
fn f(outcome: Result<String, Int>) -> Option<Result<String, Int>>:
    match outcome:
        ok(text) => some(ok(text))
        err(_) => none
`;
  expect(counting(source)).toEqual(["release outcome"]); // In the arm that takes nothing.
});

test("a write unshares each list on the way, after checking its index", () => {
  const source = "fn f(var grid: List<List<Int>>, y: Int):\n    grid[y][0] = 1\n";
  expect(mirOf(source)).toMatchInlineSnapshot(`
    "fn f(reference grid_0: List<List<Int>>, borrowed y_1: Int) -> Void
      b0:
        check_index(grid_0, y_1) unwind b1
        unshare(var grid_0)
        check_index(grid_0[y_1], 0) unwind b1
        unshare(var grid_0[y_1])
        replace(var grid_0[y_1][0], 1)
        return
      b1:
        unwind"
  `);
});

test("an operand is copied only when a later one writes its variable", () => {
  const program = (other) => `
fn grow(var text: String) -> Int:
    text += "x"
    1

fn f(var a: String, var b: String) -> Bool:
    a == "{grow(var ${other})}"
`;
  expect(counting(program("a"))).toContain("retain a");
  expect(counting(program("b"))).not.toContain("retain a");
});

test("a variable that may hold a resource outlives its last use", () => {
  const program = (value) => `fn f(n: Int):\n    let _held = ${value}\n    print(n)\n`;
  const callThenRelease = /call print.*\n +release\(_held/;
  expect(mirOf(program("fn() => n"))).toMatch(callThenRelease);
  expect(mirOf(program("[n]"))).not.toMatch(callThenRelease);
  expect(counting(program("[n]"))).toEqual(["release _held"]);
});

test("an async frame holds only the parameters and what lives across a suspension", () => {
  const source = `
use async.task

async fn f(n: Int) -> Int:
    let early = n * 2
    let kept = early + 1
    await task.yield_now()
    let late = kept * 3
    late + n
`;
  expect(/frame: (.*)/.exec(mirOf(source))[1].replace(/_\d+/g, "")).toBe("n, kept");
});

test("the stack is checked only where a call could be part of a recursion", () => {
  expect(mirOf("fn f(n: Int) -> Int:\n    f(n)\n")).toContain("check_stack");
  expect(mirOf("fn f(step: fn()):\n    step()\n")).toContain("check_stack");
  expect(mirOf("fn f() -> Never:\n    f()\n")).toContain("check_stack");
  expect(mirOf("fn f(n: Int):\n    print(n)\n")).not.toContain("check_stack");
});

test("a list of literals is static data, whatever its items are", () => {
  const source = 'fn f() -> List<(Int, Option<String>)>:\n    [(-1, some("a")), (2, none)]\n';
  expect(mirOf(source)).toContain('set_result([#0(-1, #0("a")), #0(2, #1())])');
});
