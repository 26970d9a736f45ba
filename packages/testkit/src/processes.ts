import { type ChildProcess, spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { afterAll } from "vitest";

export interface ProcessOptions {
  cwd?: string;
  /** Added to this process's environment. Undefined removes a variable. */
  env?: Record<string, string | undefined>;
  /** Without it, the input of `execute` is empty and that of `start` stays open. */
  stdin?: string | Uint8Array;
}

export interface Finished {
  status: number | null;
  signal: NodeJS.Signals | null;
  stdout: string;
  stderr: string;
}

const running = new Set<ChildProcess>();

afterAll(() => {
  for (const child of running) child.kill("SIGKILL");
});

/** A process whose output can be awaited. It is killed at the end of the test file. */
export class Started {
  readonly child: ChildProcess;
  readonly finished: Promise<Finished>;
  stdout = "";
  stderr = "";
  private readonly consumed = { stdout: 0, stderr: 0 };

  constructor(program: string, words: string[], { cwd, env, stdin }: ProcessOptions) {
    const quiet = { FORCE_COLOR: undefined, NEXACORE_LEAK_CHECK: "1" };
    this.child = spawn(program, words, { cwd, env: { ...process.env, ...quiet, ...env } });
    running.add(this.child);
    this.child.stdin?.on("error", () => {});
    if (stdin !== undefined) this.child.stdin?.end(stdin);
    for (const stream of ["stdout", "stderr"] as const) {
      this.child[stream]?.setEncoding("utf8").on("data", (text) => {
        this[stream] += text;
      });
    }
    this.finished = new Promise((resolve, reject) => {
      this.child.on("error", reject).on("close", (status, signal) => {
        running.delete(this.child);
        resolve({ status, signal, stdout: this.stdout, stderr: this.stderr });
      });
    });
  }

  /** Waits for a match that comes after the previous one in the same stream. */
  waitFor(pattern: RegExp, stream: "stdout" | "stderr" = "stdout"): Promise<RegExpExecArray> {
    return new Promise((resolve, reject) => {
      const fail = () => reject(new Error(`no ${pattern} in:\n${this.stdout}\n${this.stderr}`));
      const deadline = setTimeout(fail, 120_000).unref();
      const look = () => {
        const match = pattern.exec(this[stream].slice(this.consumed[stream]));
        if (!match) return;
        this.consumed[stream] += match.index + match[0].length;
        this.child[stream]?.off("data", look);
        clearTimeout(deadline);
        resolve(match);
      };
      this.child[stream]?.on("data", look);
      look();
      this.finished.then(fail, reject);
    });
  }

  stop(signal: NodeJS.Signals = "SIGTERM"): Promise<Finished> {
    this.child.kill(signal);
    return this.finished;
  }
}

/** Programs run with the leak check on, unless `env` says otherwise. */
export function start(
  program: string,
  words: string[] = [],
  options: ProcessOptions = {},
): Started {
  return new Started(program, words, options);
}

export function execute(program: string, words: string[] = [], options: ProcessOptions = {}) {
  return start(program, words, { stdin: "", ...options }).finished;
}

/** A process that has ended counts as gone even before anyone has collected its status. */
export function isAlive(pid: number | string): boolean {
  try {
    return !/\) [ZX] /.test(readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch {
    return false;
  }
}
