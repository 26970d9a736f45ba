/** A folder that runs on any Linux of its architecture: `<name>`, a launcher, and `lib/`. */

import { chmodSync, copyFileSync, existsSync, mkdirSync, mkdtempSync, renameSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { cString } from "@nexacore/codegen";
import {
  canonicalPath,
  entriesOf,
  finishAll,
  RUNTIME_FOLDER,
  removeTree,
  requireProgram,
  statIfPresent,
  ToolError,
  UsageError,
} from "@nexacore/system";
import { findToolchain } from "../toolchain/compilers.ts";
import { HARDENING, RELOCATIONS_READ_ONLY } from "../toolchain/profiles.ts";
import { runTool } from "../toolchain/tool-runner.ts";

const LIBRARIES = "lib";
const LOADER = "ld.so";

/** glibc loads these by itself: to end a thread, and before 2.34 to look up names. */
const DLOPENED_BY_GLIBC = [
  "libgcc_s.so.1",
  "libnss_files.so.2",
  "libnss_dns.so.2",
  "libresolv.so.2",
];

const LAUNCHER_FLAGS = ["-O2", "-static-pie", "-fPIE", "-s", "-Wl,--gc-sections"];

export function bundleFolderOf(binary: string): string {
  return `${binary}.bundle`;
}

/** Replaces an earlier bundle, and nothing else. Gives the folder's path. */
export async function writeBundle(binary: string, destination: string): Promise<string> {
  const folder = canonicalPath(destination);
  const name = basename(binary);
  if (name === LIBRARIES || name === LOADER) {
    throw new UsageError(`a program called \`${name}\` cannot be bundled: a bundle has its own`);
  }
  if (!isReplaceable(folder, name)) {
    throw new UsageError(`\`${destination}\` is not a bundle of ${name}, so it is left alone`, [
      "name a new or an empty folder",
    ]);
  }
  mkdirSync(folder, { recursive: true });
  // Inside the folder, which may be a mount, so that the parts can be renamed into place.
  const draft = mkdtempSync(join(folder, ".draft"));
  try {
    await finishAll([
      buildLauncher(join(draft, name)),
      copyProgramAndLibraries(binary, join(draft, LIBRARIES)),
    ]);
    if (existsSync(join(folder, LIBRARIES))) renameSync(join(folder, LIBRARIES), `${draft}/.old`);
    for (const part of [LIBRARIES, name]) renameSync(join(draft, part), join(folder, part));
  } finally {
    removeTree(draft);
  }
  return folder;
}

/** Files that the user has put beside the two parts, such as `.env`, stay. */
function isReplaceable(folder: string, name: string): boolean {
  if (statIfPresent(folder)?.isDirectory() === false) return false;
  const isBundle = [LOADER, name].every((file) => existsSync(join(folder, LIBRARIES, file)));
  return isBundle || !entriesOf(folder).some((entry) => [LIBRARIES, name].includes(entry.name));
}

async function buildLauncher(path: string): Promise<void> {
  const name = `-DNX_PROGRAM=${cString(basename(path)).literal}`;
  const words = [...LAUNCHER_FLAGS, ...HARDENING, RELOCATIONS_READ_ONLY, name, "launcher.c"];
  const { command } = findToolchain().system;
  await runTool("link the bundle's launcher", command, [...words, "-o", path], RUNTIME_FOLDER);
}

async function copyProgramAndLibraries(binary: string, folder: string): Promise<void> {
  const files = await librariesOf(binary);
  const libc = files.get("libc.so.6");
  for (const name of DLOPENED_BY_GLIBC) {
    const path = libc && join(dirname(libc), name);
    if (path && existsSync(path) && !files.has(name)) files.set(name, path);
  }
  mkdirSync(folder);
  for (const [name, path] of files.set(basename(binary), binary)) {
    copyFileSync(path, join(folder, name));
    chmodSync(join(folder, name), 0o755);
  }
}

/** The paths of the binary's shared libraries, by the names that the loader asks for. */
async function librariesOf(binary: string): Promise<Map<string, string>> {
  const ldd = requireProgram("ldd", "libc-bin", "a bundle");
  const listing = await runTool("list the program's libraries", [ldd], [binary]);
  const [, absent] = /(\S+) => not found/.exec(listing) ?? [];
  if (absent) {
    throw new ToolError("E0964", `the loader cannot find ${absent}, which the bundle needs`, [
      "put its folder in LD_LIBRARY_PATH for the build",
    ]);
  }
  const lines = [...listing.matchAll(/^\t(?:(\S+) => )?(\/.*) \(0x\w+\)$/gm)];
  return new Map(
    lines.map(([, name, path = ""]) => {
      const isLoader = /^ld[-.\d]/.test(basename(path));
      return [isLoader ? LOADER : basename(name ?? path), path];
    }),
  );
}
