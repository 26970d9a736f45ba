import { join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { endingOf, startChild } from "@nexacore/system";
import { alternate, type Benchmark } from "../benchmark.ts";
import { GoBuild } from "../go-build.ts";
import { NEXACORE, requireSameOutput } from "../measure.ts";
import { FIRST_SALT, nexacore, Workload } from "../workload/index.ts";

/** Lets the watcher fall idle, as it would between a person's saves. */
const PAUSE_MILLISECONDS = 500;

/** From a save to a new binary under `build --watch`, beside `go build` after the same edit. */
export const benchmark: Benchmark = async (settings) => {
  const workload = new Workload(settings.folder, nexacore, settings.modules);
  const go = new GoBuild(settings);
  go.build();

  const watcher = startChild(NEXACORE, ["build", "--watch"], { cwd: workload.folder });
  if (!watcher.stderr) throw new Error("the watcher has no output");
  const lines = createInterface(watcher.stderr)[Symbol.asyncIterator]();
  const expectLine = async (word: string): Promise<void> => {
    const { value } = await lines.next();
    if (!value?.trim().startsWith(word)) throw new Error(`expected ${word}, but got ${value}`);
  };
  try {
    await expectLine("Built");
    const samples = await alternate(
      settings.runs,
      async (round) => {
        await expectLine("Watching");
        await sleep(PAUSE_MILLISECONDS);
        const start = performance.now();
        workload.setSalt(0, FIRST_SALT + 1 + round);
        await expectLine("Built");
        return performance.now() - start;
      },
      async (round) => {
        await sleep(PAUSE_MILLISECONDS);
        go.workload.setSalt(0, FIRST_SALT + 1 + round);
        const milliseconds = go.build();
        requireSameOutput(join(workload.folder, "target", "debug", "big"), go.binary);
        return milliseconds;
      },
    );
    const target = { atMost: 0.35 };
    return [{ name: "save to binary", unit: "ms", peerName: "go build", ...samples, target }];
  } finally {
    if (watcher.kill()) await endingOf(watcher);
  }
};
