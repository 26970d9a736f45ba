// For the benchmarks of servers. The server gets the first core, and the load the last.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { type AddressInfo, connect, createServer } from "node:net";
import { availableParallelism } from "node:os";
import { basename, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { INSTALLATION_FOLDER } from "@nexacore/driver";
import type { Comparison } from "./benchmark.ts";
import { type Command, measure, NEXACORE } from "./measure.ts";

export const BENCH_FOLDER: string = join(INSTALLATION_FOLDER, "packages", "bench");
export const CONNECTIONS = 64;
export const LOAD_SECONDS = 2;

/** How Debian's Go libraries are built against. */
const GO_SETTINGS = { GO111MODULE: "off", GOPATH: "/usr/share/gocode" };
const START_ATTEMPTS = 200;
const MILLISECONDS_PER_TICK = 10;
const MILLISECONDS_PER_UNIT: Readonly<Record<string, number>> = { us: 0.001, ms: 1, s: 1000 };

export interface Load {
  /** Of the requests or messages that were answered. */
  readonly count: number;
  readonly p99Milliseconds?: number;
}

export interface Served<Result> {
  readonly result: Result;
  /** The server's peak resident memory. */
  readonly megabytes: number;
  /** The server's own processor time, which other work on the machine affects less than a rate. */
  readonly cpuMilliseconds: number;
}

/** Builds a `.nx` or `.go` file of this package into `folder`, optimised, and gives the binary. */
export function buildServer(source: string, folder: string): string {
  const [path, binary] = [join(BENCH_FOLDER, source), join(folder, `${basename(source)}.bin`)];
  if (source.endsWith(".go")) measure(["go", "build", "-o", binary, path], folder, GO_SETTINGS);
  else measure([NEXACORE, "build", "--release", path, "-o", binary], folder);
  return binary;
}

/** Starts a server on the port in `PORT`, runs `load` against it, and stops it. */
export async function serve<Result>(
  server: Command,
  load: (port: number) => Result | Promise<Result>,
  env: NodeJS.ProcessEnv = {},
): Promise<Served<Result>> {
  const port = await freePort();
  const child = spawn("taskset", ["--cpu-list", "0", ...server], {
    env: { ...process.env, LOG_LEVEL: "warn", PORT: String(port), ...env },
    stdio: ["ignore", "ignore", "inherit"],
  });
  const ended = once(child, "exit");
  try {
    await waitForPort(port);
    const before = cpuMilliseconds(child.pid);
    const result = await load(port);
    const peak = /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, "utf8"));
    const megabytes = Number(peak?.[1]) / 1024;
    return { result, megabytes, cpuMilliseconds: cpuMilliseconds(child.pid) - before };
  } finally {
    child.kill("SIGKILL");
    await ended;
  }
}

/** Runs a load generator, and gives what it printed. */
export function runLoad(command: Command): string {
  const core = String(availableParallelism() - 1);
  return measure(["taskset", "--cpu-list", core, ...command], "/").stdout;
}

/** Loads a URL for `LOAD_SECONDS`. Throws if any request fails. */
export function runWrk(url: string, connections: number = CONNECTIONS): Load {
  const settings = ["-t1", `-c${connections}`, `-d${LOAD_SECONDS}s`, "--timeout=30s", "--latency"];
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

function cpuMilliseconds(pid: number | undefined): number {
  const stat = readFileSync(`/proc/${pid}/stat`, "utf8");
  const [user, system] = stat
    .slice(stat.lastIndexOf(")") + 2)
    .split(" ")
    .slice(11, 13);
  return (Number(user) + Number(system)) * MILLISECONDS_PER_TICK;
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

async function waitForPort(port: number): Promise<void> {
  for (let attempt = 0; attempt < START_ATTEMPTS; attempt++) {
    const socket = connect(port, "127.0.0.1");
    const isOpen = await once(socket, "connect").then(Boolean, () => false);
    socket.destroy();
    if (isOpen) return;
    await sleep(50);
  }
  throw new Error(`the server did not open port ${port}`);
}
