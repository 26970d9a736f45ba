import { mutations } from "./mutate.ts";
import { HANG_MILLISECONDS, type Target } from "./targets/target.ts";

/** Each batch gets a fresh process, so that a leak can be traced to a few inputs. */
const BATCH_SIZE = 5000;

export interface Fault {
  readonly input: Buffer;
  readonly reason: string;
}

export interface Findings {
  /** How many inputs had each outcome. */
  readonly outcomes: Record<string, number>;
  /** The first, which ends the run. */
  readonly fault: Fault | null;
}

export async function fuzz(
  target: Target,
  folder: string,
  { seed, count }: { readonly seed: number; readonly count: number },
): Promise<Findings> {
  const outcomes: Record<string, number> = {};
  for (let done = 0; done < count; done += BATCH_SIZE) {
    const inputs = mutations(target, seed * 1_000_003 + done, Math.min(BATCH_SIZE, count - done));
    const fault = await findFault(target, folder, inputs, outcomes);
    if (fault) return { outcomes, fault };
  }
  return { outcomes, fault: null };
}

/** Tries the inputs in one trial, and counts their outcomes. */
export async function findFault(
  target: Target,
  folder: string,
  inputs: readonly Buffer[],
  outcomes: Record<string, number> = {},
): Promise<Fault | null> {
  const trial = await target.start(folder);
  for (const input of inputs) {
    try {
      const outcome = await withTimeout(trial.check(input));
      outcomes[outcome] = (outcomes[outcome] ?? 0) + 1;
    } catch (error) {
      const shutdownError = await trial.finish().then(() => "", describe);
      return { input, reason: `${describe(error)}\n${shutdownError}`.trim() };
    }
  }
  const reason = await trial.finish().then(() => null, describe);
  return reason === null ? null : bisect(target, folder, inputs, reason);
}

/** Narrows down, by halves, which input causes a fault that shows only at the end. */
async function bisect(
  target: Target,
  folder: string,
  suspects: readonly Buffer[],
  reason: string,
): Promise<Fault> {
  const middle = suspects.length >> 1;
  const halves = middle === 0 ? [] : [suspects.slice(0, middle), suspects.slice(middle)];
  for (const half of halves) {
    const fault = await findFault(target, folder, half);
    if (fault) return fault;
  }
  const caveat =
    middle === 0 ? "" : `\nIt takes several of ${suspects.length} inputs, here joined.`;
  return { input: Buffer.concat(suspects), reason: reason + caveat };
}

function withTimeout<Value>(work: Promise<Value>): Promise<Value> {
  return new Promise((resolve, reject) => {
    const deadline = setTimeout(() => reject(new Error("there was no answer")), HANG_MILLISECONDS);
    work.then(resolve, reject).finally(() => clearTimeout(deadline));
  });
}

function describe(error: unknown): string {
  return (error instanceof Error && error.stack) || String(error);
}
