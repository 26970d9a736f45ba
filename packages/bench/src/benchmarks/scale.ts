import { rmSync } from "node:fs";
import { join } from "node:path";
import { alternate, type Benchmark, type Comparison } from "../benchmark.ts";
import { measureWithMemory, NEXACORE } from "../measure.ts";
import { nexacore, Workload } from "../workload/index.ts";

const FACTOR = 10;

/** A million lines take long enough that one round is steady. */
const RUNS_LIMIT = 1;

/** A cold check and a cold debug build of ten times the modules, beside the usual number. */
export const benchmark: Benchmark = async ({ folder, runs, modules }) => {
  const large = new Workload(join(folder, "large"), nexacore, FACTOR * modules);
  const usual = new Workload(folder, nexacore, modules);
  const comparisons: Comparison[] = [];
  for (const command of ["check", "build"]) {
    const runCold = (workload: Workload): ReturnType<typeof measureWithMemory> => {
      rmSync(join(workload.folder, "target"), { recursive: true, force: true });
      return measureWithMemory([NEXACORE, command], workload.folder);
    };
    // Builds the C runtime, and brings the compiler into the page cache.
    runCold(usual);
    const { ours, peer } = await alternate(
      Math.min(runs, RUNS_LIMIT),
      () => runCold(large),
      () => runCold(usual),
    );
    const compare = (what: string, unit: string, field: "milliseconds" | "megabytes"): void => {
      comparisons.push({
        name: `cold ${command} of ${(FACTOR * modules).toLocaleString("en")} modules${what}`,
        unit,
        peerName: `${modules} modules`,
        isAgainstItself: true,
        ours: ours.map((sample) => sample[field]),
        peer: peer.map((sample) => sample[field]),
        target: { atMost: 12 },
      });
    };
    compare("", "ms", "milliseconds");
    compare(", peak memory", "MB", "megabytes");
  }
  return comparisons;
};
