export type Limiter = <Value>(job: () => Promise<Value>) => Promise<Value>;

/** Gives a function that runs jobs in their order of arrival, at most `slots` at a time. */
export function limitConcurrency(slots: number): Limiter {
  const waiting: (() => void)[] = [];
  let free = slots;
  return async (job) => {
    if (free > 0) free--;
    else await new Promise<void>((resolve) => waiting.push(resolve));
    try {
      return await job();
    } finally {
      const next = waiting.shift();
      if (next) next();
      else free++;
    }
  };
}

/** Waits for every job before it reports a failure, so that none is left writing. */
export async function finishAll(jobs: readonly Promise<unknown>[]): Promise<void> {
  for (const result of await Promise.allSettled(jobs)) {
    if (result.status === "rejected") throw result.reason;
  }
}
