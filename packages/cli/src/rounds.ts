import type { Session } from "@nexacore/build";
import { exitStatusOf } from "@nexacore/system";
import { Watcher } from "@nexacore/tools";
import { Statistics } from "@nexacore/workspace";
import { reportFailure } from "./failures.ts";
import type { CheckOptions } from "./options.ts";
import { printStatistics } from "./statistics.ts";
import { clearProgress, printStatus, showDuration } from "./terminal.ts";

/** One go at a command's work, giving an exit status. `elapsed` reads like `0.21s`. */
export type Round = (elapsed: () => string) => Promise<number>;

const STOP_SIGNALS: readonly NodeJS.Signals[] = ["SIGINT", "SIGTERM", "SIGHUP"];

/** Saving a whole graph takes longer than a rebuild, and only a later process gains by it. */
const ROUNDS_BETWEEN_SAVES = 50;

/** Does a round once, or under `--watch` after every change until a signal comes. */
export function runRounds(session: Session, options: CheckOptions, round: Round): Promise<number> {
  return options.watch ? watch(session, round) : runRound(session, round, 0, true);
}

async function watch(session: Session, round: Round): Promise<number> {
  session.workspace.sql.staysWarm = true;
  const stop = stopOnSignal();
  const watcher = new Watcher(session.workspace, stop);
  try {
    let count = 0;
    do {
      const saves = count++ % ROUNDS_BETWEEN_SAVES === 0;
      await runRound(session, round, now(), saves).catch(reportFailure);
      if (session.statistics) session.statistics = new Statistics();
      if (!stop.aborted) printStatus("Watching", "for changes; Ctrl-C stops");
    } while (await watcher.nextChange());
  } finally {
    await watcher.close();
  }
  await session.save();
  return exitStatusOf({ status: null, signal: stop.reason });
}

/**
 * The first signal lets the round finish and shuts down in order. A second signal exits at once.
 */
function stopOnSignal(): AbortSignal {
  const stop = new AbortController();
  for (const signal of STOP_SIGNALS) {
    process.on(signal, () => {
      if (stop.signal.aborted) process.exit(exitStatusOf({ status: null, signal }));
      stop.abort(signal);
    });
  }
  return stop.signal;
}

async function runRound(
  session: Session,
  round: Round,
  start: number,
  saves: boolean,
): Promise<number> {
  try {
    return await round(() => showDuration(now() - start));
  } finally {
    if (saves) await session.save();
    clearProgress();
    if (session.statistics) printStatistics(session.statistics, now() - start);
  }
}

/** Milliseconds since the process began. The first use of `performance` would load a module. */
function now(): number {
  return process.uptime() * 1000;
}
