import { availableParallelism } from "node:os";
import { Engine } from "@nexacore/database";
import type { Lease } from "./services.ts";

/** Each takes a core and over a hundred megabytes, so beyond this number tests take turns. */
const MAX_ENGINES = Math.min(4, availableParallelism());

/** An engine that may still be starting, or else the right to start one. */
type Place = Promise<Engine> | null;

/** Empty databases in memory, each lent to one test at a time. */
export class EmbeddedTestDatabases {
  /** The last is lent first. */
  private readonly free: Place[] = new Array(MAX_ENGINES).fill(null);
  private readonly waiting: ((place: Place) => void)[] = [];

  /** Starts the engines that the first tests will get. */
  prepare(tests: number): void {
    for (let index = Math.max(0, this.free.length - tests); index < this.free.length; index++) {
      this.free[index] ??= Engine.start(null);
      // The test reports the failure, if it gets to run.
      this.free[index]?.catch(() => {});
    }
  }

  async lease(): Promise<Lease> {
    const engine = await this.takeEngine();
    return {
      variables: { DATABASE_URL: engine.url },
      release: async () => this.giveBack((await engine.empty()) ? Promise.resolve(engine) : null),
    };
  }

  async stop(): Promise<void> {
    const stopping = this.free.splice(0).map((place) =>
      place?.then(
        (engine) => engine.stop(),
        () => {},
      ),
    );
    await Promise.all(stopping);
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

  private giveBack(place: Place): void {
    const next = this.waiting.shift();
    if (next) next(place);
    else this.free.push(place);
  }
}
