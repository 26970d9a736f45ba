import { basename, join } from "node:path";
import { FOREIGN_COMPONENT, type UnitId } from "@nexacore/codegen";
import {
  COMPILER_BUILD,
  fileStamp,
  finishAll,
  keyOf,
  ObjectStore,
  readRecord,
  withLock,
  writeRecord,
} from "@nexacore/system";
import type { Workspace } from "@nexacore/workspace";
import { inPhase } from "@nexacore/workspace";
import type { BuildContext } from "./context.ts";
import { libraryObjects } from "./library-objects.ts";
import { link, symbolsFileOf } from "./link.ts";
import { linkFault } from "./native/faults.ts";
import { buildPackageC, NO_PACKAGE_C } from "./native/package-c.ts";
import type { LibraryIndex } from "./plan/library-index.ts";
import { type PlannedUnit, Planner } from "./plan/planner.ts";
import { buildRuntime } from "./runtime.ts";
import { UnitCompiler } from "./unit-compiler.ts";

export interface BinaryRequest {
  readonly workspace: Workspace;
  readonly index: LibraryIndex;
  /** For a program of our own, which calls none of the packages' C. */
  readonly omitsPackageC?: boolean;
  readonly entry: UnitId;
  /** Holds this profile's objects, and the record of what was linked from them. */
  readonly cacheFolder: string;
  readonly output: string;
  /** Called once the graph is complete, if there is time to spare while the linker runs. */
  readonly whileLinking: () => void;
  /** To link besides those that the code calls. */
  readonly extraComponents?: readonly string[];
}

export interface Binary {
  readonly path: string;
  /** False when the one from last time was still right. */
  readonly isNew: boolean;
  /** The system's libraries that it needs, as a linker takes them. */
  readonly libraryFlags: readonly string[];
}

/** How the binary of one entry was last made. */
interface LinkRecord {
  readonly inputsKey: string;
  readonly outputStamp: string;
  readonly objectKeys: readonly string[];
  readonly libraryFlags: readonly string[];
}

type LinkRecords = Readonly<Record<UnitId, LinkRecord>>;

/** Brings a checked program's binary up to date. */
export function buildBinary(context: BuildContext, request: BinaryRequest): Promise<Binary> {
  const onWait = (): void => context.progress("Waiting for another build of this project");
  return withLock(request.cacheFolder, onWait, () => updateBinary(context, request));
}

async function updateBinary(context: BuildContext, request: BinaryRequest): Promise<Binary> {
  const { profile, toolchain, runtime, statistics } = context;
  const { workspace, index, entry, cacheFolder, output } = request;
  const recordsFile = join(cacheFolder, "links");
  const records = readRecord<LinkRecords>(recordsFile, COMPILER_BUILD) ?? {};
  const previous = records[entry];
  const store = new ObjectStore(join(cacheFolder, "objects"));
  const compiler = new UnitCompiler(context, store);
  const packageC = request.omitsPackageC
    ? NO_PACKAGE_C
    : await buildPackageC(context, workspace, join(cacheFolder, "c"));
  const planner = new Planner(workspace.db, index);

  // New code starts compiling at once. Objects linked last time are examined only before a link.
  const linkedBefore = new Set(previous?.objectKeys);
  const units: PlannedUnit[] = [];
  await inPhase(statistics, "emit", async () => {
    for (const unit of planner.ownUnits(entry)) {
      units.push(unit);
      if (linkedBefore.has(compiler.objectKey(unit.codeHash))) continue;
      context.progress(`Compiling unit ${units.length}`);
      await compiler.require(unit);
    }
  });

  // The program's own code decides what it needs of the library, so that need not be planned yet.
  const ownC = [...packageC.objects.map((path) => basename(path)), ...packageC.libraryFlags];
  const sources = [units.map(({ codeHash }) => codeHash), index.key, workspace.linkedModulesHash()];
  const inputsKey = keyOf(sources, request.extraComponents, ownC, runtime.hash, profile, toolchain);
  if (previous?.inputsKey === inputsKey && previous.outputStamp === stampOf(output)) {
    return { path: output, isNew: false, libraryFlags: previous.libraryFlags };
  }

  compiler.startAll();
  await inPhase(statistics, "library", () => units.push(...planner.libraryUnits()));
  index.save();
  const ownUnits = units.filter(({ isLibrary }) => !isLibrary);
  const components = [
    ...new Set([...(request.extraComponents ?? []), ...units.flatMap((unit) => unit.components)]),
  ].sort();
  const compileOwn = async (): Promise<void> => {
    for (const unit of ownUnits) await compiler.require(unit);
    await compiler.finish();
  };
  const jobs = [
    compileOwn(),
    libraryObjects(
      context,
      units.filter(({ isLibrary }) => isLibrary),
    ),
    buildRuntime(context, components),
  ] as const;
  await inPhase(statistics, "C compiler", () => finishAll(jobs));

  const objectKeys = ownUnits.map(({ codeHash }) => compiler.objectKey(codeHash));
  const hasC = ownC.length > 0 || components.includes(FOREIGN_COMPONENT);
  const libraryFlags = await link(context, store, {
    objects: [...objectKeys.map((key) => store.nameOf(key)), ...(await jobs[1])],
    runtime: await jobs[2],
    packageC,
    output,
    explain: (linkerOutput) =>
      hasC && !request.omitsPackageC ? linkFault(workspace, linkerOutput) : null,
    meanwhile: request.whileLinking,
  });
  const updated = {
    ...records,
    [entry]: { inputsKey, outputStamp: stampOf(output), objectKeys, libraryFlags },
  };
  writeRecord(recordsFile, COMPILER_BUILD, updated);
  store.keepOnly(new Set(Object.values(updated).flatMap((record) => record.objectKeys)));
  return { path: output, isNew: true, libraryFlags };
}

function stampOf(binary: string): string {
  return `${fileStamp(binary)} ${fileStamp(symbolsFileOf(binary))}`;
}
