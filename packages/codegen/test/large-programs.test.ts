import { runProgram } from "@nexacore/testkit";
import { describe, expect, test } from "vitest";

const repeat = (count, spell, separator = "") =>
  Array.from({ length: count }, (_, index) => spell(index)).join(separator);

async function outputOf(source) {
  const { status, stdout, stderr } = await runProgram(source);
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  return stdout;
}

describe("programs of unusual size", { timeout: 120_000 }, () => {
  test("a literal of 50,000 items", async () => {
    const items = repeat(50_000, (index) => `(${index}, "k${index % 100}")`, ", ");
    const source = `fn main():\n    let table = [${items}]\n    print(table[49_999])\n`;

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

  test("a struct of a hundred megabytes is a value like any other", async () => {
    const source = `
struct S0:
    a: Int = 1
${repeat(24, (index) => `struct S${index + 1}:\n    a: S${index}\n    b: S${index}\n`)}
fn main():
    let s0 = S0 {}
${repeat(24, (index) => `    let s${index + 1} = S${index + 1} { a: s${index}, b: s${index} }\n`)}
    var changed = s24
    changed${".a".repeat(25)} += 1
    let read = fn() => (s7, s7).1${".a".repeat(8)}
    print([changed${".a".repeat(25)}, changed.b${".a".repeat(24)}, s24${".a".repeat(25)}, read()])
`;
    expect(await outputOf(source)).toBe("[2, 1, 1, 1]\n");
  });

  test("a map's entry stays a value at the sizes where it, or its slot, is first boxed", async () => {
    const sizes = [124, 125, 126, 127, 128, 129];
    const declare = (size) =>
      `struct S${size}:\n${repeat(size, (index) => `    f${index}: Int = 0\n`)}`;
    const change = (size) => `
    var map${size} = {1: S${size} {}}
    let before${size} = map${size}
    map${size}[1].f0 = 1
    print("{before${size}[1].f0}{map${size}[1].f0}")`;
    const source = `${sizes.map(declare).join("")}fn main():${sizes.map(change).join("")}\n`;
    expect(await outputOf(source)).toBe("01\n".repeat(sizes.length));
  });

  test("types nested a thousand deep", async () => {
    const source = `
${repeat(1000, (index) => `struct S${index}:\n    inner: Option<S${index + 1}>\n`)}
struct S1000:
    text: String

fn main():
    print(S0 { inner: some(S1 { inner: none }) }.inner.is_some())
`;
    expect(await outputOf(source)).toBe("true\n");
  });

  test("recursion with frames of a megabyte is still a panic", async () => {
    const source = `
struct Wide:
${repeat(120, (index) => `    field${index}: Int = ${index}\n`)}
fn dive(wide: Wide) -> Int:
${repeat(1100, (index) => `    var _copy${index} = wide\n`)}
    dive(_copy0) + 1

fn main():
    print(dive(Wide {}))
`;
    const { status, stderr } = await runProgram(source);
    expect(stderr).toContain("panic: stack overflow");
    expect(status).toBe(101);
  });
});
