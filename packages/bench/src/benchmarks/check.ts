import { rmSync } from "node:fs";
import { join } from "node:path";
import { alternate, type Benchmark } from "../benchmark.ts";
import { measureWithMemory, NEXACORE, TSC } from "../measure.ts";
import { nexacore, typescript, Workload } from "../workload/index.ts";

/** A cold `check` beside TypeScript's native compiler. Both must find nothing to report. */
export const benchmark: Benchmark = async ({ folder, runs, modules }) => {
  const ourFolder = new Workload(folder, nexacore, modules).folder;
  const peerFolder = new Workload(folder, typescript, modules).folder;
  const { ours, peer } = await alternate(
    runs + 1,
    () => {
      rmSync(join(ourFolder, "target"), { recursive: true, force: true });
      const measurement = measureWithMemory([NEXACORE, "check", "--json"], ourFolder);
      if (measurement.stdout !== "") throw new Error(`check reported ${measurement.stdout}`);
      return measurement;
    },
    () => measureWithMemory([TSC, "--noEmit"], peerFolder),
  );
  // The first round only brings both compilers into the page cache.
  const pick = (field: "milliseconds" | "megabytes"): { ours: number[]; peer: number[] } => ({
    ours: ours.slice(1).map((sample) => sample[field]),
    peer: peer.slice(1).map((sample) => sample[field]),
  });
  const peerName = "tsc 7";
  return [
    { name: "cold check", unit: "ms", peerName, ...pick("milliseconds"), target: { atMost: 1.5 } },
    { name: "cold check, peak memory", unit: "MB", peerName, ...pick("megabytes") },
  ];
};
