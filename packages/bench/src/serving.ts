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
export const LOAD_SECONDS = 4;

/** How Debian's Go libraries are built against. */
const GO_SETTINGS = { GO111MODULE: "off", GOPATH: "/usr/share/gocode" };
const START_ATTEMPTS = 200;
const MILLISECONDS_PER_TICK = 10;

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

/** How many requests `wrk` completes in `LOAD_SECONDS`. Throws if any of them fails. */
export function countRequests(url: string): number {
  const report = runLoad(["wrk", "-t1", `-c${CONNECTIONS}`, `-d${LOAD_SECONDS}s`, url]);
  if (/Non-2xx|Socket errors/.test(report)) throw new Error(`requests failed:\n${report}`);
  return Number(/(\d+) requests in/.exec(report)?.[1]);
}

/** Compares the rate, the cost and the size, given samples that count requests or messages. */
export function compareLoads(
  name: string,
  peerName: string,
  samples: Record<"ours" | "peer", readonly Served<number>[]>,
  atLeast: number,
): Comparison[] {
  const compare = (
    suffix: string,
    unit: string,
    figure: (sample: Served<number>) => number,
  ): Comparison => ({
    name: `${name}${suffix}`,
    unit,
    peerName,
    ours: samples.ours.map(figure),
    peer: samples.peer.map(figure),
  });
  return [
    { ...compare("", "a second", (each) => each.result / LOAD_SECONDS), target: { atLeast } },
    compare(", CPU time of each", "µs", (each) => (each.cpuMilliseconds * 1000) / each.result),
    { ...compare(", peak memory", "MB", (each) => each.megabytes), target: { atMost: 1 } },
  ];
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
