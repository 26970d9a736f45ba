import { exitStatusOf, type Session, Statistics, Watcher } from "@nexacore/driver";
import { reportFailure } from "./failures.ts";
import type { CheckOptions } from "./options.ts";
import { printStatistics } from "./statistics.ts";
import { clearProgress, printStatus, showDuration } from "./terminal.ts";

/** One go at a command's work, giving an exit status. `elapsed` reads like `0.21s`. */
export type Round = (elapsed: () => string) => Promise<number>;

const STOP_SIGNALS: readonly NodeJS.Signals[] = ["SIGINT", "SIGTERM", "SIGHUP"];

/** Does a round once, or under `--watch` after every change until a signal comes. */
export async function runRounds(
  session: Session,
  options: CheckOptions,
  round: Round,
): Promise<number> {
  if (!options.watch) return runRound(session, round, 0);

  const stop = new AbortController();
  for (const signal of STOP_SIGNALS) {
    process.on(signal, () => {
      if (stop.signal.aborted) process.exit(exitStatusOf({ status: null, signal }));
      stop.abort(signal);
    });
  }
  const watcher = new Watcher(session.workspace, stop.signal);
  try {
    do {
      await runRound(session, round, performance.now()).catch(reportFailure);
      if (session.statistics) session.statistics = new Statistics();
      if (!stop.signal.aborted) printStatus("Watching", "for changes; Ctrl-C stops");
    } while (await watcher.nextChange());
  } finally {
    await watcher.close();
  }
  return exitStatusOf({ status: null, signal: stop.signal.reason });
}

async function runRound(session: Session, round: Round, start: number): Promise<number> {
  try {
    return await round(() => showDuration(performance.now() - start));
  } finally {
    await session.save();
    clearProgress();
    if (session.statistics) printStatistics(session.statistics, performance.now() - start);
  }
}
