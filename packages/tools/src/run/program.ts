import type { ChildProcess } from "node:child_process";
import { type Ending, endingOf, killTree, readIfPresent, startChild } from "@nexacore/system";

const KEYBOARD_SIGNALS: readonly NodeJS.Signals[] = ["SIGINT", "SIGQUIT"];
const FORWARDED_SIGNALS: readonly NodeJS.Signals[] = [
  ...KEYBOARD_SIGNALS,
  "SIGTERM",
  "SIGHUP",
  "SIGUSR1",
  "SIGUSR2",
];

/** A program that has this process's terminal, and gets its signals, for as long as it runs. */
export class ForegroundProgram {
  readonly ended: Promise<Ending>;
  private readonly child: ChildProcess;
  private wasAskedToStop = false;

  constructor(binary: string, programArguments: readonly string[], env: NodeJS.ProcessEnv) {
    for (const signal of FORWARDED_SIGNALS) process.on(signal, this.forward);
    this.child = startChild(binary, programArguments, { stdio: "inherit", env });
    this.ended = endingOf(this.child).finally(() => {
      for (const signal of FORWARDED_SIGNALS) process.off(signal, this.forward);
    });
  }

  /** Asks the program to stop, and insists once the grace period is over. */
  stop(graceMilliseconds: number): void {
    if (!this.wasAskedToStop) this.child.kill("SIGTERM");
    const deadline = setTimeout(() => killTree(this.child), graceMilliseconds).unref();
    this.child.once("exit", () => clearTimeout(deadline));
  }

  /**
   * A keyboard signal is not forwarded when the terminal has already sent it to the whole
   * foreground group: to many programs a second Ctrl-C means "stop at once".
   */
  private readonly forward = (signal: NodeJS.Signals): void => {
    this.wasAskedToStop ||= signal === "SIGINT" || signal === "SIGTERM";
    if (!KEYBOARD_SIGNALS.includes(signal) || !isInTerminalForeground()) this.child.kill(signal);
  };
}

function isInTerminalForeground(): boolean {
  const stat = readIfPresent("/proc/self/stat")?.toString() ?? "";
  const [, , group, , , foregroundGroup] = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
  return group !== undefined && group === foregroundGroup;
}
