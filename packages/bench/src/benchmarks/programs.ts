import { join } from "node:path";
import { INSTALLATION_FOLDER } from "@nexacore/driver";
import { alternate, type Benchmark, type Comparison } from "../benchmark.ts";
import { measure, NEXACORE } from "../measure.ts";

const EXAMPLES = join(INSTALLATION_FOLDER, "examples", "benchmarks");
const PEERS = join(INSTALLATION_FOLDER, "packages", "bench", "peers", "programs");

/** Each program's argument, chosen so that it runs for a good part of a second. */
const SIZES: Readonly<Record<string, string>> = {
  binarytrees: "17",
  fannkuch_redux: "10",
  nbody: "5000000",
  nsieve: "12",
  spectral_norm: "2500",
};

/** Release builds of small, busy programs, beside the same algorithms in Go. */
export const benchmark: Benchmark = async ({ folder, runs }) => {
  const comparisons: Comparison[] = [];
  for (const [name, size] of Object.entries(SIZES)) {
    const [ourBinary, peerBinary] = [join(folder, name), join(folder, `${name}-go`)];
    measure(
      [NEXACORE, "build", "--release", join(EXAMPLES, `${name}.nx`), "-o", ourBinary],
      folder,
    );
    measure(["go", "build", "-o", peerBinary, join(PEERS, `${name}.go`)], folder);
    const expected = measure([peerBinary, size], folder).stdout;
    const time = (binary: string): number => {
      const { milliseconds, stdout } = measure([binary, size], folder);
      if (stdout !== expected) throw new Error(`${binary} printed ${stdout}, not ${expected}`);
      return milliseconds;
    };
    const samples = await alternate(
      runs,
      () => time(ourBinary),
      () => time(peerBinary),
    );
    comparisons.push({ name: `${name} ${size}`, unit: "ms", peerName: "Go", ...samples });
  }
  return comparisons;
};
