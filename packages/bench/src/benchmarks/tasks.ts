import { join } from "node:path";
import { alternate, type Benchmark } from "../benchmark.ts";
import { BENCH_FOLDER, type Command, measure, measureWithMemory, NEXACORE } from "../measure.ts";

const SOURCES = join(BENCH_FOLDER, "peers", "tasks");
const SUM_OF_IDS = "499999500000\n";

/** Peak memory hardly varies. */
const RUNS_LIMIT = 2;

/** The memory of a million sleeping tasks, beside as many async calls in Node. */
export const benchmark: Benchmark = async ({ folder, runs }) => {
  const binary = join(folder, "sleepers");
  measure([NEXACORE, "build", "--release", join(SOURCES, "sleepers.nx"), "-o", binary], folder);
  const peakOf = (command: Command): number => {
    const { megabytes, stdout } = measureWithMemory(command, folder);
    if (stdout !== SUM_OF_IDS) throw new Error(`${command.join(" ")} printed ${stdout}`);
    return megabytes;
  };
  const samples = await alternate(
    Math.min(runs, RUNS_LIMIT),
    () => peakOf([binary]),
    () => peakOf([process.execPath, join(SOURCES, "sleepers.mjs")]),
  );
  return [{ name: "a million sleeping tasks", unit: "MB", peerName: "Node", ...samples }];
};
