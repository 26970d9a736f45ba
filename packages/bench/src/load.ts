// Loads a server from the last core, and compares how two of them took it.

import { availableParallelism } from "node:os";
import type { Comparison } from "./benchmark.ts";
import { type Command, measure } from "./measure.ts";
import type { Served } from "./serving.ts";

export const CONNECTIONS = 64;
export const LOAD_SECONDS = 2;
export const WARM_UP_SECONDS = 1;

const MILLISECONDS_PER_UNIT: Readonly<Record<string, number>> = { us: 0.001, ms: 1, s: 1000 };

export interface Load {
  /** Of the requests or messages that were answered. */
  readonly count: number;
  readonly p99Milliseconds?: number;
}

/** Runs a load generator, and gives what it printed. */
export function runLoad(command: Command): string {
  const core = String(availableParallelism() - 1);
  return measure(["taskset", "--cpu-list", core, ...command], "/").stdout;
}

/** Throws if any request fails. */
export function runWrk(url: string, seconds: number, connections: number = CONNECTIONS): Load {
  const settings = ["-t1", `-c${connections}`, `-d${seconds}s`, "--timeout=30s", "--latency"];
  const report = runLoad(["wrk", ...settings, url]);
  const count = /(\d+) requests in/.exec(report)?.[1];
  const [, p99, unit = ""] = /99%\s+([\d.]+)(\w+)/.exec(report) ?? [];
  const scale = MILLISECONDS_PER_UNIT[unit];
  if (!count || !scale || /Non-2xx|Socket errors/.test(report)) {
    throw new Error(`requests failed:\n${report}`);
  }
  return { count: Number(count), p99Milliseconds: Number(p99) * scale };
}

/** Compares the rate, the latency, the cost and, if there is a goal for it, the size. */
export function compareLoads(
  name: string,
  peerName: string,
  samples: Record<"ours" | "peer", readonly Served<Load>[]>,
  goals: { readonly rate: number; readonly memory?: number },
): Comparison[] {
  const compare = (
    suffix: string,
    unit: string,
    figure: (sample: Served<Load>) => number | undefined,
  ): Comparison => ({
    name: `${name}${suffix}`,
    unit,
    peerName,
    ours: samples.ours.flatMap((sample) => figure(sample) ?? []),
    peer: samples.peer.flatMap((sample) => figure(sample) ?? []),
  });
  const rate = compare("", "a second", ({ result }) => result.count / LOAD_SECONDS);
  const memory = compare(", peak memory", "MB", ({ megabytes }) => megabytes);
  return [
    { ...rate, target: { atLeast: goals.rate } },
    compare(", p99 latency", "ms", ({ result }) => result.p99Milliseconds),
    compare(
      ", CPU time of each",
      "µs",
      (each) => (each.cpuMilliseconds * 1000) / each.result.count,
    ),
    ...(goals.memory === undefined ? [] : [{ ...memory, target: { atMost: goals.memory } }]),
  ].filter(({ ours }) => ours.length > 0);
}
