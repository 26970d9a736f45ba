import type { ChildProcess } from "node:child_process";
import { join } from "node:path";
import type { AppliedSchema, Description, SchemaScripts } from "@nexacore/sql";
import { INSTALLATION_FOLDER, startChild } from "@nexacore/system";
import type { Oracle } from "./oracle.ts";
import type { Reply, Request } from "./oracle-process.ts";

const PROGRAM = join(INSTALLATION_FOLDER, "dist", "sql-oracle.cjs");

/**
 * Optimising PostgreSQL's WebAssembly takes longer than all the work that it is given here. The
 * flags hold for a whole process, which is why this is no worker thread.
 */
const NODE_FLAGS = ["--no-wasm-tier-up", "--no-wasm-dynamic-tiering"];

const PATIENCE_SECONDS = 120;
/** It holds hundreds of megabytes, which an editor left open should get back. */
const IDLE_LIFETIME_MILLISECONDS = 10 * 60 * 1000;

/** PGlite, in a process of its own that cannot outlive this one. */
export class EmbeddedOracle implements Oracle {
  private running: {
    readonly child: ChildProcess;
    readonly schema: Promise<AppliedSchema>;
  } | null = null;
  private idleTimer: NodeJS.Timeout | undefined;

  constructor(private readonly scripts: SchemaScripts) {}

  schema(): Promise<AppliedSchema> {
    return this.start().schema;
  }

  async describe(texts: readonly string[]): Promise<Description[]> {
    const { child, schema } = this.start();
    const applied = await schema;
    if (applied.kind === "broken") throw new Error(applied.error.message);
    return ask(child, { kind: "describe", texts });
  }

  rest(): void {
    clearTimeout(this.idleTimer);
    this.idleTimer = setTimeout(() => this.close(), IDLE_LIFETIME_MILLISECONDS).unref();
  }

  close(): void {
    clearTimeout(this.idleTimer);
    this.running?.child.kill("SIGKILL");
    this.running = null;
  }

  private start(): NonNullable<EmbeddedOracle["running"]> {
    clearTimeout(this.idleTimer);
    if (this.running?.child.connected) return this.running;
    const child = startChild(process.execPath, [...NODE_FLAGS, PROGRAM], {
      stdio: ["ignore", "ignore", "ignore", "ipc"],
      // Ctrl-C is for the command to act on.
      detached: true,
    });
    // Only the deadline of a question keeps this process alive for its sake.
    child.on("error", () => {}).unref();
    child.channel?.unref();
    this.running = { child, schema: ask(child, { kind: "apply", scripts: this.scripts }) };
    // Whoever awaits it sees the failure, but perhaps nobody will.
    this.running.schema.catch(() => {});
    return this.running;
  }
}

function ask<Answer>(child: ChildProcess, request: Request): Promise<Answer> {
  return new Promise((resolve, reject) => {
    const finish = (reply: Reply<Answer>): void => {
      clearTimeout(deadline);
      child.off("message", finish).off("exit", onExit).off("error", onExit);
      if ("answer" in reply) resolve(reply.answer);
      else reject(new Error(reply.failure));
    };
    const onExit = (): void => finish({ failure: "it stopped, perhaps for lack of memory" });
    const deadline = setTimeout(() => {
      finish({ failure: `it gave no answer in ${PATIENCE_SECONDS} seconds` });
      child.kill("SIGKILL");
    }, PATIENCE_SECONDS * 1000);
    child.on("message", finish).on("exit", onExit).on("error", onExit).send(request);
  });
}
