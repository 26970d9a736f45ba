import { join } from "node:path";
import { alternate, type Benchmark, type Comparison, type Settings } from "../benchmark.ts";
import { measure, NEXACORE } from "../measure.ts";
import { GO, nexacoreWith, ServiceBuild } from "../service-build.ts";
import { writeDatabaseTests } from "../workload/database-tests.ts";

/** For the rows that take many seconds a round. */
const SLOW_RUNS_LIMIT = 3;
const TESTS = 100;

/** Builds of an HTTP service with a database, beside `go build`, and what its tests would take. */
export const benchmark: Benchmark = async (settings) => [
  ...(await compareBuilds(settings)),
  await compareTests(settings),
];

async function compareBuilds({ folder, runs }: Settings): Promise<Comparison[]> {
  const debug = new ServiceBuild(folder, nexacoreWith("debug"));
  const release = new ServiceBuild(folder, nexacoreWith("release"));
  const go = new ServiceBuild(folder, GO);
  const common = { unit: "ms", peerName: "go build" };

  const peer = [await go.withEmptyCache()];
  const first = [
    { name: "service: first debug build", ...common, ours: [await debug.withEmptyCache()], peer },
    {
      name: "service: first release build",
      ...common,
      ours: [await release.withEmptyCache()],
      peer,
    },
  ];
  for (const each of [debug, release, go]) each.buildLibraries();

  const slowRuns = Math.min(runs, SLOW_RUNS_LIMIT);
  const rows = [
    ["cold debug build", debug, "cold", slowRuns, 1],
    ["nothing changed", debug, "build", runs, 1],
    ["one body changed", debug, "afterBodyEdit", runs, 0.5],
    ["one query changed", debug, "afterQueryEdit", runs, 1.5],
    ["cold release build", release, "cold", slowRuns, 6],
    ["release, one body changed", release, "afterBodyEdit", slowRuns, 3],
  ] as const;
  const comparisons: Comparison[] = [];
  for (const [name, ours, step, rounds, atMost] of rows) {
    const samples = await alternate(
      rounds,
      () => ours[step](),
      () => go[step](),
    );
    comparisons.push({ name: `service: ${name}`, ...common, ...samples, target: { atMost } });
  }
  return [...comparisons, ...first];
}

async function compareTests({ folder, runs }: Settings): Promise<Comparison> {
  const environment = nexacoreWith("debug").environment(join(folder, "tests-cache"));
  const runTests = (count: number): number => {
    const project = join(folder, `tests-${count}`);
    const { milliseconds, stdout } = measure([NEXACORE, "test"], project, environment);
    if (!new RegExp(`\\b${count} passed`).test(stdout)) {
      throw new Error(`${count} tests should have passed, but the report was ${stdout}`);
    }
    return milliseconds;
  };
  for (const count of [TESTS, 1]) {
    writeDatabaseTests(join(folder, `tests-${count}`), count);
    // Builds the tests, so that the rounds time running them.
    runTests(count);
  }
  const samples = await alternate(
    Math.min(runs, SLOW_RUNS_LIMIT),
    () => runTests(TESTS),
    () => runTests(1),
  );
  const labels = { name: `${TESTS} database tests`, unit: "ms", peerName: "one test" };
  return { ...labels, isAgainstItself: true, ...samples, target: { atMost: 3 } };
}
