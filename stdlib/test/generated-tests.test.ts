import { createPackage, nexacore } from "@nexacore/testkit";
import { beforeAll, expect, test } from "vitest";

const SOURCE = `use core.time.Timestamp
use testing.{Generate, Source}

struct Signup:
    email: String where email.contains("@") and email.ends_with(".com")
    age: Int where age >= 13 and age <= 120
    code: String where code.len() == 6
    ratio: Float where ratio > 0.0 and ratio < 1.0

enum Expr:
    sum(Expr, Expr)
    number(Int)

struct Unlikely:
    text: String where text.len() * text.len() == 2

struct Even:
    priv value: Int

impl Generate for Even:
    fn generate(var source: Source) -> Option<Even>:
        some(Even { value: 2 * source.up_to(50) })

fn depth(expr: Expr) -> Int:
    match expr:
        sum(a, b) => 1 + max(depth(a), depth(b))
        number(_) => 0

test "holds" (xs: List<Int>, seen: Map<String, Option<Timestamp>>, even: Even):
    assert(xs.reversed().reversed() == xs and seen == seen and even.value % 2 == 0)

test "sorted" (xs: List<Int>):
    assert(xs.sorted() == xs)

test "small" (n: Int, text: String):
    assert(n < 1000 or text.is_empty())

test "young" (user: Signup):
    assert(user.age < 50)

test "shallow" (expr: Expr):
    assert(depth(expr) < 2)

test "parses" (text: String):
    let _ = "1{text}".to_int()?

test "unlikely" (user: Signup, value: Unlikely):
    print((user, value))
`;

let folder: string;
let output: string;
const runTests = async () => {
  const { stdout, stderr } = await nexacore(["test", folder], { env: { NEXACORE_SEED: "7" } });
  return (stdout + stderr).replace(/ in [\d.]+s| \([\d.]+s\)/g, "");
};

beforeAll(async () => {
  folder = createPackage({ "src/lib.nx": SOURCE });
  output = await runTests();
});

test("a property that holds passes", () => {
  expect(output).toMatch(/ok +holds/);
  expect(output).toContain("1 passed, 6 failed");
});

test.each([
  "for xs = [1, 0]",
  'for n = 1000, text = "a"',
  'for user = Signup { email: "@.com", age: 50, code: "aaaaaa", ratio: 0.5 }',
  "for expr = sum(sum(number(0), number(0)), number(0))",
  'for text = "a"',
])("a failure shrinks to: %s", (line) => {
  expect(output).toContain(line);
});

test("a clause that chance cannot meet is reported, not passed", () => {
  expect(output).toMatch(/60 of 60 examples were discarded/);
  expect(output).toContain(
    "`where text.len() * text.len() == 2` is too hard to meet by chance: write `impl Generate for Unlikely`",
  );
});

test("the printed seed repeats the run", async () => {
  expect(output).toContain("repeat it with NEXACORE_SEED=7");
  expect(await runTests()).toBe(output);
});
