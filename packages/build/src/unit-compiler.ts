import { writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import type { ObjectStore } from "@nexacore/system";
import { CompilerBug, finishAll, HASH_LENGTH, keyOf, removeTree } from "@nexacore/system";
import { type BuildContext, programCompiler } from "./context.ts";
import type { PlannedUnit } from "./plan/planner.ts";
import type { Compiler } from "./toolchain/compilers.ts";
import { INCLUDE_FOLDER } from "./toolchain/runtime-sources.ts";
import { NEUTRAL_PATHS, runTool } from "./toolchain/tool-runner.ts";

/** Starting a process costs as much as tcc spends on several hundred kilobytes of C. */
const TCC_BATCH_BYTES = 1_500_000;
const SYSTEM_BATCH_BYTES = 60_000;

/** Emitted C is not for people, so its warnings are noise. Floats round alike in every profile. */
const SYSTEM_FLAGS = ["-std=gnu11", "-w", "-pipe", "-ffp-contract=off"];

/** Scheduling instructions is a fifteenth of gcc's work, and an x86-64 reorders them anyway. */
const MACHINE_FLAGS = process.arch === "x64" ? ["-fno-schedule-insns2"] : [];

/** Turns emitted C into objects of a store, in batches that start while more is being emitted. */
export class UnitCompiler {
  private readonly compiler: Compiler;
  private readonly flags: readonly string[];
  private readonly setupKey: string;
  private readonly submitted = new Set<string>();
  private readonly jobs: Promise<void>[] = [];
  private waiting: string[] = [];
  private waitingBytes = 0;
  private scratch: string | null = null;

  constructor(
    context: BuildContext,
    private readonly store: ObjectStore,
  ) {
    this.compiler = programCompiler(context);
    this.flags = flagsOf(context);
    this.setupKey = setupKeyOf(context);
  }

  objectKey(codeHash: string): string {
    return codeHash + this.setupKey;
  }

  /** Sees to it that the store will have the object. The code is asked for only if it lacks it. */
  async require(unit: Pick<PlannedUnit, "codeHash" | "code">): Promise<void> {
    const key = this.objectKey(unit.codeHash);
    if (this.submitted.has(key)) return;
    this.submitted.add(key);
    if (this.store.has(key)) return;
    const code = unit.code();
    writeFileSync(join(this.scratchFolder(), `${stemOf(key)}.c`), code);
    this.waiting.push(key);
    this.waitingBytes += code.length;
    if (this.waitingBytes < this.batchBytes()) return;
    this.startWaiting(1);
    await nextTurn();
  }

  /** Compiles what is waiting for its batch to fill. */
  startAll(): void {
    this.startWaiting(this.waitingBytes > this.batchBytes() / 4 ? availableParallelism() : 1);
  }

  async finish(): Promise<void> {
    this.startAll();
    try {
      await finishAll(this.jobs);
    } catch (error) {
      // C that was rejected stays until the next build, for the bug report.
      if (error instanceof CompilerBug) this.scratch = null;
      throw error;
    } finally {
      if (this.scratch) removeTree(this.scratch);
    }
  }

  /** A launcher such as sccache or distcc can help only with one file at a time. */
  private batchBytes(): number {
    if (this.compiler.command.length > 1) return 0;
    return this.compiler.isTcc ? TCC_BATCH_BYTES : SYSTEM_BATCH_BYTES;
  }

  private startWaiting(processes: number): void {
    for (let share = 0; share < Math.min(processes, this.waiting.length); share++) {
      const job = this.compile(this.waiting.filter((_, index) => index % processes === share));
      // `finish` reports the failure; until then it must not count as unhandled.
      job.catch(() => {});
      this.jobs.push(job);
    }
    this.waiting = [];
    this.waitingBytes = 0;
  }

  private async compile(keys: readonly string[]): Promise<void> {
    const folder = this.scratchFolder();
    const paths = this.compiler.isTcc ? [] : NEUTRAL_PATHS;
    const sources = keys.map((key) => `${stemOf(key)}.c`);
    const flags = [...this.flags, ...paths, `-I${INCLUDE_FOLDER}`, "-c", ...sources];
    await runTool("compile the generated C", this.compiler.command, flags, folder);
    for (const key of keys) this.store.add(key, join(folder, `${stemOf(key)}.o`));
  }

  private scratchFolder(): string {
    this.scratch ??= this.store.createScratchFolder();
    return this.scratch;
  }
}

/** Covers all that an object depends on besides its C. */
export function setupKeyOf(context: BuildContext): string {
  return keyOf(programCompiler(context).identity, flagsOf(context), context.runtime.interfaceHash);
}

function flagsOf(context: BuildContext): string[] {
  const { defines, programFlags } = context.profile;
  return programCompiler(context).isTcc
    ? ["-w", ...defines]
    : [...SYSTEM_FLAGS, ...MACHINE_FLAGS, ...defines, ...programFlags];
}

/** A file's name ends up in its object, so it depends on the code and not on this machine. */
function stemOf(objectKey: string): string {
  return objectKey.slice(0, HASH_LENGTH);
}
