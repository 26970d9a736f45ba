// For any test that builds or runs programs, through the real `nexacore` command.

import { join } from "node:path";
import { execute, type Finished, type ProcessOptions, type Started, start } from "./processes.ts";
import { createFolder, createPackage, type Files, REPOSITORY } from "./projects.ts";

/** Bundles the compiler first, if its source has changed. */
export const NEXACORE = join(REPOSITORY, "scripts", "nexacore");

export function nexacore(words: string[], options: ProcessOptions = {}): Promise<Finished> {
  return execute(NEXACORE, words, startingQuickly(options));
}

export function startNexacore(words: string[], options: ProcessOptions = {}): Started {
  return start(NEXACORE, words, startingQuickly(options));
}

/** Where this variable is set, Node parses every certificate before it runs a line. */
function startingQuickly(options: ProcessOptions): ProcessOptions {
  return { ...options, env: { NODE_EXTRA_CA_CERTS: undefined, ...options.env } };
}

/** Builds a package's folder or a `.nx` file, and gives the binary. Throws if it does not build. */
export async function buildPath(path: string, flags: string[] = []): Promise<string> {
  const binary = join(createFolder(), "program");
  const { status, stderr } = await nexacore(["build", path, "-o", binary, ...flags]);
  if (status !== 0) throw new Error(`${path} does not build:\n${stderr}`);
  return binary;
}

/** Builds the text of `src/main.nx`, or the files of a package. */
export function buildProgram(source: string | Files, flags: string[] = []): Promise<string> {
  const files = typeof source === "string" ? { "src/main.nx": source } : source;
  return buildPath(createPackage(files), flags);
}

export async function runProgram(source: string | Files, options: ProcessOptions = {}) {
  return execute(await buildProgram(source), [], options);
}
