import type { ChildProcess } from "node:child_process";
import { randomUUID } from "node:crypto";
import { constants } from "node:os";
import type { Environment } from "@nexacore/system";
import {
  type Ending,
  endingAfterOutput,
  keepingTail,
  type Outcome,
  startChild,
  withDeadline,
} from "@nexacore/system";

/** The line in which a launcher tells how a test ended is shorter than this. */
const REPORT_LENGTH = 100;

/** A test binary that forks a process for each test, one at a time: see `runtime-c/core/tests.c`. */
export class TestLauncher {
  /** False once it has ended, or a test has left a process behind in it. */
  isReusable = true;
  private readonly child: ChildProcess;
  private readonly ended: Promise<Ending>;
  private onOutput: (text: string) => void = () => {};

  constructor(
    binary: string,
    folder: string,
    private readonly environment: Environment,
  ) {
    const env = { ...environment, NEXACORE_TEST: "fork" };
    this.child = startChild(binary, [], { cwd: folder, env });
    this.ended = endingAfterOutput(this.child);
    this.child.once("exit", () => {
      this.isReusable = false;
    });
    this.child.stdin?.on("error", () => {});
    // Only the loader writes to the second, when the binary cannot start.
    for (const pipe of [this.child.stdout, this.child.stderr]) {
      pipe?.setEncoding("utf8").on("data", (text: string) => this.onOutput(text));
    }
  }

  /** `environment` is the launcher's own, with some variables added or changed. */
  async run(
    index: number,
    environment: Environment,
    timeoutMilliseconds: number | null,
  ): Promise<Outcome> {
    const mark = randomUUID();
    const report = new RegExp(`${mark} (\\d+) (\\d+) ([01])\\n`);
    let output = "";
    const reported = new Promise<Ending>((resolve) => {
      let recent = "";
      this.onOutput = (text) => {
        output = keepingTail(output + text);
        recent = recent.slice(-REPORT_LENGTH) + text;
        const [, status, signal, isReusable] = report.exec(recent) ?? [];
        if (isReusable === undefined) return;
        if (isReusable === "0") this.isReusable = false;
        resolve(endingFrom(Number(status), Number(signal)));
      };
    });
    const changes = Object.entries(environment)
      .filter(([name, value]) => value !== this.environment[name])
      .map(([name, value]) => `${name}=${value}`);
    this.child.stdin?.write([mark, ...changes, `NEXACORE_TEST=${index}`, "", ""].join("\0"));
    // A binary that cannot fork runs the test itself, and ends with it.
    const ending = await withDeadline(
      this.child,
      timeoutMilliseconds,
      Promise.race([reported, this.ended]),
    );
    if (ending.hasTimedOut) this.isReusable = false;
    // What the test left running may have a last word.
    if (!this.isReusable) await this.close();
    return { ...ending, output: output.replace(report, "") };
  }

  async close(): Promise<void> {
    this.child.stdin?.end();
    await this.ended;
  }
}

function endingFrom(status: number, signalNumber: number): Ending {
  if (signalNumber === 0) return { status, signal: null };
  const [name] = Object.entries(constants.signals).find(([, each]) => each === signalNumber) ?? [];
  return name
    ? { status: null, signal: name as NodeJS.Signals }
    : { status: 128 + signalNumber, signal: null };
}
