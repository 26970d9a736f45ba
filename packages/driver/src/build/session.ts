import { join } from "node:path";
import { codegenOptions, PROGRAM_ENTRY, TEST_ENTRY, type UnitId } from "@nexacore/codegen";
import { mainModule, PROGRAM } from "@nexacore/semantics";
import { createDiagnostic } from "@nexacore/syntax";
import { prepareProjectCache, projectCacheFolder, targetFolder } from "../cache/folders.ts";
import type { ProjectLocation } from "../project/locate.ts";
import type { DependencyPolicy } from "../project/resolve.ts";
import { hasErrors, type Report } from "../report.ts";
import { findToolchain } from "../toolchain/compilers.ts";
import type { Profile } from "../toolchain/profiles.ts";
import { readRuntimeSources } from "../toolchain/runtime-sources.ts";
import { checkWorkspace, toReport } from "../workspace/diagnostics.ts";
import { SavedGraph } from "../workspace/saved-graph.ts";
import { inPhase, Statistics } from "../workspace/statistics.ts";
import { Workspace } from "../workspace/workspace.ts";
import { buildBinary } from "./binary.ts";
import type { Progress } from "./context.ts";
import { hasMainFunction } from "./entries.ts";

export interface SessionOptions {
  /** Null for a session that only checks. */
  readonly profile: Profile | null;
  readonly progress?: Progress;
  readonly dependencies?: DependencyPolicy;
  readonly collectsStatistics?: boolean;
  /** It builds many times, so its graph is saved only when its owner says so. */
  readonly isLongLived?: boolean;
}

export interface Binary {
  readonly path: string;
  /** False when the one from last time was still right. */
  readonly isNew: boolean;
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
    if (profile) workspace.db.provide(codegenOptions, { load: () => profile.codegen });
    this.graph = new SavedGraph(workspace, profile?.variant ?? "check", () => this.statistics);
  }

  get isLibrary(): boolean {
    return mainModule(this.workspace.db, PROGRAM) === null;
  }

  check(): Promise<readonly Report[]> {
    const { workspace, options } = this;
    options.progress?.(`Checking ${workspace.project.name}`);
    return inPhase(this.statistics, "check", async () => {
      await workspace.sql.update(() => options.progress?.("Asking PostgreSQL about the queries"));
      return checkWorkspace(workspace);
    });
  }

  /** Like `check`, but a main module must also have somewhere to start. */
  async checkProgram(): Promise<readonly Report[]> {
    const reports = await this.check();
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
    const { location, project } = this.workspace;
    const folder = location.kind === "file" ? projectCacheFolder(location) : targetFolder(location);
    return this.build(PROGRAM_ENTRY, join(folder, this.profile.name, project.name));
  }

  /** After a `check` without errors. */
  buildTests(): Promise<Binary> {
    return this.build(TEST_ENTRY, join(this.cacheFolder, "tests"));
  }

  save(): Promise<void> {
    return inPhase(this.statistics, "save", () => this.graph.save());
  }

  private async build(entry: UnitId, output: string): Promise<Binary> {
    const { profile, statistics, cacheFolder } = this;
    const progress = this.options.progress ?? (() => {});
    const toolchain = findToolchain();
    const context = { profile, toolchain, runtime: readRuntimeSources(), progress, statistics };
    prepareProjectCache(this.workspace.location);
    const { db } = this.workspace;
    const whileLinking = (): void => {
      if (!this.options.isLongLived) this.graph.save();
    };
    const isNew = await buildBinary(context, { db, entry, cacheFolder, output, whileLinking });
    return { path: output, isNew };
  }

  private get cacheFolder(): string {
    return join(projectCacheFolder(this.workspace.location), `${this.profile.variant}.build`);
  }

  private get profile(): Profile {
    if (!this.options.profile) throw new Error("a session without a profile cannot build");
    return this.options.profile;
  }
}
