import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { INSTALLATION_FOLDER, ToolError } from "@nexacore/system";
import type { WorkerOptions, WorkerOrder } from "./worker.ts";

const WORKER_FILE = join(INSTALLATION_FOLDER, "dist", "pglite-worker.cjs");
/** So that PostgreSQL's own check stops a runaway recursion, before V8's would wreck the session. */
const STACK_MEGABYTES = 64;
/** A query cannot be interrupted, so a worker that is still busy after this long is ended. */
const BUSY_MILLISECONDS = 5000;

/** A PGlite on a thread of its own, which programs reach at `url` like any PostgreSQL. */
export class Engine {
  /** Keeps its data in `folder`, or else in memory. */
  static async start(folder: string | null): Promise<Engine> {
    const workerData: WorkerOptions = { folder };
    const resourceLimits = { stackSizeMb: STACK_MEGABYTES };
    const worker = new Worker(WORKER_FILE, { workerData, resourceLimits, stderr: true });
    const engine = new Engine(worker);
    const url = await engine.nextUrl();
    if (url === null) {
      throw new ToolError("E0930", `the embedded database did not start: ${engine.failure}`, [
        "with DATABASE_URL set, the program uses that PostgreSQL instead",
      ]);
    }
    engine.url = url;
    return engine;
  }

  url = "";
  private failure = "it ended without a reason";
  private readonly ended: Promise<null>;

  private constructor(private readonly worker: Worker) {
    // PostgreSQL's log repeats each error that the program is told of anyway.
    worker.stderr.resume();
    worker.on("error", (error: unknown) => {
      this.failure = (error instanceof Error ? error.message : String(error)).split("\n")[0] ?? "";
    });
    this.ended = new Promise((resolve) => worker.once("exit", () => resolve(null)));
  }

  /** Drops all data and changes `url`. False if the engine has ended instead. */
  async empty(): Promise<boolean> {
    const url = await this.order("empty", this.nextUrl());
    this.url = url ?? "";
    return url !== null;
  }

  async stop(): Promise<void> {
    await this.order("stop", this.ended);
  }

  private async order<Value>(order: WorkerOrder, outcome: Promise<Value>): Promise<Value> {
    this.worker.postMessage(order);
    const deadline = setTimeout(() => void this.worker.terminate(), BUSY_MILLISECONDS);
    return outcome.finally(() => clearTimeout(deadline));
  }

  private nextUrl(): Promise<string | null> {
    const url = new Promise<string>((resolve) => this.worker.once("message", resolve));
    return Promise.race([url, this.ended]);
  }
}
