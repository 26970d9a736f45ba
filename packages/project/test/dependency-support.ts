import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createFolder, Library, manifest } from "@nexacore/testkit";
import { Workspace } from "@nexacore/workspace";
import { afterEach, beforeEach, expect, vi } from "vitest";
import { locateProject } from "../src/locate.ts";

export const USUAL = { network: "online", lockfile: "write", announce() {} };

export const emptyCache = () => vi.stubEnv("NEXACORE_CACHE_DIR", createFolder());

/** Each test starts with a cache of its own. */
export function isolateCache() {
  beforeEach(() => void emptyCache());
  afterEach(() => void vi.unstubAllEnvs());
}

export const app = (...entries) =>
  createFolder({ "nexa.toml": manifest("app", ...entries), "src/lib.nx": "" });
export const open = (folder, policy = {}) =>
  Workspace.open(locateProject(folder), { ...USUAL, ...policy });
export const lockOf = (folder) => readFileSync(join(folder, "nexa.lock"), "utf8");
export const show = (reports) =>
  reports
    .map(({ code, message, notes }) => [`${code} ${message}`, ...notes].join("\n"))
    .join("\n\n");
export const problems = async (folder, policy = {}) =>
  show((await open(folder, policy)).project.problems);

export async function versions(folder, policy = {}) {
  const { project } = await open(folder, policy);
  expect(show(project.problems)).toBe("");
  const fetched = [...project.packages.values()].filter(({ checkout }) => checkout);
  return Object.fromEntries(fetched.map(({ name, manifest }) => [name, manifest.version]));
}

export function released(name, ...releases) {
  const library = new Library(name);
  library.commits = releases.map((version) => library.release(version));
  return library;
}
