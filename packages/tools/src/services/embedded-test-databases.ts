import { availableParallelism } from "node:os";
import { Engine } from "@nexacore/database";
import type { Lease } from "./services.ts";

/** Each takes a core and over a hundred megabytes, so beyond this number tests take turns. */
const MAX_ENGINES = Math.min(4, availableParallelism());

/** Empty databases in memory, each lent to one test at a time. */
export class EmbeddedTestDatabases {
  /** Null is the right to start an engine. */
  private readonly free: (Engine | null)[] = new Array(MAX_ENGINES).fill(null);
  private readonly waiting: ((engine: Engine | null) => void)[] = [];

  async lease(): Promise<Lease> {
    const engine = await this.takeEngine();
    return {
      variables: { DATABASE_URL: engine.url },
      release: async () => this.giveBack((await engine.empty()) ? engine : null),
    };
  }

  async stop(): Promise<void> {
    await Promise.all(this.free.splice(0).map((engine) => engine?.stop()));
  }

  private async takeEngine(): Promise<Engine> {
    const turn = new Promise<Engine | null>((resolve) => {
      if (this.free.length > 0) resolve(this.free.pop() ?? null);
      else this.waiting.push(resolve);
    });
    try {
      return (await turn) ?? (await Engine.start(null));
    } catch (error) {
      this.giveBack(null);
      throw error;
    }
  }

  private giveBack(engine: Engine | null): void {
    const next = this.waiting.shift();
    if (next) next(engine);
    else this.free.push(engine);
  }
}
