import type { ChildProcess } from "node:child_process";
import { join } from "node:path";
import type { AppliedSchema, Description, SchemaScripts } from "@nexacore/sql";
import { INSTALLATION_FOLDER, startChild } from "@nexacore/system";
import type { SchemaCache } from "./embedded-session.ts";
import type { Oracle } from "./oracle.ts";
import type { Reply, Request } from "./oracle-process.ts";

const PROGRAM = join(INSTALLATION_FOLDER, "dist", "sql-oracle.cjs");

const PATIENCE_SECONDS = 120;
/** It holds hundreds of megabytes, which an editor left open should get back. */
const IDLE_LIFETIME_MILLISECONDS = 10 * 60 * 1000;

/** PGlite, in a process of its own that cannot outlive this one. */
export class EmbeddedOracle implements Oracle {
  private running: {
    readonly process: OracleProcess;
    readonly schema: Promise<AppliedSchema>;
  } | null = null;
  private idleTimer: NodeJS.Timeout | undefined;

  constructor(
    private readonly scripts: SchemaScripts,
    private readonly cache: SchemaCache | null = null,
  ) {}

  schema(): Promise<AppliedSchema> {
    return this.start().schema;
  }

  /** Sent at once, so PostgreSQL goes on to it even while this process is too busy to listen. */
  describe(texts: readonly string[]): Promise<Description[]> {
    return this.start().process.ask({ kind: "describe", texts });
  }

  rest(): void {
    clearTimeout(this.idleTimer);
    this.idleTimer = setTimeout(() => this.close(), IDLE_LIFETIME_MILLISECONDS).unref();
  }

  close(): void {
    clearTimeout(this.idleTimer);
    this.running?.process.kill();
    this.running = null;
  }

  private start(): NonNullable<EmbeddedOracle["running"]> {
    clearTimeout(this.idleTimer);
    if (this.running?.process.isAlive) return this.running;
    const { scripts, cache } = this;
    const process = new OracleProcess();
    this.running = { process, schema: process.ask({ kind: "apply", scripts, cache }) };
    return this.running;
  }
}

class OracleProcess {
  private readonly child: ChildProcess = startChild(process.execPath, [PROGRAM], {
    stdio: ["ignore", "ignore", "ignore", "ipc"],
    // Ctrl-C is for the command to act on.
    detached: true,
  });
  /** One for each request that has no reply yet, the oldest first. */
  private readonly waiting: ((reply: Reply<never>) => void)[] = [];
  private deadline: NodeJS.Timeout | undefined;

  constructor() {
    const onEnd = (): void => this.failAll("it stopped, perhaps for lack of memory");
    this.child.on("message", (reply: Reply<never>) => this.deliver(reply));
    // Only the deadline of a question keeps this process alive for its sake.
    this.child.on("exit", onEnd).on("error", onEnd).unref();
    this.child.channel?.unref();
  }

  get isAlive(): boolean {
    return this.child.connected;
  }

  ask<Answer>(request: Request): Promise<Answer> {
    const answer = new Promise<Answer>((resolve, reject) => {
      this.waiting.push((reply) =>
        "answer" in reply ? resolve(reply.answer) : reject(new Error(reply.failure)),
      );
    });
    // Whoever awaits it sees the failure, but perhaps nobody will.
    answer.catch(() => {});
    this.restartClock();
    this.child.send(request);
    return answer;
  }

  kill(): void {
    this.failAll("it was stopped");
    this.child.kill("SIGKILL");
  }

  private deliver(reply: Reply<never>): void {
    this.waiting.shift()?.(reply);
    this.restartClock();
  }

  private failAll(failure: string): void {
    while (this.waiting.length > 0) this.deliver({ failure });
  }

  private restartClock(): void {
    clearTimeout(this.deadline);
    if (this.waiting.length === 0) return;
    this.deadline = setTimeout(() => {
      this.failAll(`it gave no answer in ${PATIENCE_SECONDS} seconds`);
      this.kill();
    }, PATIENCE_SECONDS * 1000);
  }
}
