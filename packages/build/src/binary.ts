import { basename, join } from "node:path";
import { emitUnit, FOREIGN_COMPONENT, type UnitId } from "@nexacore/codegen";
import type { Database } from "@nexacore/query";
import {
  COMPILER_BUILD,
  fileStamp,
  keyOf,
  ObjectStore,
  readRecord,
  withLock,
  writeRecord,
} from "@nexacore/system";
import type { Workspace } from "@nexacore/workspace";
import { inPhase } from "@nexacore/workspace";
import type { BuildContext } from "./context.ts";
import { link, symbolsFileOf } from "./link.ts";
import { linkFault } from "./native/faults.ts";
import { buildPackageC, NO_PACKAGE_C } from "./native/package-c.ts";
import { UnitCompiler } from "./unit-compiler.ts";
import { reachableUnits } from "./units.ts";

export interface BinaryRequest {
  readonly db: Database;
  /** Whose packages' C is linked in. Absent for a program of our own. */
  readonly workspace?: Workspace;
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
  return withLock(request.cacheFolder, onWait, async () => {
    const { workspace, entry, cacheFolder, output } = request;
    const recordsFile = join(cacheFolder, "links");
    const records = readRecord<LinkRecords>(recordsFile, COMPILER_BUILD) ?? {};
    const previous = records[entry];
    const store = new ObjectStore(join(cacheFolder, "objects"));
    const packageC = workspace
      ? await buildPackageC(context, workspace, join(cacheFolder, "c"))
      : NO_PACKAGE_C;
    const { objectKeys, components, completeObjects } = await emitUnits(
      context,
      request,
      store,
      new Set(previous?.objectKeys),
    );

    const { profile, toolchain, runtime, statistics } = context;
    const ownC = [...packageC.objects.map((path) => basename(path)), ...packageC.libraryFlags];
    const inputsKey = keyOf(objectKeys, components, ownC, runtime.hash, profile, toolchain);
    if (previous?.inputsKey === inputsKey && previous.outputStamp === stampOf(output)) {
      return { path: output, isNew: false, libraryFlags: previous.libraryFlags };
    }

    await inPhase(statistics, "C compiler", completeObjects);
    const hasC = ownC.length > 0 || components.includes(FOREIGN_COMPONENT);
    const libraryFlags = await link(context, store, {
      objectKeys,
      components,
      packageC,
      output,
      explain: (linkerOutput) => (workspace && hasC ? linkFault(workspace, linkerOutput) : null),
      meanwhile: request.whileLinking,
    });
    const updated = {
      ...records,
      [entry]: { inputsKey, outputStamp: stampOf(output), objectKeys, libraryFlags },
    };
    writeRecord(recordsFile, COMPILER_BUILD, updated);
    store.keepOnly(new Set(Object.values(updated).flatMap((record) => record.objectKeys)));
    return { path: output, isNew: true, libraryFlags };
  });
}

interface EmittedUnits {
  readonly objectKeys: readonly string[];
  readonly components: readonly string[];
  /** Leaves every one of the objects whole in the store. */
  completeObjects(): Promise<void>;
}

/** New code starts compiling at once. Objects linked last time are examined only before a link. */
async function emitUnits(
  context: BuildContext,
  { db, entry, extraComponents }: BinaryRequest,
  store: ObjectStore,
  linkedBefore: ReadonlySet<string>,
): Promise<EmittedUnits> {
  const compiler = new UnitCompiler(context, store);
  const units = new Map<string, UnitId>();
  const components = new Set(extraComponents);
  await inPhase(context.statistics, "emit", async () => {
    for (const [unit, summary] of reachableUnits(db, entry)) {
      const key = compiler.objectKey(summary.codeHash);
      units.set(key, unit);
      for (const component of summary.components) components.add(component);
      if (linkedBefore.has(key)) continue;
      context.progress(`Compiling unit ${units.size}`);
      await compiler.require(key, () => emitUnit(db, unit).code);
    }
  });
  return {
    objectKeys: [...units.keys()],
    components: [...components].sort(),
    async completeObjects() {
      for (const [key, unit] of units) await compiler.require(key, () => emitUnit(db, unit).code);
      await compiler.finish();
    },
  };
}

function stampOf(binary: string): string {
  return `${fileStamp(binary)} ${fileStamp(symbolsFileOf(binary))}`;
}
