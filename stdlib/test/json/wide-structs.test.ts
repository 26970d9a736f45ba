// A derived `Decode` notes its first 63 fields in one Int, and the later ones one by one.

import { buildProgram, execute } from "@nexacore/testkit";
import { expect, test } from "vitest";

const REQUIRED = Array.from({ length: 67 }, (_, index) => `f${index}`);

const binary = await buildProgram(`
use core.env
use json

struct Wide:
    @json(skip)
    skipped: Int = 5
${REQUIRED.map((name) => `    ${name}: Int`).join("\n")}
    note: Option<String>
    limit: Int = 9 where limit > f0 + f66

fn main():
    match json.decode<Wide>(env.args()[0]):
        ok(wide) => print((wide.skipped, wide.f62, wide.f63, wide.note, wide.limit))
        err(error) => print(error)
`);

const COMPLETE = Object.fromEntries(REQUIRED.map((name) => [name, 1]));
const without = (...names) => Object.fromEntries(names.map((name) => [name, undefined]));

test.each([
  [{ f62: 2, f63: 3 }, "(5, 2, 3, none, 9)"],
  [{ skipped: 0, note: "a", limit: 3 }, '(5, 1, 1, some("a"), 3)'],
  [without("f62"), "f62: is required"],
  [without("f63"), "f63: is required"],
  [
    without("f64", "f0", "f63", "f62"),
    "f0: is required; f62: is required; f63: is required; f64: is required",
  ],
  [{ ...without("f1"), f65: "a" }, "f65: expected an integer, found a string; f1: is required"],
  [{ f66: 8 }, "limit: must satisfy `limit > f0 + f66`"],
  [{ ...without("f0"), limit: -1 }, "f0: is required"],
  [{ ...without("f66"), limit: -1 }, "f66: is required"],
])("changes %j give %s", async (changes, expected) => {
  const { stdout } = await execute(binary, [JSON.stringify({ ...COMPLETE, ...changes })]);
  expect(stdout).toBe(`${expected}\n`);
});
