import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join, resolve } from "node:path";
import rootPackage from "../../../package.json" with { type: "json" };

/** The bundler puts a hash of the bundle here. */
declare const NEXACORE_BUILD: string | undefined;

export const VERSION: string = rootPackage.version;

/** Such as `0.6`. The releases of one series can read each other's data. */
export const PGLITE_SERIES: string = rootPackage.dependencies["@electric-sql/pglite"].replace(
  /^\D*(\d+\.\d+).*/,
  "$1",
);

/** Unbundled code has no identity, so it trusts only what this very process has cached. */
export const COMPILER_BUILD: string =
  typeof NEXACORE_BUILD === "string" ? NEXACORE_BUILD : `${process.pid}-${Date.now()}`;

/** The folder of the `nexacore` npm package, be it a checkout or an installed copy. */
export const INSTALLATION_FOLDER: string = findInstallation(import.meta.dirname);
export const LIBRARY_FOLDER: string = join(INSTALLATION_FOLDER, "stdlib");
export const RUNTIME_FOLDER: string = join(INSTALLATION_FOLDER, "runtime-c");

/**
 * Whether a path from `LIBRARY_FOLDER` or `RUNTIME_FOLDER` is a test, which only a checkout has.
 */
export function isOwnTest(file: string): boolean {
  return file.startsWith("test/");
}

/** Holds what all of a user's projects share. */
export function userCacheFolder(): string {
  const { NEXACORE_CACHE_DIR, XDG_CACHE_HOME } = process.env;
  if (NEXACORE_CACHE_DIR) return resolve(NEXACORE_CACHE_DIR);
  return resolve(XDG_CACHE_HOME || join(homedir(), ".cache"), "nexacore");
}

function findInstallation(folder: string): string {
  if (existsSync(join(folder, "runtime-c"))) return folder;
  if (dirname(folder) === folder) throw new Error("this installation has no runtime-c folder");
  return findInstallation(dirname(folder));
}
