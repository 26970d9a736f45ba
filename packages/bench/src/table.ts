import type { Figure, Spread } from "./figure.ts";

export const TABLE_HEADER: string = [
  "| Benchmark | NexaCore | Peer | Ratio | Target |",
  "|---|---:|---:|---:|---|",
].join("\n");

/** A row of Markdown. */
export function tableRow({ name, unit, peerName, ours, peer, ratio, target }: Figure): string {
  const cells = [
    name,
    withSpread(ours, ` ${unit}`),
    `${peerName}: ${withSpread(peer, ` ${unit}`)}`,
    withSpread(ratio, "x"),
    verdict(ratio.median, target),
  ];
  return `| ${cells.join(" | ")} |`;
}

function verdict(ratio: number, target: Figure["target"]): string {
  if (!target) return "";
  if ("atMost" in target) return `at most ${target.atMost}x: ${outcome(ratio <= target.atMost)}`;
  return `at least ${target.atLeast}x: ${outcome(ratio >= target.atLeast)}`;
}

function outcome(isMet: boolean): string {
  return isMet ? "met" : "**missed**";
}

function withSpread({ median, least, most }: Spread, unit: string): string {
  const show = (value: number): string =>
    value.toLocaleString("en", { maximumFractionDigits: value >= 100 ? 0 : value >= 10 ? 1 : 2 });
  return `${show(median)}${unit}${least === most ? "" : ` (${show(least)} to ${show(most)})`}`;
}
