import type { Observer } from "@nexacore/query";

export interface QueryStatistics {
  executed: number;
  reused: number;
  /** In the query itself, without those that it asked. */
  milliseconds: number;
}

/** Counts what the engine does, and where the time goes. */
export class Statistics implements Observer {
  readonly queries = new Map<string, QueryStatistics>();
  readonly phases = new Map<string, number>();
  private readonly running: QueryStatistics[] = [];
  private lastSwitch = 0;

  willExecute(name: string): void {
    this.chargeRunningQuery();
    const query = this.queryNamed(name);
    query.executed++;
    this.running.push(query);
  }

  didExecute(): void {
    this.chargeRunningQuery();
    this.running.pop();
  }

  didReuse(name: string): void {
    this.queryNamed(name).reused++;
  }

  addPhase(name: string, milliseconds: number): void {
    this.phases.set(name, (this.phases.get(name) ?? 0) + milliseconds);
  }

  private chargeRunningQuery(): void {
    const now = performance.now();
    const query = this.running.at(-1);
    if (query) query.milliseconds += now - this.lastSwitch;
    this.lastSwitch = now;
  }

  private queryNamed(name: string): QueryStatistics {
    const query = this.queries.get(name) ?? { executed: 0, reused: 0, milliseconds: 0 };
    this.queries.set(name, query);
    return query;
  }
}

/** Adds the time that `work` takes to a phase, if anyone is counting. */
export async function inPhase<Value>(
  statistics: Statistics | null,
  name: string,
  work: () => Value | Promise<Value>,
): Promise<Value> {
  if (!statistics) return work();
  const start = performance.now();
  const value = await work();
  statistics.addPhase(name, performance.now() - start);
  return value;
}
