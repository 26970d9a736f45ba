import { describe, expect, test } from "vitest";
import { emitUnit } from "../src/index.ts";
import { MAIN, openProgram } from "./support/program.ts";

const repeat = (count, spell, separator = "") =>
  Array.from({ length: count }, (_, index) => spell(index)).join(separator);

const HELPERS = `
fn text(i: Int) -> Result<String>: "{i}"
async fn later(i: Int) -> Result<String>: "{i}"
fn shown(i: Int) -> Result<dyn Show>: i
`;

const texts = (count, indent = "    ") =>
  repeat(count, (i) => `${indent}let v${i} = "{n + ${i}}"\n`);

/** Each gives the body of `async fn f(n: Int) -> Result<Void>`, for a size. */
const SHAPES = {
  "defers between awaits that may fail": (count) =>
    repeat(count, (i) => `    let v${i} = await later(${i})?\n    defer assert(v${i} != "")\n`),
  "scoped values between calls that may fail": (count) =>
    repeat(count, (i) => `    let v${i} = shown(${i})?\n    print(v${i})\n`),
  "defers between returns": (count) =>
    repeat(count, (i) => `    defer print(${i})\n    if n == ${i}: return\n`),
  "defers between breaks and continues": (count) =>
    `    for i in 0..n:\n${repeat(
      count,
      (i) =>
        `        defer print(${i})\n        if i == ${i}: break\n        if n == ${i}: continue\n`,
    )}`,
  "live values across calls that may fail": (count) =>
    repeat(count, (i) => `    let v${i} = text(${i})?\n`) +
    repeat(count, (i) => `    print(v${i})\n`),
  "live values that end oldest first, across awaits": (count) =>
    texts(count) + repeat(count, (i) => `    print(await later(v${i}.len())?)\n`),
  "live values across breaks": (count) =>
    `    for i in 0..n:\n${texts(count, "        ")}${repeat(
      count,
      (i) => `        if i == ${i}: break\n        print(v${i})\n`,
    )}`,
  "a match whose arms each use another value": (count) =>
    `${texts(count)}    match n:\n${repeat(count, (i) => `        ${i} => print(v${i})\n`)}        _ => print(n)\n`,
};

describe.each([
  ["a build", {}],
  ["the debugger", { keepsVariables: true }],
])("for %s, twice the function is twice the C", (_, options) => {
  test.each(Object.entries(SHAPES))("%s", (_, bodyOf) => {
    const sizeAt = (count) => {
      const source = `async fn f(n: Int) -> Result<Void>:\n${bodyOf(count)}${HELPERS}`;
      return emitUnit(openProgram(source, options).db, MAIN).code.length;
    };
    expect(sizeAt(200) / sizeAt(100)).toBeLessThan(2.2);
  });
});
