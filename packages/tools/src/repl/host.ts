/** The process that holds a REPL's state, and loads each input into itself as a shared library. */
import type { ChildProcess } from "node:child_process";
import { randomUUID } from "node:crypto";
import type { Socket } from "node:net";
import { join } from "node:path";
import {
  askPkgConfig,
  type BuildContext,
  buildBinary,
  componentsNeeded,
  fastLinker,
  findToolchain,
  LibraryIndex,
  linkFault,
  Planner,
  type Progress,
  profileNamed,
  programCompiler,
  provideCodegenOptions,
  readRuntimeSources,
  requireLibraries,
  runTool,
  supportLibraries,
  UnitCompiler,
} from "@nexacore/build";
import { FOREIGN_COMPONENT, PROGRAM_ENTRY, type UnitId } from "@nexacore/codegen";
import { mainModule, moduleId, STANDARD_PACKAGE } from "@nexacore/semantics";
import type { Environment } from "@nexacore/system";
import {
  COMPILER_BUILD,
  type Ending,
  endingOf,
  keyOf,
  killTree,
  ObjectStore,
  prepareSharedFolder,
  removeTree,
  startChild,
  userCacheFolder,
} from "@nexacore/system";
import type { Workspace } from "@nexacore/workspace";
import { linkPackageC } from "./package-c.ts";

const HOST_MODULE = moduleId(STANDARD_PACKAGE, "repl/internal/host.nx");
const CHANNEL = 3;

export class Host {
  private readonly child: ChildProcess;
  private readonly ending: Promise<Ending>;
  /** In the cache, since a system may forbid loading code from its temporary folder. */
  private readonly folder = join(userCacheFolder(), "repl-sessions", randomUUID());
  private readonly store: ObjectStore;
  private readonly channel: Socket;
  private libraryCount = 0;
  /** What to link an input with, once one has called C. */
  private packageC: readonly string[] | null = null;

  /** Takes over the database's main module and code generation options. */
  static async start(
    workspace: Workspace,
    environment: Environment,
    progress: Progress,
  ): Promise<Host> {
    const { db } = workspace;
    const debug = profileNamed("debug");
    const profile = {
      ...debug,
      programFlags: [...debug.programFlags, "-fPIC"],
      linkFlags: [...debug.linkFlags, "-rdynamic"],
    };
    const context = {
      profile,
      toolchain: findToolchain(),
      runtime: readRuntimeSources(),
      progress,
      statistics: null,
    };
    provideCodegenOptions(db, profile.codegen);
    db.provide(mainModule, { load: () => HOST_MODULE, isDurable: () => true });

    const cacheFolder = join(userCacheFolder(), "repl", keyOf(COMPILER_BUILD, context.toolchain));
    prepareSharedFolder(cacheFolder);
    const output = join(cacheFolder, "host");
    const extraComponents = await installedComponents(context);
    const index = LibraryIndex.shared(workspace);
    await buildBinary(context, {
      workspace,
      index,
      omitsPackageC: true,
      entry: PROGRAM_ENTRY,
      cacheFolder,
      output,
      extraComponents,
      whileLinking: () => {},
    });
    const loaded = new Planner(db, index);
    for (const _ of loaded.allUnits(PROGRAM_ENTRY));
    return new Host(workspace, context, loaded, output, environment);
  }

  private constructor(
    private readonly workspace: Workspace,
    private readonly context: BuildContext,
    /** Has planned all that the process holds. */
    private loaded: Planner,
    binary: string,
    environment: Environment,
  ) {
    prepareSharedFolder(this.folder);
    this.store = new ObjectStore(join(this.folder, "objects"));
    // In a session of its own, so that Ctrl-C reaches only the REPL, which decides what it means.
    this.child = startChild(binary, [], {
      env: environment,
      stdio: ["ignore", "inherit", "inherit", "pipe"],
      detached: true,
    });
    this.channel = (this.child.stdio[CHANNEL] as Socket).on("error", () => {});
    this.ending = endingOf(this.child);
  }

  /** Runs the line that `entry` gives, and tells whether it completed, or how the process ended. */
  async run(unit: UnitId, entry: string): Promise<boolean | Ending> {
    const library = await this.buildLibrary(unit);
    const reply = new Promise<boolean>((resolve) => {
      this.channel.once("data", (answer: Buffer) => resolve(answer.toString() === "y"));
    });
    this.channel.write(`${entry} ${library}\0`);
    return Promise.race([reply, this.ending]);
  }

  /** Cancels the running line at its next `await`. */
  interrupt(): void {
    this.channel.write("interrupt\0");
  }

  kill(): void {
    killTree(this.child);
  }

  /** Lets the variables end as at the end of a program, so that files are closed and the like. */
  async stop(): Promise<void> {
    this.channel.end();
    await this.ending.finally(() => removeTree(this.folder));
  }

  private async buildLibrary(root: UnitId): Promise<string> {
    const { workspace, context, store } = this;
    const compiler = new UnitCompiler(context, store);
    const planner = this.loaded.fork();
    const keys: string[] = [];
    for (const unit of planner.allUnits(root)) {
      const { components } = unit;
      await requireLibraries(
        componentsNeeded(context.runtime, components).flatMap((each) => each.libraries),
      );
      if (components.includes(FOREIGN_COMPONENT)) {
        this.packageC ??= await linkPackageC(context, workspace, this.folder);
      }
      await compiler.require(unit);
      keys.push(compiler.objectKey(unit.codeHash));
    }
    await compiler.finish();
    const library = join(this.folder, `${++this.libraryCount}.so`);
    const linker = fastLinker();
    const flags = ["-shared", "-Wl,-z,noexecstack", ...(linker ? [`-fuse-ld=${linker}`] : [])];
    const support = await supportLibraries(programCompiler(context));
    const output = await runTool(
      "link the input",
      context.toolchain.system.command,
      [
        ...flags,
        ...keys.map((key) => store.nameOf(key)),
        ...support,
        ...(this.packageC ?? []),
        "-lm",
        "-o",
        library,
      ],
      store.folder,
    );
    const fault = this.packageC && linkFault(workspace, output);
    if (fault) throw fault;
    this.loaded = planner;
    return library;
  }
}

/** The runtime cannot grow once it runs, so the host has every part whose libraries are here. */
async function installedComponents({ runtime }: BuildContext): Promise<string[]> {
  const names = [...runtime.components.keys()];
  const libraries = names.map((name) =>
    componentsNeeded(runtime, [name]).flatMap((each) => each.libraries),
  );
  const distinct = new Map(libraries.flat().map((library) => [library.pkgConfig, library]));
  const found = await Promise.all(
    [...distinct].map(async ([name, library]) =>
      (await askPkgConfig(library.pkgConfig)) ? name : null,
    ),
  );
  return names.filter((_, index) =>
    libraries[index]?.every((library) => found.includes(library.pkgConfig)),
  );
}
