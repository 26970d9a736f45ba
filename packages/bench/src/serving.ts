// Builds the servers of the benchmarks, and runs them on the first core.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { connect } from "node:net";
import { basename, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { freePort } from "@nexacore/testkit/ports";
import { DEBIAN_GO_LIBRARIES } from "./go-toolchain.ts";
import { BENCH_FOLDER, type Command, measure, NEXACORE } from "./measure.ts";
import { cpuMilliseconds, residentMegabytes } from "./system.ts";

const START_ATTEMPTS = 200;

export interface Session<Result> {
  readonly env?: NodeJS.ProcessEnv;
  /** Not measured. It lets a pool connect and a JIT compile, which a server does once in its life. */
  warmUp?(port: number): unknown;
  load(port: number): Result | Promise<Result>;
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
  if (source.endsWith(".go"))
    measure(["go", "build", "-o", binary, path], folder, DEBIAN_GO_LIBRARIES);
  else measure([NEXACORE, "build", "--release", path, "-o", binary], folder);
  return binary;
}

/** Starts a server on the port in `PORT`, runs `load` against it, and stops it. */
export async function serve<Result>(
  server: Command,
  { env, warmUp, load }: Session<Result>,
): Promise<Served<Result>> {
  const port = await freePort();
  const child = spawn("taskset", ["--cpu-list", "0", ...server], {
    env: { ...process.env, LOG_LEVEL: "warn", PORT: String(port), ...env },
    stdio: ["ignore", "ignore", "inherit"],
  });
  const ended = once(child, "exit");
  try {
    await waitForPort(port);
    await warmUp?.(port);
    const before = cpuMilliseconds(child.pid);
    const result = await load(port);
    const megabytes = residentMegabytes(child.pid, "peak");
    return { result, megabytes, cpuMilliseconds: cpuMilliseconds(child.pid) - before };
  } finally {
    child.kill("SIGKILL");
    await ended;
  }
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
