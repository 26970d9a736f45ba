import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { INSTALLATION_FOLDER } from "@nexacore/system";
import type { Benchmark, Comparison } from "../benchmark.ts";
import { ratioOf } from "../figure.ts";
import { BENCH_FOLDER, measure, NEXACORE } from "../measure.ts";
import { prose } from "../prose.ts";

const EXAMPLES = join(INSTALLATION_FOLDER, "examples", "benchmarks");
const PEERS = join(BENCH_FOLDER, "peers", "programs");
const ORDERS = "30000";

interface Program {
  readonly name: string;
  /** The source's name, and then its arguments. */
  readonly command: readonly [string, ...string[]];
  /** Makes its standard input, given its peer in Go. */
  readonly input?: (go: string) => string;
}

/** Each is sized to run for a good part of a second. */
const PROGRAMS: readonly Program[] = [
  { name: "binary trees", command: ["binarytrees", "17"] },
  { name: "fannkuch-redux", command: ["fannkuch_redux", "10"] },
  { name: "n-body", command: ["nbody", "5000000"] },
  { name: "prime sieve", command: ["nsieve", "12"] },
  { name: "spectral norm", command: ["spectral_norm", "2500"] },
  { name: "word count", command: ["word_count"], input: () => prose(5_000_000) },
  { name: "sorting structs", command: ["sort_structs", "500000"] },
  { name: "encoding 10 MB of JSON", command: ["typed_json", "encode", ORDERS] },
  {
    name: "decoding 10 MB of JSON",
    command: ["typed_json", "decode"],
    input: (go) => measure([go, "encode", ORDERS], "/").stdout,
  },
];

/** It is so far ahead of Go that it flatters the mean. */
const OUTLIER = "binary trees";

const WORST_ALLOWED = { atMost: 1.1 };

/** Release builds of small, busy programs, beside the same in Go and, if they are numeric, in C. */
export const benchmark: Benchmark = async ({ folder, runs }) => {
  const comparisons = PROGRAMS.flatMap((program) => compare(program, folder, runs));
  const againstGo = comparisons.filter(({ peerName }) => peerName === "Go");
  const worst = againstGo.reduce((a, b) => (ratioOf(b).median > ratioOf(a).median ? b : a));
  const others = againstGo.filter(({ name }) => name !== OUTLIER);
  return [
    meanOf(`geometric mean of ${againstGo.length} programs`, againstGo, runs),
    meanOf(`geometric mean without ${OUTLIER}`, others, runs),
    { ...worst, name: `the worst of them, ${worst.name}`, target: WORST_ALLOWED },
    ...comparisons,
  ];
};

function meanOf(name: string, comparisons: readonly Comparison[], runs: number): Comparison {
  const ofSide = (side: "ours" | "peer"): number[] =>
    Array.from({ length: runs }, (_, round) =>
      geometricMean(comparisons.map((each) => each[side][round] ?? Number.NaN)),
    );
  const samples = { ours: ofSide("ours"), peer: ofSide("peer") };
  return { name, unit: "ms", peerName: "Go", ...samples, target: { atMost: 1 } };
}

function compare({ name, command, input }: Program, folder: string, runs: number): Comparison[] {
  const [source, ...words] = command;
  const { ours, go, c } = build(source, folder);
  const inputFile = join(folder, "input");
  writeFileSync(inputFile, input?.(go) ?? "");
  let expected: string | undefined;
  const time = (binary: string): number => {
    const { milliseconds, stdout } = measure([binary, ...words], folder, {}, inputFile);
    expected ??= stdout;
    if (stdout === expected && stdout !== "") return milliseconds;
    throw new Error(`${binary} printed ${stdout.slice(0, 200)}, not ${expected.slice(0, 200)}`);
  };
  const samples = { ours: [] as number[], go: [] as number[], c: [] as number[] };
  for (let round = 0; round < runs; round++) {
    samples.ours.push(time(ours));
    samples.go.push(time(go));
    if (c) samples.c.push(time(c));
  }
  const common = { name, unit: "ms", ours: samples.ours };
  const withGo = { ...common, peerName: "Go", peer: samples.go, target: WORST_ALLOWED };
  return c ? [withGo, { ...common, peerName: "C", peer: samples.c }] : [withGo];
}

function build(source: string, folder: string): { ours: string; go: string; c: string | null } {
  const [ours, peer] = [join(folder, source), join(PEERS, source)];
  const binaries = { ours, go: `${ours}-go`, c: existsSync(`${peer}.c`) ? `${ours}-c` : null };
  if (existsSync(ours)) return binaries;
  measure([NEXACORE, "build", "--release", join(EXAMPLES, `${source}.nx`), "-o", ours], folder);
  measure(["go", "build", "-o", binaries.go, `${peer}.go`], folder);
  if (binaries.c) measure(["cc", "-O2", "-o", binaries.c, `${peer}.c`, "-lm"], folder);
  return binaries;
}

function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}
