import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { ROOT } from "./layout.mjs";

/** Runs a command in the checkout, on this terminal, and gives its exit status. */
export function run([program, ...words], options = {}) {
  return spawnSync(program, words, { cwd: ROOT, stdio: "inherit", ...options }).status ?? 1;
}

export function runOrExit(command, options) {
  const status = run(command, options);
  if (status !== 0) process.exit(status);
}

export function succeedsQuietly(command) {
  return run(command, { stdio: "ignore" }) === 0;
}

export function isInstalled(program) {
  return (process.env.PATH ?? "").split(delimiter).some((path) => existsSync(join(path, program)));
}

/** A development tool from `node_modules`. */
export function tool(name) {
  return join(ROOT, "node_modules", ".bin", name);
}

export function buildCompiler() {
  runOrExit([process.execPath, join(ROOT, "scripts", "build.mjs")]);
}
