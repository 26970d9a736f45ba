import type { TestResult } from "@nexacore/tools";
import { coloursFor, printOutput, showDuration } from "./terminal.ts";

const { bold, dim, green, red } = coloursFor(process.stdout);

/** Quicker tests go without a time, so that the slow ones stand out. */
const SLOW_MILLISECONDS = 500;

export function printTestResult(
  result: TestResult,
  previous: TestResult | undefined,
  showsOutput: boolean,
): void {
  const { test, hasPassed, milliseconds, output } = result;
  if (test.file !== previous?.test.file) printOutput(`${bold(test.file)}\n`);
  const verdict = hasPassed ? green("ok  ") : bold(red("FAIL"));
  const time = milliseconds < SLOW_MILLISECONDS ? "" : dim(` (${showDuration(milliseconds)})`);
  printOutput(`  ${verdict} ${test.title}${time}\n`);
  if (hasPassed && showsOutput) printOutput(indented(output, 7));
}

export function printTestSummary(
  results: readonly TestResult[],
  filteredOut: number,
  elapsed: string,
): void {
  const failures = results.filter((result) => !result.hasPassed);
  for (const failure of failures) {
    printOutput(`\n${bold(red("FAIL"))} ${bold(`${failure.test.file}: ${failure.test.title}`)}\n`);
    printOutput(indented(failure.output, 2) + indented(causeOf(failure), 2));
  }
  const paint = failures.length > 0 ? red : green;
  const counts = `${results.length - failures.length} passed, ${failures.length} failed`;
  const skipped = filteredOut > 0 ? `, ${filteredOut} filtered out` : "";
  printOutput(`${results.length > 0 ? "\n" : ""}${bold(paint(counts))}${skipped} in ${elapsed}\n`);
}

/** A panic or an error has explained itself already. */
export function causeOf({ hasTimedOut, signal, status, output }: TestResult): string {
  if (hasTimedOut) return "the test was stopped for taking too long; --timeout sets the limit";
  if (signal) return `the test was ended by ${signal}`;
  return output.trim() === "" ? `the test exited with status ${status}` : "";
}

function indented(text: string, width: number): string {
  return text.trim() === "" ? "" : `${text.trimEnd().replace(/^(?=.)/gm, " ".repeat(width))}\n`;
}
