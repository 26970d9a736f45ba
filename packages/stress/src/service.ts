import type { ChildProcess } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { type Command, measure } from "@nexacore/bench";
import { INSTALLATION_FOLDER, startChild } from "@nexacore/system";

export const PROGRAMS: string = join(INSTALLATION_FOLDER, "packages", "stress", "programs");

const KEPT_LOG_LINES = 60;

/** Builds a package's folder or a `.nx` file with this checkout's compiler. */
export function build(path: string, flags: readonly string[], folder: string): string {
  const compiler = join(INSTALLATION_FOLDER, "scripts", "nexacore");
  const binary = join(folder, "service");
  measure([compiler, "build", path, ...flags, "-o", binary], folder);
  return binary;
}

/** A NexaCore server on loopback. Its environment holds only what it is given. */
export class Service {
  static async start(command: Command, env: NodeJS.ProcessEnv = {}): Promise<Service> {
    const [program, ...words] = command;
    const service = new Service(
      startChild(program, words, {
        env: { NEXACORE_LEAK_CHECK: "1", PORT: "0", ...env },
        stdio: ["ignore", "pipe", "pipe"],
      }),
    );
    await service.isListening;
    return service;
  }

  port = 0;
  private readonly isListening: Promise<void>;
  private readonly closed: Promise<unknown>;
  private readonly printed: AsyncIterator<string>;
  private readonly lastLogLines: string[] = [];

  private constructor(readonly child: ChildProcess) {
    const { stdout, stderr } = child;
    if (!stdout || !stderr) throw new Error("the service has no output");
    this.closed = once(child, "close");
    this.printed = createInterface(stdout)[Symbol.asyncIterator]();
    this.isListening = new Promise((resolve, reject) => {
      this.closed.then(() => reject(new Error(`the service did not start:\n${this.log}`)), reject);
      createInterface(stderr).on("line", (line) => {
        if (this.lastLogLines.push(line) > KEPT_LOG_LINES) this.lastLogLines.shift();
        this.port ||= Number(/serving on http:\S+:(\d+)/.exec(line)?.[1] ?? 0);
        if (this.port) resolve();
      });
    });
  }

  get log(): string {
    return this.lastLogLines.join("\n");
  }

  async nextPrintedLine(): Promise<string> {
    const next = await this.printed.next();
    if (next.done) throw new Error("the service has ended");
    return next.value;
  }

  /** Throws unless it shuts down with status 0, which neither a leak nor a sanitizer allows. */
  async stop(graceMilliseconds: number): Promise<void> {
    const { child } = this;
    child.kill("SIGTERM");
    const deadline = setTimeout(() => child.kill("SIGKILL"), graceMilliseconds);
    await this.closed;
    clearTimeout(deadline);
    if (child.exitCode === 0) return;
    throw new Error(`the service ended with ${child.exitCode ?? child.signalCode}:\n${this.log}`);
  }
}
