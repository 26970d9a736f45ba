import { buildProgram, execute } from "@nexacore/testkit";
import { beforeAll, describe, expect, test } from "vitest";

/** A statement that must panic, and what the panic must say. */
const MISUSES = [
  ["items[3]", "index 3 is out of range for a list of length 3"],
  ["items[zero - 1] = 0", "index -1 is out of range for a list of length 3"],
  ["Int.MAX + items[0]", /overflow/],
  ["Int.MIN / (zero - 1)", /overflow/],
  ["1 % zero", /zero/],
  ["1 << (zero + 64)", /shift/],
  ['{"a": 1}["b\\n"]', 'the map has no key "b\\n"'],
  ["{1: 1}[2]", "the map has no key 2"],
  ["{(1, 1): 1}[(1, 2)]", "the map has no such key"],
  ['panic("on purpose")', "on purpose"],
  ['assert(items.is_empty(), "no items")', "assertion failed: no items"],
  ['assert(text == "ne")', /left == right\s+left: "né"\s+right: "ne"/],
  ["items.get(9).unwrap()", "called `unwrap` on `none`"],
  ['items.get(9).expect("a ninth item")', "a ninth item"],
  ["text.to_int().unwrap()", 'called `unwrap` on an error: "né" is not an Int'],
  ['text.to_int().expect("the port")', 'the port: "né" is not an Int'],
  ["items.remove(3)", "index 3 is out of range: the length is 3"],
  ["items.insert(4, 0)", "index 4 is out of range: the length is 3"],
  ["items.swap(0, -1)", "index -1 is out of range"],
  ["items.slice(2, 1)", "the slice 2..1 is out of range: the length is 3"],
  ["items.chunks(0)", "must be positive, not 0"],
  ["items.take(-1)", "cannot take -1 items"],
  ["items.drop(-1)", "cannot drop -1 items"],
  ["items.truncate(-1)", "cannot keep -1 items"],
  ["[Int.MAX, 1].sum()", /overflow/],
  ["List.filled(-1, 0)", "cannot make room for -1 items"],
  ["List.filled(Int.MAX, text)", "cannot make room for 9223372036854775807 items"],
  ["(0..Int.MAX).to_list()", "cannot make room for"],
  ["(0..9).step_by(0)", "a step must be positive, not 0"],
  ["text.slice(0, 2)", "the slice 0..2 would cut a character in two"],
  ["text.slice(0, 4)", "the slice 0..4 is out of range: the length is 3"],
  ["text.byte_at(3)", "index 3 is out of range"],
  ["text.repeat(-1)", "cannot make room for -1 copies"],
  ["text.repeat(Int.MAX)", "cannot make room for 9223372036854775807 copies"],
  ["text.repeat(2_000_000_000)", "cannot make room for 6000000000 bytes"],
  ['text.pad_start(9, "ab")', 'the fill must be one character, not "ab"'],
  ["text.truncate(-1)", "cannot keep -1 characters"],
  ["text.to_int(radix: 1).is_ok()", "a radix must be from 2 to 36, not 1"],
  ["bytes[3]", "index 3 is out of range: the length is 3"],
  ["bytes[0] = 256", "a byte must be from 0 to 255, not 256"],
  ["bytes.push(-1)", "a byte must be from 0 to 255, not -1"],
  ["bytes.int_at(2, 2)", "the slice 2..4 is out of range"],
  ["bytes.push_int(0, 9)", "from 1 to 8 bytes, not 9"],
  ["Int.MIN.abs()", /overflow/],
  ["10.pow(19)", "integer overflow: 10 to the power of 19"],
  ["2.pow(-1)", "negative power -1"],
  ["1.clamp(2, 0)", "cannot clamp between 2 and 0"],
  ["Float.NAN.to_int()", "NaN does not fit in an Int"],
  ["Int.MAX.to_float().to_int()", "9.223372036854776e18 does not fit in an Int"],
  ["cell.update(fn(var n) => n = cell.get())", "inside its own `update`"],
  ["time.days(Int.MAX)", /overflow/],
  ["Decimal.new(15, 1).div(Decimal.new(0), 2)", "cannot divide 1.5 by zero"],
  ["Decimal.new(1).round(-1)", "scale must be from 0 to 16383, not -1"],
  ["random.int(3..3)", "the empty range 3..3"],
  ['env.set("A=B", "")', '"A=B" cannot be the name of an environment variable'],
  ['env.set("A", "\\0")', "cannot hold a NUL"],
  ["process.exit(256)", "an exit code must be from 0 to 255, not 256"],
] as const;

const PREAMBLE = `use core.decimal.Decimal
use core.env
use core.process
use core.random
use core.time

fn main():
    let chosen = env.args()[0]
    let (zero, text, cell) = (chosen.len() * 0, "né", Shared.new(0))
    var (items, bytes) = ([1, 2, 3], text.bytes())
    print("buffered")`.split("\n");

const SOURCE = [
  ...PREAMBLE,
  ...MISUSES.map(([statement], index) => `    if chosen == "${index}": ${statement}`),
].join("\n");

describe("misuse panics at the caller's line", () => {
  let binary: string;
  beforeAll(async () => {
    binary = await buildProgram(SOURCE);
  });

  test.for(MISUSES.map(([statement, message], index) => ({ statement, message, index })))(
    "$statement",
    async ({ message, index }) => {
      const { status, stdout, stderr } = await execute(binary, [String(index)]);
      expect(stderr).toMatch(message);
      const firstPlace = /\w+\.nx:\d+/.exec(stderr)?.[0];
      expect({ status, stdout, firstPlace }).toEqual({
        status: 101,
        stdout: "buffered\n",
        firstPlace: `main.nx:${PREAMBLE.length + index + 1}`,
      });
    },
  );
});
