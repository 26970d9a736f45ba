import type { Ending, Environment } from "@nexacore/system";
import type { ServiceHost } from "../services/services.ts";
import { ForegroundProgram } from "./program.ts";

/** How long a program may take to finish its requests after it is asked to stop. */
const GRACE_MILLISECONDS = 5000;

interface Launch {
  readonly program: Promise<ForegroundProgram>;
  readonly finished: Promise<Ending>;
  readonly environment: Environment;
  state: "running" | "stopping" | "ended";
}

/** Keeps at most one copy of a program running, as its binary is rebuilt. */
export class Supervisor {
  private current: Launch | null = null;

  constructor(
    private readonly services: ServiceHost,
    private readonly programArguments: readonly string[],
  ) {}

  isRunningWith(environment: Environment): boolean {
    if (this.current?.state !== "running") return false;
    return JSON.stringify(this.current.environment) === JSON.stringify(environment);
  }

  /** Call `stop` first. Gives the program's ending, or null if `stop` was what ended it. */
  async run(binary: string, environment: Environment): Promise<Ending | null> {
    let started: (program: ForegroundProgram) => void;
    const program = new Promise<ForegroundProgram>((resolve) => {
      started = resolve;
    });
    const finished = this.services.use("run", environment, (variables) => {
      const running = new ForegroundProgram(binary, this.programArguments, variables);
      started(running);
      return running.ended;
    });
    const launch: Launch = { program, finished, environment, state: "running" };
    this.current = launch;
    try {
      const ending = await finished;
      return launch.state === "stopping" ? null : ending;
    } finally {
      launch.state = "ended";
    }
  }

  /** Returns once the program has gone, so that its ports are free for the next. */
  async stop(): Promise<void> {
    const launch = this.current;
    if (launch?.state !== "running") return;
    launch.state = "stopping";
    void launch.program.then((program) => program.stop(GRACE_MILLISECONDS));
    await Promise.allSettled([launch.finished]);
  }
}
