import { sourceFiles } from "@nexacore/testkit";
import { Program } from "@nexacore/testkit/program";
import fc from "fast-check";
import { expect, test } from "vitest";

const program = new Program();
const codesOf = (text: string) =>
  program
    .replace({ "src/main.nx": text })
    .diagnostics()
    .map(({ code }) => code);
const lines = (count: number, line: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => line(index)).join("\n");

const samples = sourceFiles(["fixtures/run"]).map(({ text }) => text.split(/(\w+|\S)/));

/** A real program with a few of its words deleted, or swapped for others of its own. */
const damaged = fc
  .tuple(
    fc.constantFrom(...samples),
    fc.array(fc.tuple(fc.nat(), fc.option(fc.nat())), { maxLength: 4 }),
  )
  .map(([sample, changes]) => {
    const pieces = [...sample];
    const word = (index: number) => (index % (sample.length >> 1)) * 2 + 1;
    for (const [at, from] of changes)
      pieces[word(at)] = from === null ? "" : (sample[word(from)] ?? "");
    return pieces.join("");
  });

test("damaged programs get diagnostics that lie inside their text", () => {
  const numRuns = Number(process.env.FUZZ_RUNS ?? 150);
  const holds = fc.property(damaged, (text) => {
    for (const { primary, secondary, fixes } of program
      .replace({ "src/main.nx": text })
      .diagnostics()) {
      for (const { at } of [primary, ...secondary, ...fixes.flatMap((fix) => fix.edits)]) {
        expect(at.start).toBeLessThanOrEqual(at.end);
        if (at.module === "app:src/main.nx") expect(at.end).toBeLessThanOrEqual(text.length);
      }
    }
  });
  fc.assert(holds, { seed: 2026, numRuns, endOnFailure: true });
});

test.each([
  ["constants", `let C0 = 1\n${lines(1200, (i) => `let C${i + 1} = C${i} + 1`)}`, ["E0209"]],
  ["aliases", `type T0 = Int\n${lines(1200, (i) => `type T${i + 1} = T${i}`)}`, ["E0209"]],
  ["a long cycle", lines(500, (i) => `let C${i} = C${(i + 1) % 500}`), ["E0209"]],
  [
    "doubling text",
    `let S0 = "ab"\n${lines(40, (i) => `let S${i + 1} = S${i} + S${i}`)}`,
    ["E0412"],
  ],
  [
    "doubling constants beside an App",
    `use web.http.App\nlet N0 = 0\n${lines(60, (i) => `let N${i + 1} = N${i} + N${i}`)}\nfn f(app: App):\n  print(N60)\n  f(app)`,
    [],
  ],
  [
    "doubling aliases",
    `type T0 = Int\n${lines(40, (i) => `type T${i + 1} = (T${i}, T${i})`)}`,
    ["E0610"],
  ],
  [
    "doubling values",
    `fn main():\n  let v0 = [1]\n${lines(200, (i) => `  let v${i + 1} = (v${i}, v${i})`)}\n  print(v200)`,
    ["E0610"],
  ],
  [
    "doubling unknowns",
    `fn main():\n  var v0 = []\n${lines(200, (i) => `  let v${i + 1} = (v${i}, v${i})`)}\n  v0.push(1)\n  print(v200)`,
    ["E0610"],
  ],
  [
    "deepening values",
    `fn main():\n  let v0 = 1\n${lines(5000, (i) => `  let v${i + 1} = [v${i}]`)}\n  print(v5000)`,
    ["E0610"],
  ],
  [
    "nested structs",
    `struct S0\n${lines(3000, (i) => `struct S${i + 1}:\n  inner: S${i}`)}\nfn f(s: S3000):\n  print(s)`,
    [],
  ],
  [
    "lists with two impls at each level",
    `use db.postgres.Pool\nasync fn f(pool: Pool):\n  let _ = await pool.exec("", [${"[".repeat(100)}1${"]".repeat(100)}])`,
    [],
  ],
  [
    "many arms",
    `fn f(n: Int) -> Int:\n  match n:\n${lines(5000, (i) => `    ${i} => ${i}`)}\n    _ => 0`,
    [],
  ],
  [
    "many locals",
    `fn main():\n  let v0 = 1\n${lines(5000, (i) => `  let v${i + 1} = v${i} + 1`)}\n  print(v5000)`,
    [],
  ],
  ["a long literal", `fn main():\n  print([${lines(50000, (i) => `some(${i}),`)}])`, []],
])("a chain of %s ends quickly, with at most one error", (_, text, codes) => {
  expect(codesOf(text)).toEqual(codes);
});

test("a match with too many combinations is refused", () => {
  const width = 60;
  const arm = (index: number) =>
    Array.from({ length: width }, (_, column) => (column % 30 === index ? "true" : "_")).join(", ");
  const type = new Array(width).fill("Bool").join(", ");
  const text = `fn f(flags: (${type})):\n  match flags:\n${lines(30, (i) => `    (${arm(i)}) => print(${i})`)}`;
  expect(codesOf(text)).toEqual(["E0507"]);
});
