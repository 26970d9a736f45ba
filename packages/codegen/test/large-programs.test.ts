import { describe, expect, test } from "vitest";
import { runProgram } from "../../cli/test/support/index.ts";
import { MAIN, openProgram, unitsOf } from "./support/program.ts";

const repeat = (count, spell, separator = "") =>
  Array.from({ length: count }, (_, index) => spell(index)).join(separator);

async function outputOf(source) {
  const { status, stdout, stderr } = await runProgram(source);
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  return stdout;
}

describe("programs of unusual size", { timeout: 120_000 }, () => {
  test("a literal of 50,000 items is static data", async () => {
    const items = repeat(50_000, (index) => `(${index}, "k${index % 100}")`, ", ");
    const source = `fn main():\n    let table = [${items}]\n    print(table[49_999])\n`;
    expect(unitsOf(openProgram(source).db).get(MAIN).code).not.toContain("nx_list_with_capacity");
    expect(await outputOf(source)).toBe('(49999, "k99")\n');
  });

  test("long computed literals, matches and chains of branches", async () => {
    const source = `
fn name(n: Int) -> String:
    match n:
${repeat(3000, (index) => `        ${index} => "n{n}"\n`)}        _ => "other"

fn rank(n: Int) -> Int:
    if n < 0: return 0
    ${repeat(3000, (index) => `if n == ${index}:\n        ${index * 2}\n    else `)}if true:
        -1
    else:
        -2

fn main():
    let list = [${repeat(10_000, (index) => `name(${index})`, ", ")}]
    let map = {${repeat(5000, (index) => `"k${index}": ${index}`, ", ")}}
    print("{list[2999]} {list[3000]} {map["k4999"]} {rank(2999)}")
`;
    expect(await outputOf(source)).toBe("n2999 other 4999 5998\n");
  });

  test("a function with hundreds of live variables, resources and defers", async () => {
    const source = `
fn main():
    var count = 0
    defer print(count)
${repeat(300, (index) => `    let text${index} = "t{count + ${index}}"\n    let step${index} = fn() => 1\n    defer count += step${index}()\n`)}
    print([${repeat(300, (index) => `text${index}`, ", ")}].len())
`;
    expect(await outputOf(source)).toBe("300\n300\n");
  });

  test("recursion with frames of a megabyte is still a panic", async () => {
    const source = `
struct S0:
    a: Int = 1
${repeat(15, (index) => `struct S${index + 1}:\n    a: S${index} = S${index} {}\n    b: S${index} = S${index} {}\n`)}
fn dive(value: S15, depth: Int) -> Int:
    var copy = value
    copy.a = copy.b
    dive(copy, depth + 1) + dive(S15 { a: copy.b, b: copy.a }, depth)

fn main():
    print(dive(S15 {}, 0))
`;
    const { status, stderr } = await runProgram(source);
    expect(stderr).toContain("panic: stack overflow");
    expect(status).toBe(101);
  });
});
