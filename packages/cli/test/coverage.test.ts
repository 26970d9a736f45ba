import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createPackage, nexacore } from "@nexacore/testkit";
import { expect, test } from "vitest";

/** A line that has code ends in how often it runs. */
const LIBRARY = `pub fn sign(n: Int) -> String:  // 3
    if n < 0:  // 3
        return "negative"  // 0
    match n:  // 3
        0 => "zero"  // 1
        _ =>
            let word = "positive"  // 2
            word  // 2

pub fn last<T>(items: List<T>) -> Option<T>:  // 2
    var found: Option<T> = none  // 2
    for item in items:  // 2
        found = some(item)  // 5
    found  // 2

pub async fn total(texts: List<String>) -> Result<Int>:  // 1
    var sum = 0  // 1
    defer print("done")  // 1
    while sum < 10:  // 2
        sum += texts[0].to_int()?  // 2
    let unused = fn(n: Int):  // 1
        print(n)  // 0
    if sum > 10:  // 1
        unused(1)  // 0
    sum  // 1

pub fn boom():  // 1
    panic("boom")  // 1

test "signs":
    assert([0, 1].map(sign) == ["zero", "positive"])
    assert(last([1, 2, 3]) == some(3))
`;

test("counts add up over tests, and code that was never linked counts as not run", async () => {
  const cwd = createPackage({
    "src/lib.nx": LIBRARY,
    "src/idle.nx": "pub fn same<T>(value: T) -> T:\n    value\n",
    "tests/more.nx": `use lib

test "others":
    assert(lib.sign(5) == "positive" and lib.last(["a", "b"]) == some("b"))
    assert(await lib.total(["5"])? == 10)

test "fails":
    lib.boom()
`,
  });
  const { status, stdout } = await nexacore(["test", "--coverage"], { cwd });
  expect(status).toBe(1);
  expect(
    stdout
      .split("\n")
      .slice(-4)
      .map((row) => row.replace(/ +/g, " ")),
  ).toEqual([
    "src/idle.nx 0.0% 0/2 lines not run: 1-2",
    "src/lib.nx 87.5% 21/24 lines not run: 3, 22, 24",
    "total 80.7% 21/26 lines",
    "",
  ]);

  const [idle, library = ""] = readFileSync(join(cwd, "target/coverage/lcov.info"), "utf8").split(
    "end_of_record\n",
  );
  expect(idle).toBe(
    "SF:src/idle.nx\nFN:1,same\nFNDA:0,same\nFNF:1\nFNH:0\nDA:1,0\nDA:2,0\nLF:2\nLH:0\n",
  );
  const expected = LIBRARY.split("\n").flatMap((line, index) =>
    line.includes("// ") ? `DA:${index + 1},${line.split("// ")[1]}` : [],
  );
  expect(library.match(/^DA:.*/gm)).toEqual(expected);
  expect(library).toContain("FNDA:3,sign\n");
});
