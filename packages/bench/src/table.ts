import type { Comparison } from "./benchmark.ts";

export const TABLE_HEADER: string = [
  "| Benchmark | NexaCore | Peer | Ratio | Target |",
  "|---|---:|---:|---:|---|",
].join("\n");

/** A row of Markdown. The ratio is the median of the rounds' own ratios. */
export function tableRow({ name, unit, peerName, ours, peer, target }: Comparison): string {
  const ratios = ours.map((sample, round) => sample / (peer[round] ?? Number.NaN));
  const cells = [
    name,
    withSpread(ours, ` ${unit}`),
    `${peerName}: ${withSpread(peer, ` ${unit}`)}`,
    withSpread(ratios, "x"),
    verdict(median(ratios), target),
  ];
  return `| ${cells.join(" | ")} |`;
}

export function median(samples: readonly number[]): number {
  const sorted = samples.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (
    ((sorted[Math.floor(middle)] ?? Number.NaN) + (sorted[Math.ceil(middle)] ?? Number.NaN)) / 2
  );
}

function verdict(ratio: number, target: Comparison["target"]): string {
  if (!target) return "";
  if ("atMost" in target) return `at most ${target.atMost}x: ${outcome(ratio <= target.atMost)}`;
  return `at least ${target.atLeast}x: ${outcome(ratio >= target.atLeast)}`;
}

function outcome(isMet: boolean): string {
  return isMet ? "met" : "missed";
}

function withSpread(samples: readonly number[], unit: string): string {
  const show = (value: number): string =>
    value.toLocaleString("en", { maximumFractionDigits: value >= 100 ? 0 : value >= 10 ? 1 : 2 });
  const [least, most] = [Math.min(...samples), Math.max(...samples)];
  return `${show(median(samples))}${unit} (${show(least)} to ${show(most)})`;
}
