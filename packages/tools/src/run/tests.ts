import type { TestCase } from "@nexacore/build";
import type { Environment } from "@nexacore/system";
import { limitConcurrency, type Outcome } from "@nexacore/system";
import type { ServiceHost } from "../services/services.ts";
import { TestLauncher } from "./test-launcher.ts";

export interface TestRun {
  readonly binary: string;
  /** Tests start in the project's folder, so that they find their data from anywhere. */
  readonly folder: string;
  readonly environment: Environment;
  readonly services: ServiceHost;
  readonly jobs: number;
  readonly timeoutMilliseconds: number | null;
}

export interface TestResult extends Outcome {
  readonly test: TestCase;
  readonly hasPassed: boolean;
  readonly milliseconds: number;
}

/** Runs each test in a process of its own, several at once, and gives results in source order. */
export async function* runTests(
  run: TestRun,
  tests: readonly TestCase[],
): AsyncIterable<TestResult> {
  const inFreeSlot = limitConcurrency(run.jobs);
  const idle: TestLauncher[] = [];
  const results = tests.map((test) => inFreeSlot(() => runTest(run, test, idle)));
  const allSettled = Promise.allSettled(results);
  try {
    for (const result of results) yield await result;
  } finally {
    await allSettled;
    await Promise.all(idle.map((launcher) => launcher.close()));
  }
}

function runTest(run: TestRun, test: TestCase, idle: TestLauncher[]): Promise<TestResult> {
  return run.services.use("test", run.environment, async (environment) => {
    const start = performance.now();
    const spare = idle.pop();
    const launcher = spare?.isReusable
      ? spare
      : new TestLauncher(run.binary, run.folder, run.environment);
    const outcome = await launcher.run(test.index, environment, run.timeoutMilliseconds);
    idle.push(launcher);
    const milliseconds = performance.now() - start;
    return { ...outcome, test, hasPassed: outcome.status === 0, milliseconds };
  });
}
