import { existsSync, mkdirSync, renameSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import type { ObjectStore } from "@nexacore/system";
import {
  finishAll,
  readRecord,
  removeTree,
  requireProgram,
  userCacheFolder,
  writeRecord,
} from "@nexacore/system";
import { inPhase } from "@nexacore/workspace";
import { type BuildContext, programCompiler } from "./context.ts";
import { createArchive } from "./native/archive.ts";
import type { PackageC } from "./native/package-c.ts";
import type { BuiltRuntime } from "./runtime.ts";
import type { Compiler } from "./toolchain/compilers.ts";
import { fastLinker } from "./toolchain/linkers.ts";
import { NEUTRAL_PATHS, runTool, toolFailure, tryTool } from "./toolchain/tool-runner.ts";

export interface LinkPlan {
  /** Absolute, or in the store's folder. */
  readonly objects: readonly string[];
  readonly runtime: BuiltRuntime;
  readonly packageC: PackageC;
  readonly output: string;
  /** Gives the user's mistake, if that is what the linker's words show. */
  readonly explain: (linkerOutput: string) => Error | null;
  /** Work for this process to do while the linker runs. */
  readonly meanwhile?: () => void;
}

export function symbolsFileOf(binary: string): string {
  return `${binary}.debug`;
}

/** The output appears whole or not at all. Gives the flags of the libraries that it needs. */
export async function link(
  context: BuildContext,
  store: ObjectStore,
  { objects: emitted, runtime, packageC, output, explain, meanwhile }: LinkPlan,
): Promise<readonly string[]> {
  const { profile, toolchain, statistics, progress } = context;
  const support = await supportLibraries(programCompiler(context));
  progress("Linking");
  const scratch = store.createScratchFolder();
  const binary = join(scratch, basename(output));
  const objects = [
    ...NEUTRAL_PATHS,
    // tcc's objects do not say that they need no executable stack.
    "-Wl,-z,noexecstack,--as-needed",
    ...emitted,
    ...packageC.objects,
    ...runtime.objects,
    ...support,
  ];
  const libraryFlags = [...packageC.libraryFlags, ...runtime.libraryFlags, "-lm", "-pthread"];
  const words = [...profile.linkFlags, ...objects, ...libraryFlags, "-o", binary];
  try {
    await inPhase(statistics, "link", async () => {
      const linking =
        profile.library === "static"
          ? createArchive(context, objects, binary, store.folder, explain)
          : runLinker(toolchain.system, words, store.folder, explain);
      await finishAll([linking, nextTurn().then(meanwhile)]);
      if (profile.separatesSymbols) await separateSymbols(binary);
    });
    mkdirSync(dirname(output), { recursive: true });
    if (profile.separatesSymbols) renameSync(symbolsFileOf(binary), symbolsFileOf(output));
    renameSync(binary, output);
    return libraryFlags;
  } finally {
    removeTree(scratch);
  }
}

/** A fast linker may be installed beside a compiler too old to use it. */
async function runLinker(
  { command }: Compiler,
  words: readonly string[],
  cwd: string,
  explain: LinkPlan["explain"],
): Promise<void> {
  const linker = fastLinker();
  const attempt = linker ? await tryTool(command, [`-fuse-ld=${linker}`, ...words], cwd) : null;
  if (attempt?.status === 0) return;
  const outcome = await tryTool(command, words, cwd);
  if (outcome.status === 0) return;
  throw explain(outcome.output) ?? toolFailure("link the program", command, words, outcome);
}

async function separateSymbols(binary: string): Promise<void> {
  const symbols = symbolsFileOf(binary);
  await runObjcopy("copy the symbols", ["--only-keep-debug", binary, symbols]);
  await runObjcopy("strip the binary", ["--strip-all", `--add-gnu-debuglink=${symbols}`, binary]);
}

/** A debugger finds the symbols by a name inside the binary, which a renamed copy must change. */
export async function relinkSymbols(binary: string, symbols: string): Promise<void> {
  const words = ["--remove-section=.gnu_debuglink", `--add-gnu-debuglink=${symbols}`, binary];
  await runObjcopy("name the symbols", words);
}

function runObjcopy(task: string, words: readonly string[]): Promise<string> {
  return runTool(task, [requireProgram("objcopy", "binutils", "a release build")], words);
}

/** tcc's code calls helpers from its own small library, which another linker does not know of. */
export async function supportLibraries(compiler: Compiler): Promise<readonly string[]> {
  if (!compiler.isTcc) return [];
  const record = join(userCacheFolder(), "tcc-libraries");
  const known = readRecord<string[]>(record, compiler.identity);
  if (known) return known;
  const { output } = await tryTool(compiler.command, ["-print-search-dirs"]);
  const libraries = (output.match(/\/.*libtcc1\.a$/gm) ?? []).filter((path) => existsSync(path));
  writeRecord(record, compiler.identity, libraries);
  return libraries;
}
