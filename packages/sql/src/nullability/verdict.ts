import type { Nullability } from "../description.ts";

/**
 * One way for a value to be NULL, compared by identity. All the columns of an outer join's optional
 * side share one cause, so a filter on any of them may rule it out for the others too.
 */
export interface Cause {
  /** Worded to follow "because" in a message. */
  readonly reason: string;
  /** False if it may be arranged never to coincide with another, like the sides of a full join. */
  readonly isIndependent: boolean;
  /** Other causes that a filter on this one may rule out as well. */
  readonly implies: readonly Cause[];
  /** This cause applies only while all of these do, as for the arguments of `coalesce`. */
  readonly requires?: readonly Cause[];
  /** Set when the cause is that a parameter is NULL. */
  readonly parameter?: number;
}

/** What is known of one value. */
export interface Verdict {
  readonly causes: readonly Cause[];
  /** Nothing but `causes` can make it NULL. */
  readonly isComplete: boolean;
  /** Other causes that a test of this value could reveal, as `count(o.id)` reveals a missing `o`. */
  readonly reveals: readonly Cause[];
}

export const NEVER_NULL: Verdict = { causes: [], isComplete: true, reveals: [] };
export const UNKNOWN: Verdict = { causes: [], isComplete: false, reveals: [] };

export function independentCause(reason: string, implies: readonly Cause[] = []): Cause {
  return { reason, isIndependent: true, implies };
}

export function dependentCause(reason: string, implies: readonly Cause[] = []): Cause {
  return { reason, isIndependent: false, implies };
}

export function nullBy(cause: Cause): Verdict {
  return { ...NEVER_NULL, causes: [cause] };
}

export function isNeverNull(verdict: Verdict): boolean {
  return verdict.isComplete && verdict.causes.length === 0;
}

/** For a value that is NULL when any of these is. */
export function anyOf(verdicts: readonly Verdict[]): Verdict {
  return {
    causes: [...new Set(verdicts.flatMap((each) => each.causes))],
    isComplete: verdicts.every((each) => each.isComplete),
    reveals: [...new Set(verdicts.flatMap((each) => each.reveals))],
  };
}

/** For a value that is NULL only when all of these are at once. */
export function allOf(verdicts: readonly Verdict[]): Verdict {
  if (verdicts.some(isNeverNull)) return NEVER_NULL;
  const independent = verdicts.map((each) => each.causes.filter((cause) => cause.isIndependent));
  if (independent.some((causes) => causes.length === 0)) return UNKNOWN;
  const joint = independentCause(`each choice can be NULL, and ${independent.at(-1)?.[0]?.reason}`);
  return { ...UNKNOWN, causes: [{ ...joint, requires: independent.flat() }] };
}

/** The same value, where a condition may have ruled out some causes. */
export function without(verdict: Verdict, filteredCauses: readonly Cause[]): Verdict {
  const excluded = withImplied(filteredCauses);
  const stands = (cause: Cause): boolean =>
    !excluded.has(cause) && (cause.requires ?? []).every(stands);
  const causes = verdict.causes.filter(stands);
  return causes.length === verdict.causes.length
    ? verdict
    : { ...verdict, causes, isComplete: false };
}

/** Weakens a verdict for a value whose NULLs may have been filtered out. */
export function neverNullOrUnknown(verdict: Verdict): Verdict {
  return { causes: [], isComplete: isNeverNull(verdict), reveals: causesBehind(verdict) };
}

export function causesBehind(verdict: Verdict): Cause[] {
  return [...verdict.causes, ...verdict.reveals];
}

export function toNullability(verdict: Verdict): Nullability {
  const standing = verdict.causes.find((cause) => cause.parameter === undefined);
  if (standing) return { kind: "possible", reason: standing.reason };
  const numbers = verdict.causes.flatMap((cause) => cause.parameter ?? []);
  if (numbers.length > 0) return { kind: "withParameters", numbers };
  return { kind: verdict.isComplete ? "never" : "unknown" };
}

function withImplied(causes: readonly Cause[]): Set<Cause> {
  const all = new Set(causes);
  for (const cause of all) for (const implied of cause.implies) all.add(implied);
  return all;
}
