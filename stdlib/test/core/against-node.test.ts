// Seeded inputs go through the library and through Node's own implementations, which must agree.

import { buildProgram, execute } from "@nexacore/testkit";
import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";

const SOURCE = `
use core.decimal.{Decimal, Rounding}
use core.io
use core.time.Timestamp

fn answer(words: List<String>) -> Result<String>:
    match words:
        ["float", hex] => Float.from_bits(Bytes.from_hex(hex)?.int_at(0, 8)).to_string()
        ["case", text] => "{text.to_upper()} {text.to_lower()}"
        ["bytes", hex] =>
            let bytes = Bytes.from_hex(hex)?
            let back = Bytes.from_base64(bytes.to_base64())?
            "{back.to_base64()} {back.to_text().is_ok()} {back.to_text_lossy().bytes().to_hex()}"
        ["time", millis] =>
            let moment = Timestamp.from_unix_millis(millis.to_int()?)
            "{moment} {moment.date().weekday()} {Timestamp.parse("{moment}")?.unix_millis()}"
        ["decimal", left, right] =>
            let (a, b) = (Decimal.parse(left)?, Decimal.parse(right)?)
            "{a.add(b)} {a.sub(b)} {a.mul(b)} {a.div(b, 7, Rounding.down)} {a < b}"
        _ => fail "unknown question {words}"

fn main() -> Result<Void>:
    while let some(line) = io.read_line():
        print(answer(line.split(" "))?)
`;

let binary: string;
beforeAll(async () => {
  binary = await buildProgram(SOURCE);
});

function sample<T>(arbitrary: fc.Arbitrary<T>): T[] {
  return fc.sample(arbitrary, { seed: 20, numRuns: 3000 });
}

async function check(cases: (readonly [question: string, expected: string])[]) {
  const stdin = cases.map(([question]) => `${question}\n`).join("");
  const { stdout, stderr } = await execute(binary, [], { stdin });
  expect(stderr).toBe("");
  const answers = stdout.split("\n");
  const results = cases.map(([question, expected], index) => [question, expected, answers[index]]);
  expect(results.filter(([, expected, actual]) => actual !== expected).slice(0, 5)).toEqual([]);
}

function spellFloat(value: number): string {
  const size = Math.abs(value);
  if (size < 1e-4 || size >= 1e16) return value.toExponential().replace("+", "");
  return Number.isInteger(value) ? `${value}.0` : `${value}`;
}

test("a Float prints its shortest digits", () => {
  const values = [
    ...sample(fc.double({ noNaN: true, noDefaultInfinity: true })),
    ...sample(fc.tuple(fc.maxSafeInteger(), fc.nat(25))).map(([n, e]) => Number(`${n}e-${e}`)),
    ...sample(fc.integer()).map((cents) => cents / 100),
    ...Array.from({ length: 2098 }, (_, index) => 2 ** (index - 1074)),
  ].filter((value) => value !== 0);
  return check(
    values.map((value) => {
      const bytes = Buffer.alloc(8);
      bytes.writeDoubleBE(value);
      return [`float ${bytes.toString("hex")}`, spellFloat(value)];
    }),
  );
});

test("case mapping follows Unicode", () => {
  // Blocks whose mappings have not changed since the oldest utf8proc that distributions ship.
  const blocks = [
    [0x21, 0x17f],
    [0x370, 0x587],
    [0x1e00, 0x1fff],
    [0xfb00, 0xfb17],
    [0x10400, 0x1044f],
  ] as const;
  const letters = blocks.flatMap(([first, last]) =>
    Array.from({ length: last - first + 1 }, (_, index) => String.fromCodePoint(first + index)),
  );
  const words = sample(fc.string({ unit: fc.constantFrom(..."Σα'-\u0301"), minLength: 1 }));
  return check(
    [...letters, ...words].map((text) => [
      `case ${text}`,
      `${text.toUpperCase()} ${text.toLowerCase()}`,
    ]),
  );
});

test("bytes decode as UTF-8 and encode as base64", () => {
  const edges = [
    0, 0x41, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc1, 0xc2, 0xe0, 0xed, 0xf0, 0xf4, 0xf5,
  ];
  return check(
    sample(fc.array(fc.constantFrom(...edges))).map((values) => {
      const bytes = Buffer.from(values);
      const repaired = Buffer.from(bytes.toString("utf8"));
      return [
        `bytes ${bytes.toString("hex")}`,
        `${bytes.toString("base64")} ${repaired.equals(bytes)} ${repaired.toString("hex")}`,
      ];
    }),
  );
});

test("timestamps follow the calendar", () => {
  const weekdays = ["sunday", "monday", "tuesday", "wednesday", "thursday", "friday", "saturday"];
  const [min, max] = [new Date("0000-01-01T00:00:00Z"), new Date("9999-12-31T23:59:59Z")];
  return check(
    sample(fc.date({ min, max, noInvalidDate: true })).map((date) => [
      `time ${date.getTime()}`,
      `${date.toISOString().replace(".000", "")} ${weekdays[date.getUTCDay()]} ${date.getTime()}`,
    ]),
  );
});

function spellDecimal(units: bigint, scale: number): string {
  const digits = (units < 0n ? -units : units).toString().padStart(scale + 1, "0");
  return `${units < 0n ? "-" : ""}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

test("decimal arithmetic is exact", () => {
  // Runs of nines and zeros make carries, borrows and wrong guesses in long division.
  const run = fc.constantFrom("999999999", "000000000", "500000000", "1", "37", "499999999");
  const units = fc.oneof(
    fc.bigInt(-(10n ** 50n), 10n ** 50n),
    fc.array(run, { minLength: 1, maxLength: 7 }).map((runs) => BigInt(runs.join(""))),
  );
  const pairs = sample(fc.tuple(units, units)).filter(([, divisor]) => divisor !== 0n);
  return check(
    pairs.map(([a, b]) => [
      `decimal ${spellDecimal(a, 2)} ${spellDecimal(b, 5)}`,
      [
        spellDecimal(a * 1000n + b, 5),
        spellDecimal(a * 1000n - b, 5),
        spellDecimal(a * b, 7),
        spellDecimal((a * 10n ** 10n) / b, 7),
        a * 1000n < b,
      ].join(" "),
    ]),
  );
});
