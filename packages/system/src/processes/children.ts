import { type ChildProcess, type SpawnOptions, spawn } from "node:child_process";
import { constants } from "node:os";
import { killTree, tieToThisProcess } from "./watchdog.ts";

export interface Ending {
  /** Null when a signal ended the process. */
  readonly status: number | null;
  readonly signal: NodeJS.Signals | null;
}

export interface Outcome extends Ending {
  /** Standard output and standard error, in order of arrival. */
  readonly output: string;
  readonly hasTimedOut: boolean;
}

export interface CaptureOptions {
  readonly cwd?: string | undefined;
  readonly env?: NodeJS.ProcessEnv;
  readonly timeoutMilliseconds?: number | null;
}

/** Only the end of a longer output is kept, so that a runaway test cannot exhaust memory. */
const OUTPUT_LIMIT = 1_000_000;

/** A process that a child left behind may hold its pipes open for ever. */
const PIPE_GRACE_MILLISECONDS = 1000;

/** Starts a process that cannot outlive this one. */
export function startChild(
  program: string,
  childArguments: readonly string[],
  options: SpawnOptions,
): ChildProcess {
  return tieToThisProcess(() => spawn(program, childArguments, options));
}

export function endingOf(child: ChildProcess): Promise<Ending> {
  return new Promise((resolve, reject) => {
    child.once("error", reject).once("exit", (status, signal) => resolve({ status, signal }));
  });
}

/** As a shell would report it. */
export function exitStatusOf({ status, signal }: Ending): number {
  return status ?? 128 + (signal ? constants.signals[signal] : 0);
}

export async function runCaptured(
  program: string,
  childArguments: readonly string[],
  { cwd, env, timeoutMilliseconds }: CaptureOptions = {},
): Promise<Outcome> {
  const child = startChild(program, childArguments, {
    cwd,
    env,
    stdio: ["ignore", "pipe", "pipe"],
  });
  let output = "";
  for (const pipe of [child.stdout, child.stderr]) {
    pipe?.setEncoding("utf8").on("data", (text: string) => {
      output = keepingTail(output + text);
    });
  }
  const ending = await withDeadline(child, timeoutMilliseconds ?? null, endingAfterOutput(child));
  return { ...ending, output };
}

export function keepingTail(output: string): string {
  return output.length > 2 * OUTPUT_LIMIT ? `…${output.slice(-OUTPUT_LIMIT)}` : output;
}

/** As `endingOf`, once the child's output has been read too. */
export async function endingAfterOutput(child: ChildProcess): Promise<Ending> {
  const closed = new Promise((resolve) => child.once("close", resolve));
  const ending = await endingOf(child);
  const grace = setTimeout(() => {
    for (const pipe of [child.stdout, child.stderr]) pipe?.destroy();
  }, PIPE_GRACE_MILLISECONDS);
  await closed;
  clearTimeout(grace);
  return ending;
}

/** Kills the child and its descendants if it is still running when the time is up. */
export async function withDeadline(
  child: ChildProcess,
  milliseconds: number | null,
  ending: Promise<Ending>,
): Promise<Omit<Outcome, "output">> {
  let hasTimedOut = false;
  const giveUp = (): void => {
    hasTimedOut = child.exitCode === null && child.signalCode === null;
    killTree(child);
  };
  const deadline = milliseconds ? setTimeout(giveUp, milliseconds) : undefined;
  return { ...(await ending.finally(() => clearTimeout(deadline))), hasTimedOut };
}
