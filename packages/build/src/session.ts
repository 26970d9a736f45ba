import { join } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import {
  LIBRARY_ENTRY,
  libraryHeader,
  PROGRAM_ENTRY,
  TEST_ENTRY,
  type UnitId,
} from "@nexacore/codegen";
import type { DependencyPolicy, ProjectLocation } from "@nexacore/project";
import { prepareProjectCache, projectCacheFolder, targetFolder } from "@nexacore/project";
import { mainModule, PROGRAM } from "@nexacore/semantics";
import { createDiagnostic } from "@nexacore/syntax";
import { finishAll, hasErrors, type Report, writeAtomically } from "@nexacore/system";
import {
  checkSources,
  checkWorkspace,
  inPhase,
  SavedGraph,
  Statistics,
  toReport,
  Workspace,
} from "@nexacore/workspace";
import { type Binary, buildBinary } from "./binary.ts";
import type { Progress } from "./context.ts";
import { hasMainFunction } from "./entries.ts";
import { checkExports, libraryFileName } from "./native/library.ts";
import { LibraryIndex } from "./plan/library-index.ts";
import { Planner } from "./plan/planner.ts";
import { provideCodegenOptions } from "./plan/unit-queries.ts";
import { writePanicMap } from "./ship/panic-map.ts";
import { findToolchain } from "./toolchain/compilers.ts";
import type { LibraryKind, Profile } from "./toolchain/profiles.ts";
import { readRuntimeSources } from "./toolchain/runtime-sources.ts";

export interface SessionOptions {
  /** Null for a session that only checks. */
  readonly profile: Profile | null;
  readonly progress?: Progress;
  readonly dependencies?: DependencyPolicy;
  readonly collectsStatistics?: boolean;
  /** It builds many times, so its graph is saved only when its owner says so. */
  readonly isLongLived?: boolean;
}

/** A workspace whose graph outlives the process, and the binaries made from it in one profile. */
export class Session {
  statistics: Statistics | null;
  private readonly graph: SavedGraph;

  static async open(location: ProjectLocation, options: SessionOptions): Promise<Session> {
    const statistics = options.collectsStatistics ? new Statistics() : null;
    return inPhase(statistics, "load", async () => {
      return new Session(await Workspace.open(location, options.dependencies), options, statistics);
    });
  }

  private constructor(
    readonly workspace: Workspace,
    private readonly options: SessionOptions,
    statistics: Statistics | null,
  ) {
    const { profile } = options;
    this.statistics = statistics;
    if (profile) provideCodegenOptions(workspace.db, profile.codegen);
    this.graph = new SavedGraph(workspace, () => this.statistics);
  }

  get isLibrary(): boolean {
    return mainModule(this.workspace.db, PROGRAM) === null;
  }

  /** `entry` is what will be built next, if anything. */
  check(entry: UnitId | null = null): Promise<readonly Report[]> {
    const { workspace, options } = this;
    options.progress?.(`Checking ${workspace.project.name}`);
    return inPhase(this.statistics, "check", async () => {
      let isWaiting = false;
      const answers = workspace.sql.update(() => {
        isWaiting = true;
        options.progress?.("Asking PostgreSQL about the queries");
      });
      const arrival = answers.finally(() => {
        isWaiting = false;
      });
      await finishAll([
        arrival,
        entry ? this.emitWhile(() => isWaiting, entry) : Promise.resolve(),
      ]);
      return checkWorkspace(workspace);
    });
  }

  checkTests(): Promise<readonly Report[]> {
    return this.check(TEST_ENTRY);
  }

  /** Like `check`, but a main module must also have somewhere to start. */
  async checkProgram(): Promise<readonly Report[]> {
    const reports = await this.check(this.options.profile ? PROGRAM_ENTRY : null);
    const { db } = this.workspace;
    const module = mainModule(db, PROGRAM);
    if (hasErrors(reports) || module === null || hasMainFunction(db, PROGRAM)) return reports;
    const at = { module, start: 0, end: 0 };
    const missing = createDiagnostic("E0907", "this program has no `main` function", at, {
      notes: ["add `fn main():`, which is where a program starts"],
    });
    return [...reports, toReport(this.workspace, missing)];
  }

  /** After a `checkProgram` without errors. A lone file's binary is made in the user's cache. */
  buildProgram(): Promise<Binary> {
    return this.build(PROGRAM_ENTRY, join(this.outputFolder, this.workspace.project.name));
  }

  /** After a `check` without errors, in a profile for that kind. Its header is written beside it. */
  async buildLibrary(kind: LibraryKind): Promise<Binary & { readonly header: string }> {
    const { db, project } = this.workspace;
    const { name } = project;
    await checkExports(db, name, findToolchain().system);
    const output = join(this.outputFolder, libraryFileName(name, kind));
    const header = join(this.outputFolder, `${name}.h`);
    const library = await this.build(LIBRARY_ENTRY + name, output);
    writeAtomically(header, libraryHeader(db, name));
    return { ...library, header };
  }

  /** After a `check` without errors. */
  buildTests(): Promise<Binary> {
    return this.build(TEST_ENTRY, join(this.cacheFolder, "tests"));
  }

  save(): Promise<void> {
    return inPhase(this.statistics, "save", () => this.graph.save());
  }

  /** The C does not depend on what PostgreSQL says, so the graph can have it ready by then. */
  private async emitWhile(isWaiting: () => boolean, entry: UnitId): Promise<void> {
    const { workspace } = this;
    const { db } = workspace;
    // PostgreSQL gets its first request on the next turn.
    await nextTurn();
    if (!isWaiting() || checkSources(db).some(({ severity }) => severity === "error")) return;
    if (entry === PROGRAM_ENTRY && !hasMainFunction(db, PROGRAM)) return;
    workspace.linkDocuments({ includesTests: entry === TEST_ENTRY });
    const index = LibraryIndex.shared(workspace);
    for (const _ of new Planner(db, index).allUnits(entry)) {
      await nextTurn();
      if (!isWaiting()) break;
    }
    index.save();
  }

  private async build(entry: UnitId, output: string): Promise<Binary> {
    const { profile, statistics, cacheFolder } = this;
    const progress = this.options.progress ?? (() => {});
    const toolchain = findToolchain();
    const context = { profile, toolchain, runtime: readRuntimeSources(), progress, statistics };
    prepareProjectCache(this.workspace.location);
    const { workspace } = this;
    const { db } = workspace;
    workspace.linkDocuments({ includesTests: entry === TEST_ENTRY });
    const whileLinking = (): void => {
      if (!this.options.isLongLived) this.graph.save();
    };
    const request = {
      workspace,
      index: LibraryIndex.shared(workspace),
      entry,
      cacheFolder,
      output,
      whileLinking,
    };
    const binary = await buildBinary(context, request);
    if (profile.codegen.hidesPaths) writePanicMap(db, output);
    return binary;
  }

  private get outputFolder(): string {
    const { location } = this.workspace;
    const folder = location.kind === "file" ? projectCacheFolder(location) : targetFolder(location);
    return join(folder, this.profile.name);
  }

  private get cacheFolder(): string {
    return join(projectCacheFolder(this.workspace.location), `${this.profile.variant}.build`);
  }

  get profile(): Profile {
    if (!this.options.profile) throw new Error("a session without a profile cannot build");
    return this.options.profile;
  }
}
