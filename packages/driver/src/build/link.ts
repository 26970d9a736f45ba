import { existsSync, mkdirSync, renameSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import type { ObjectStore } from "../cache/object-store.ts";
import { readRecord, writeRecord } from "../cache/records.ts";
import { removeTree } from "../files/disk.ts";
import { userCacheFolder } from "../installation.ts";
import type { Compiler } from "../toolchain/compilers.ts";
import { findProgram, requireProgram } from "../toolchain/programs.ts";
import { finishAll, runTool, tryTool } from "../toolchain/tool-runner.ts";
import { inPhase } from "../workspace/statistics.ts";
import { type BuildContext, programCompiler } from "./context.ts";
import { buildRuntime } from "./runtime.ts";

export interface LinkPlan {
  readonly objectKeys: readonly string[];
  readonly components: readonly string[];
  readonly output: string;
  /** Work for this process to do while the linker runs. */
  readonly meanwhile?: () => void;
}

/** Quickest first. Either takes about half the time of the default linker. */
const FAST_LINKERS = ["mold", "gold"];

export function fastLinker(): string | null {
  return FAST_LINKERS.find((name) => findProgram(`ld.${name}`)) ?? null;
}

export function symbolsFileOf(binary: string): string {
  return `${binary}.debug`;
}

/** The output appears whole or not at all. */
export async function link(
  context: BuildContext,
  store: ObjectStore,
  { objectKeys, components, output, meanwhile }: LinkPlan,
): Promise<void> {
  const { profile, toolchain, statistics, progress } = context;
  const [runtime, support] = await inPhase(statistics, "runtime", () =>
    Promise.all([buildRuntime(context, components), supportLibraries(programCompiler(context))]),
  );
  progress("Linking");
  const scratch = store.createScratchFolder();
  const binary = join(scratch, basename(output));
  const linkArguments = [
    ...profile.linkFlags,
    // tcc's objects do not say that they need no executable stack.
    "-Wl,-z,noexecstack,--as-needed",
    ...objectKeys.map((key) => store.nameOf(key)),
    ...runtime.objects,
    ...support,
    ...runtime.libraryFlags,
    ...["-lm", "-pthread", "-o", binary],
  ];
  try {
    await inPhase(statistics, "link", async () => {
      const linking = runLinker(toolchain.system, linkArguments, store.folder);
      await finishAll([linking, nextTurn().then(meanwhile)]);
      if (profile.separatesSymbols) await separateSymbols(binary);
    });
    mkdirSync(dirname(output), { recursive: true });
    if (profile.separatesSymbols) renameSync(symbolsFileOf(binary), symbolsFileOf(output));
    renameSync(binary, output);
  } finally {
    removeTree(scratch);
  }
}

/** A fast linker may be installed beside a compiler too old to use it. */
async function runLinker(
  { command }: Compiler,
  words: readonly string[],
  cwd: string,
): Promise<void> {
  const linker = fastLinker();
  const attempt = linker ? await tryTool(command, [`-fuse-ld=${linker}`, ...words], cwd) : null;
  if (attempt?.status !== 0) await runTool("link the program", command, words, cwd);
}

async function separateSymbols(binary: string): Promise<void> {
  const objcopy = requireProgram("objcopy", "binutils", "a release build");
  const symbols = symbolsFileOf(binary);
  await runTool("copy the symbols", [objcopy], ["--only-keep-debug", binary, symbols]);
  const stripping = ["--strip-all", `--add-gnu-debuglink=${symbols}`, binary];
  await runTool("strip the binary", [objcopy], stripping);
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
