import type { Comparison } from "./benchmark.ts";

export interface Spread {
  readonly median: number;
  readonly least: number;
  readonly most: number;
}

/** What is kept of a comparison. */
export interface Figure extends Omit<Comparison, "ours" | "peer"> {
  readonly ours: Spread;
  readonly peer: Spread;
  readonly ratio: Spread;
}

export function figureOf(comparison: Comparison): Figure {
  const { ours, peer, ...labels } = comparison;
  return { ...labels, ours: spreadOf(ours), peer: spreadOf(peer), ratio: ratioOf(comparison) };
}

/** Of the rounds' own ratios. */
export function ratioOf({ ours, peer }: Comparison): Spread {
  return spreadOf(ours.map((sample, round) => sample / (peer[round] ?? Number.NaN)));
}

export function median(samples: readonly number[]): number {
  const sorted = samples.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (
    ((sorted[Math.floor(middle)] ?? Number.NaN) + (sorted[Math.ceil(middle)] ?? Number.NaN)) / 2
  );
}

function spreadOf(samples: readonly number[]): Spread {
  const round = (value: number): number => Number(value.toPrecision(4));
  return {
    median: round(median(samples)),
    least: round(Math.min(...samples)),
    most: round(Math.max(...samples)),
  };
}
