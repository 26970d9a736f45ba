import { accessSync, constants, statSync } from "node:fs";
import { delimiter, resolve } from "node:path";
import { ToolError } from "../errors.ts";
import { ignoringRefusal } from "../files/disk.ts";

/** A program, by its absolute path, and the arguments that always follow it. */
export type CommandLine = readonly [program: string, ...leadingArguments: string[]];

/** Looks a program up as a shell would. */
export function findProgram(name: string): string | null {
  const folders = name.includes("/") ? [""] : (process.env.PATH ?? "").split(delimiter);
  return folders.map((folder) => resolve(folder, name)).find(isExecutable) ?? null;
}

export function requireProgram(name: string, aptPackage: string, purpose: string): string {
  const path = findProgram(name);
  if (path) return path;
  throw new ToolError("E0920", `${purpose} needs \`${name}\`, which is not installed`, [
    installAdvice([aptPackage]),
  ]);
}

export function installAdvice(aptPackages: readonly string[]): string {
  return `on Debian or Ubuntu, run: sudo apt-get install ${aptPackages.join(" ")}`;
}

function isExecutable(path: string): boolean {
  const isUsable = ignoringRefusal(() => {
    if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return false;
    accessSync(path, constants.X_OK);
    return true;
  });
  return isUsable ?? false;
}
