import { buildProgram, execute } from "@nexacore/testkit";
import fc from "fast-check";
import { expect, test } from "vitest";

// Each line of input is a document in hex. Skipping and decoding are separate code, so both judge it.
const binary = await buildProgram(`
use core.io
use json

struct Nothing

fn main() -> Result<Void>:
    while let some(line) = io.read_line():
        let data = Bytes.from_hex(line)?
        let is_skipped = match json.decode_bytes<Nothing>(data):
            err(json.JsonError.malformed(_, _, _)) => false
            _ => true
        match json.decode_bytes<Json>(data):
            ok(value) => print("[{is_skipped}, {value}]")
            err(_) => print("[{is_skipped}]")
`);

const sample = (arbitrary, numRuns) => fc.sample(arbitrary, { numRuns, seed: 8259 });
const values = fc.jsonValue({ stringUnit: "binary", maxDepth: 4 });

async function read(documents) {
  const stdin = documents.map((each) => `${Buffer.from(each).toString("hex")}\n`).join("");
  const { stdout, stderr } = await execute(binary, [], { stdin });
  expect(stderr).toBe("");
  return stdout.trimEnd().split("\n").map(parse);
}

/** Minus zero is an integer, and an Int has only one zero. */
function parse(text) {
  return JSON.parse(text, (_, value) => (value === 0 ? 0 : value));
}

/** Node takes lone surrogates and numbers beyond a Float, which a Json cannot hold. */
function verdictOfNode(bytes) {
  try {
    const value = parse(new TextDecoder("utf-8", { fatal: true }).decode(bytes));
    let fitsFloat = true;
    const spelled = JSON.stringify(value, (_, part) => {
      fitsFloat &&= typeof part !== "number" || Number.isFinite(part);
      return part;
    });
    if (/(?<!\\)(?:\\\\)*\\ud[89a-f]/.test(spelled)) return [false];
    return fitsFloat ? [true, value] : [true];
  } catch {
    return [false];
  }
}

test("any value comes back the same, however it is laid out or escaped", async () => {
  const escaped = (text) =>
    text.replace(/[^\0-~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
  const documents = sample(values, 500).flatMap((value) => [
    JSON.stringify(value),
    escaped(JSON.stringify(value, null, "\t")),
  ]);
  expect(await read(documents)).toEqual(documents.map((text) => [true, parse(text)]));
});

test("a document with one byte changed, added or removed gets Node's verdict", async () => {
  const byte = fc.oneof(fc.constantFrom(...Buffer.from('{}[],:"\\0-.eE ')), fc.nat(255));
  const edits = fc.tuple(values, fc.nat(), fc.nat(1), fc.array(byte, { maxLength: 1 }));
  const documents = sample(edits, 4000).map(([value, place, removed, added]) => {
    const bytes = [...Buffer.from(JSON.stringify(value))];
    bytes.splice(place % bytes.length, removed, ...added);
    return Buffer.from(bytes);
  });
  const expected = documents.map(verdictOfNode);
  expect(expected.filter(([isValid]) => !isValid).length).toBeGreaterThan(1000);
  expect(await read(documents)).toEqual(expected);
});

test("a decimal is read as the nearest Float", async () => {
  const digits = fc.stringMatching(/^-?(0|[1-9]\d{0,11})\.\d{1,14}(e-?\d{1,2})?$/);
  const documents = sample(digits, 3000);
  expect(await read(documents)).toEqual(documents.map((text) => [true, parse(text)]));
});

test("an escape is found at every place in a string of every length", async () => {
  const texts = ['"', "\\", "\n", "\0", "\x1f"].flatMap((special) =>
    Array.from(
      { length: 400 },
      (_, n) => `${"é".repeat(n % 3)}${"a".repeat(n % 20)}${special}${"b".repeat(n / 20)}`,
    ),
  );
  const documents = texts.map((text) => JSON.stringify(text));
  expect(await read(documents)).toEqual(texts.map((text) => [true, text]));
});
