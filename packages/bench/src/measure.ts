import { type StdioOptions, spawnSync } from "node:child_process";
import { closeSync, openSync } from "node:fs";
import { join } from "node:path";
import { INSTALLATION_FOLDER } from "@nexacore/system";

export type Command = readonly [program: string, ...words: string[]];

export interface Measurement {
  readonly milliseconds: number;
  readonly stdout: string;
  readonly stderr: string;
}

/** The bundled compiler, as an installed copy starts it. */
export const NEXACORE: string = join(INSTALLATION_FOLDER, "dist", "nexacore.cjs");

/** TypeScript's native compiler. */
export const TSC: string = join(INSTALLATION_FOLDER, "node_modules", ".bin", "tsc");

export const BENCH_FOLDER: string = join(INSTALLATION_FOLDER, "packages", "bench");

/** Times a command from its start to its end, and throws if it fails. */
export function measure(
  [program, ...words]: Command,
  cwd: string,
  env: NodeJS.ProcessEnv = {},
  inputFile = "/dev/null",
): Measurement {
  const input = openSync(inputFile, "r");
  const stdio: StdioOptions = [input, "pipe", "pipe"];
  const options = { cwd, env: { ...process.env, ...env }, stdio, maxBuffer: 2 ** 28 };
  const start = performance.now();
  const { status, error, stdout, stderr } = spawnSync(program, words, options);
  const milliseconds = performance.now() - start;
  closeSync(input);
  if (status !== 0) throw new Error(`${program} failed: ${error?.message ?? `${stdout}${stderr}`}`);
  return { milliseconds, stdout: stdout.toString(), stderr: stderr.toString() };
}

/** Also gives the peak resident memory of the command's largest process. */
export function measureWithMemory(
  command: Command,
  cwd: string,
): Measurement & { readonly megabytes: number } {
  const measurement = measure(["/usr/bin/time", "--format=%M", ...command], cwd);
  const kilobytes = Number(measurement.stderr.trimEnd().split("\n").at(-1));
  return { ...measurement, megabytes: kilobytes / 1024 };
}

/** Throws unless two binaries print the same, and print something. */
export function requireSameOutput(ours: string, peer: string): void {
  const [actual, expected] = [ours, peer].map((binary) => measure([binary], "/").stdout);
  if (actual !== expected || !expected) {
    throw new Error(`${ours} printed ${actual?.trim()}, but ${peer} printed ${expected?.trim()}`);
  }
}
