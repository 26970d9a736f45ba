import { rmSync } from "node:fs";
import { join } from "node:path";
import { alternate, type Benchmark } from "../benchmark.ts";
import { GoBuild } from "../go-build.ts";
import { measure, NEXACORE, requireSameOutput } from "../measure.ts";
import { FIRST_SALT, nexacore, Workload } from "../workload/index.ts";

/** Go's cold build is so slow that a few rounds must do. */
const COLD_RUNS_LIMIT = 2;

/** Debug builds beside `go build`: cold, with nothing changed, and with one body changed. */
export const benchmark: Benchmark = async (settings) => {
  const workload = new Workload(settings.folder, nexacore, settings.modules);
  const target = join(workload.folder, "target");
  const go = new GoBuild(settings);
  const build = (): number => measure([NEXACORE, "build"], workload.folder).milliseconds;
  const buildWithGoAndCompare = (): number => {
    const milliseconds = go.build();
    requireSameOutput(join(target, "debug", "big"), go.binary);
    return milliseconds;
  };

  // The C runtime is compiled once per machine, not once per project.
  build();
  const cold = await alternate(
    Math.min(settings.runs, COLD_RUNS_LIMIT),
    () => {
      rmSync(target, { recursive: true });
      return build();
    },
    () => {
      go.makeCold();
      return buildWithGoAndCompare();
    },
  );
  const unchanged = await alternate(settings.runs, build, buildWithGoAndCompare);
  const edited = await alternate(
    settings.runs,
    (round) => {
      workload.setSalt(0, FIRST_SALT + 1 + round);
      return build();
    },
    (round) => {
      go.workload.setSalt(0, FIRST_SALT + 1 + round);
      return buildWithGoAndCompare();
    },
  );
  const common = { unit: "ms", peerName: "go build" };
  return [
    { name: "cold build", ...common, ...cold, target: { atMost: 0.25 } },
    { name: "nothing changed", ...common, ...unchanged, target: { atMost: 1 } },
    { name: "one body changed", ...common, ...edited, target: { atMost: 0.75 } },
  ];
};
