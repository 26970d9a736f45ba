// Backtracking over versions. If `orders 1.1` needs `money 2` and the root needs `money 1`, any
// solution must do without one of the releases that lead to those entries: here `orders 1.1`. The
// search rules out each such release in turn and resolves again, with the fewest changes first.

import { listNames } from "@nexacore/semantics";
import { ToolError } from "@nexacore/system";
import type { Pin } from "../lock/lockfile.ts";
import { type Attempt, attemptVersions, type Conflict, pinOf } from "./attempt.ts";
import type { Demand } from "./chains.ts";
import type { LoadedPackages } from "./dependencies.ts";
import type { Pins } from "./pins.ts";
import type { ResolveContext } from "./resolve.ts";

/** Choosing versions is NP-complete, so a search must be able to give up. */
const ATTEMPT_LIMIT = 500;

/** When nothing settles a conflict, the one reported is that of the versions first chosen. */
export async function chooseVersions(
  context: ResolveContext,
  start: Pins,
): Promise<LoadedPackages> {
  const { policy } = context;
  const first = await attemptVersions(context, start);
  const hasOnlyConflicts = first.conflicts.length === first.problems.length;
  const mayChoose = policy.lockfile !== "require" && policy.network !== "never";
  if (first.problems.length === 0 || !hasOnlyConflicts || !mayChoose) return first;

  const frontier = new Frontier();
  frontier.add(await nextAttempts(first, start));
  for (let count = 0; count < ATTEMPT_LIMIT; count++) {
    const pins = frontier.takeBest();
    if (!pins) break;
    const attempt = await attemptVersions(context, pins);
    if (attempt.problems.length === 0) {
      announceSkipped(context, pins, first);
      return attempt;
    }
    // Stop at a failed fetch, or a passing network error would decide which versions are chosen.
    const unfetched = attempt.problems.filter(({ code }) => code === "E0953");
    if (unfetched.length > 0) return { ...first, problems: [...first.problems, ...unfetched] };
    frontier.add(await nextAttempts(attempt, pins));
  }
  return withNote(first, frontier);
}

/** The attempts that are still to be made. */
class Frontier {
  /** The packages of which some release has been ruled out. */
  readonly names = new Set<string>();
  private readonly waiting: { readonly pins: Pins; readonly unlocks: number }[] = [];
  private readonly seen = new Set<string>();

  get isEmpty(): boolean {
    return this.waiting.length === 0;
  }

  add(attempts: readonly Pins[]): void {
    for (const pins of attempts) {
      const { ruledOut } = pins;
      const key = JSON.stringify(ruledOut.map(({ name, commit }) => `${name} ${commit}`).sort());
      if (this.seen.has(key)) continue;
      this.seen.add(key);
      for (const { name } of ruledOut) this.names.add(name);
      this.waiting.push({ pins, unlocks: ruledOut.filter((pin) => pins.isLocked(pin)).length });
    }
  }

  /** The one that gives up the fewest locked commits, and then the fewest releases. */
  takeBest(): Pins | undefined {
    this.waiting.sort(
      (a, b) => a.unlocks - b.unlocks || a.pins.ruledOut.length - b.pins.ruledOut.length,
    );
    return this.waiting.shift()?.pins;
  }
}

/** Every conflict must be settled, so it is enough to branch on the one with the fewest causes. */
async function nextAttempts({ conflicts }: Attempt, pins: Pins): Promise<Pins[]> {
  let fewest: Pin[] | null = null;
  for (const conflict of conflicts) {
    const causes = await pinsBehind(conflict, pins);
    if (!fewest || causes.length < fewest.length) fewest = causes;
  }
  return (fewest ?? lastReplacement(pins)).map((pin) => pins.without(pin));
}

/** An old release may be broken in some other way, and the one before it sound. */
function lastReplacement(pins: Pins): Pin[] {
  const last = pins.ruledOut.at(-1);
  const replacement = last && pins.currentOf(last.name);
  return replacement ? [replacement] : [];
}

/**
 * The pins whose manifests lead to a conflict. The furthest from the root come first, since the
 * user cares least about their versions.
 */
async function pinsBehind({ demands, found }: Conflict, pins: Pins): Promise<Pin[]> {
  const pin = found && pinOf(found);
  const clashing = pin ? await minimalConflict(demands, pin, pins) : demands;
  const places = clashing.flatMap(({ chain }) => chain.toReversed());
  // A package in a subfolder changes only with its repository.
  const checkouts = [pin ? undefined : found?.checkout, ...places.map(({ checkout }) => checkout)];
  return [...new Set(checkouts.flatMap((checkout) => checkout?.pin ?? []))];
}

/** Drops each entry without which the others still clash. Those nearest the root stay longest. */
async function minimalConflict(
  demands: readonly Demand[],
  pin: Pin,
  pins: Pins,
): Promise<readonly Demand[]> {
  let clashing = demands;
  for (const demand of demands.toSorted((a, b) => b.chain.length - a.chain.length)) {
    const others = clashing.filter((each) => each !== demand);
    if (others.length > 0 && (await isUnmeetable(others, pin, pins))) clashing = others;
  }
  return clashing;
}

async function isUnmeetable(demands: readonly Demand[], pin: Pin, pins: Pins): Promise<boolean> {
  const entries = demands.map(({ entry }) => entry);
  try {
    return (await pins.findFor(pin, entries)) === null;
  } catch (error) {
    if (!(error instanceof ToolError)) throw error;
    // A release that cannot be read proves nothing about the others.
    return false;
  }
}

function announceSkipped({ policy }: ResolveContext, pins: Pins, { conflicts }: Attempt): void {
  const skipped = pins.ruledOut.filter((pin) => !pins.isLocked(pin));
  const contested = new Set(conflicts.flatMap(({ demands }) => demands[0]?.entry.name ?? []));
  const reason = `to settle a conflict over ${[...contested].join(", ")}`;
  for (const name of new Set(skipped.map((pin) => pin.name))) {
    const [newest, ...older] = skipped.filter((pin) => pin.name === name);
    const more = older.length > 0 ? ` and ${older.length} before it` : "";
    policy.announce("Skipped", `${name} ${newest?.version}${more}, ${reason}`);
  }
}

function withNote(first: Attempt, frontier: Frontier): LoadedPackages {
  const [problem, ...others] = first.problems;
  if (!problem || frontier.names.size === 0) return first;
  const names = listNames([...frontier.names]);
  const note = frontier.isEmpty
    ? `no other allowed release of ${names} helps`
    : `gave up after ${ATTEMPT_LIMIT} combinations of releases of ${names}; a narrower \`version\` leaves fewer to try`;
  return { ...first, problems: [{ ...problem, notes: [...problem.notes, note] }, ...others] };
}
