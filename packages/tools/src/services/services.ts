import type { Progress } from "@nexacore/build";
import type { Environment } from "@nexacore/system";
import type { Workspace } from "@nexacore/workspace";
import { databaseService } from "./database.ts";

/** Tells the user something that stays on the screen, as a label and a text. */
export type Announce = (label: string, text: string) => void;

/** Something that programs need beside them while they are developed, such as a database. */
export interface Service {
  /** Gives null when this project does not need it. */
  start(
    workspace: Workspace,
    environment: Environment,
    progress: Progress,
    announce: Announce,
  ): Promise<RunningService | null>;
}

export interface RunningService {
  /** Called while the tests are being built, which is time to get ready for them. */
  prepareForTests?(atOnce: number): void;
  /** Called for each start of the program, and for each test. */
  lease(purpose: Purpose, environment: Environment): Promise<Lease>;
  stop(): Promise<void>;
}

export type Purpose = "run" | "test";

/** One process's use of a service. */
export interface Lease {
  readonly variables: Environment;
  /** Called once the process has ended. */
  release(): Promise<void>;
}

/** One line for each service, in the order in which they start. */
const SERVICES: readonly Service[] = [databaseService];

/** The services of one command. They stay up across restarts of the program, until `stop`. */
export class ServiceHost {
  private readonly running = new Map<Service, RunningService>();

  constructor(private readonly services: readonly Service[] = SERVICES) {}

  /** Called after every build, since an edit may bring a new need. */
  async startNeeded(
    workspace: Workspace,
    environment: Environment,
    progress: Progress,
    announce: Announce,
  ): Promise<void> {
    for (const service of this.services) {
      if (this.running.has(service)) continue;
      const started = await service.start(workspace, environment, progress, announce);
      if (started) this.running.set(service, started);
    }
  }

  prepareForTests(atOnce: number): void {
    for (const service of this.running.values()) service.prepareForTests?.(atOnce);
  }

  /** Runs one process with the services' variables added to `environment`. */
  async use<Value>(
    purpose: Purpose,
    environment: Environment,
    run: (environment: Environment) => Promise<Value>,
  ): Promise<Value> {
    const leases: Lease[] = [];
    try {
      for (const service of this.running.values())
        leases.push(await service.lease(purpose, environment));
      return await run(Object.assign({}, environment, ...leases.map((lease) => lease.variables)));
    } finally {
      for (const lease of leases.reverse()) await lease.release();
    }
  }

  async stop(): Promise<void> {
    for (const service of [...this.running.values()].reverse()) await service.stop();
    this.running.clear();
  }
}
