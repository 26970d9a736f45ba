import { availableParallelism } from "node:os";
import { type Session, type TestCase, testCases, withCoverage } from "@nexacore/build";
import { counted, documentedModule, fileOf, PROGRAM } from "@nexacore/semantics";
import { CoverageRun, runTests, ServiceHost, type TestResult } from "@nexacore/tools";
import type { Command } from "commander";
import { printCoverage } from "../coverage-report.ts";
import { ExitStatus, exitingWith } from "../exit-status.ts";
import { discardJunitReport, writeJunitReport } from "../junit-report.ts";
import {
  compilingCommand,
  openSession,
  type ProfileOptions,
  parseWholeNumber,
  profileFrom,
} from "../options.ts";
import { printReports } from "../reports.ts";
import { runRounds } from "../rounds.ts";
import { printMessage, printStatus, showProgress } from "../terminal.ts";
import { printTestResult, printTestSummary } from "../test-report.ts";

interface TestOptions extends ProfileOptions {
  readonly coverage?: boolean;
  readonly filter?: string;
  readonly jobs?: number;
  readonly timeout: number;
  readonly showOutput?: boolean;
  readonly junit?: string;
}

export const command: Command = compilingCommand("test")
  .description("run the tests, each in a process of its own")
  .option("--filter <text>", "run only tests whose title or file contains this")
  .option("--coverage", "show which lines ran, and write target/coverage/lcov.info")
  .option("-j, --jobs <count>", "how many to run at once (default: one a core)", parseWholeNumber)
  .option(
    "--timeout <seconds>",
    "fail a test that takes longer; 0 never does",
    parseWholeNumber,
    60,
  )
  .option("--show-output", "show what passing tests print, too")
  .option("--junit <file>", "also write the results here, as JUnit XML")
  .action(exitingWith(test));

async function test(path: string | undefined, options: TestOptions): Promise<number> {
  const profile = options.coverage ? withCoverage(profileFrom(options)) : profileFrom(options);
  const session = await openSession(path, profile, options);
  session.workspace.includesExamples = true;
  const services = new ServiceHost();
  try {
    return await runRounds(session, options, (elapsed) => {
      const coverage = options.coverage ? new CoverageRun(session.workspace) : null;
      return testOnce(session, options, services, coverage, elapsed).finally(() =>
        coverage?.dispose(),
      );
    });
  } finally {
    await services.stop();
  }
}

async function testOnce(
  session: Session,
  options: TestOptions,
  services: ServiceHost,
  coverage: CoverageRun | null,
  elapsed: () => string,
): Promise<number> {
  // If the tests do not get to run, CI must not find the report of an earlier run.
  if (options.junit) discardJunitReport(options.junit);
  if (!(await printReports(await session.checkTests(), options.json))) return ExitStatus.failure;
  const { workspace } = session;
  const { kind, file, folder } = workspace.location;
  const isInScope = ({ module }: TestCase): boolean =>
    kind === "file" || file === null || fileOf(documentedModule(module) ?? module) === file;
  const inScope = testCases(workspace.db, PROGRAM).filter(isInScope);
  const selected = inScope.filter((each) =>
    `${each.file}: ${each.title}`.includes(options.filter ?? ""),
  );
  if (selected.length === 0 && inScope.length > 0) {
    printMessage(`\`${options.filter}\` matches none of the ${counted(inScope.length, "test")}`);
    return ExitStatus.failure;
  }

  const results: TestResult[] = [];
  if (selected.length > 0) {
    await services.startNeeded(workspace, process.env, showProgress, printStatus);
    const jobs = options.jobs || availableParallelism();
    services.prepareForTests(Math.min(jobs, selected.length));
    const { path: binary } = await session.buildTests();
    const timeoutMilliseconds = options.timeout * 1000;
    const environment = { ...process.env, ...coverage?.environment };
    const run = { binary, folder, environment, services, jobs, timeoutMilliseconds };
    for await (const result of runTests(run, selected)) {
      printTestResult(result, results.at(-1), options.showOutput ?? false);
      results.push(result);
    }
  }
  printTestSummary(results, inScope.length - selected.length, elapsed());
  if (options.junit) writeJunitReport(options.junit, workspace.project.name, results);
  if (coverage) printCoverage(coverage);
  return results.every((result) => result.hasPassed) ? ExitStatus.success : ExitStatus.failure;
}
