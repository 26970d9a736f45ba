import { join } from "node:path";
import {
  finishAll,
  keyOf,
  ObjectStore,
  prepareSharedFolder,
  RUNTIME_FOLDER,
  removeTree,
  userCacheFolder,
  withLock,
} from "@nexacore/system";
import type { BuildContext } from "./context.ts";
import { requireLibraries } from "./toolchain/libraries.ts";
import { componentsNeeded } from "./toolchain/runtime-sources.ts";
import { NEUTRAL_PATHS, runTool } from "./toolchain/tool-runner.ts";

export interface BuiltRuntime {
  readonly objects: readonly string[];
  readonly libraryFlags: readonly string[];
}

interface RuntimeFile {
  readonly key: string;
  readonly path: string;
  readonly flags: readonly string[];
}

const COMMON_FLAGS = ["-std=gnu11", "-Wall", "-Wextra", "-pipe"];

/** The objects of some components, compiled once per toolchain into the user's cache. */
export async function buildRuntime(
  context: BuildContext,
  componentNames: Iterable<string>,
): Promise<BuiltRuntime> {
  const { profile, toolchain, runtime, progress } = context;
  const components = componentsNeeded(runtime, componentNames);
  const libraries = await requireLibraries(components.flatMap((each) => each.libraries));
  // A newer C compiler's new warning must fail our tests, and never a user's build.
  const strictness = process.env.NEXACORE_WERROR === "1" ? ["-Werror"] : [];
  const flags = [...COMMON_FLAGS, ...strictness, ...profile.defines, ...profile.runtimeFlags];
  const files = components.flatMap((component) => {
    const visible = componentsNeeded(runtime, [component.name])
      .flatMap((each) => each.libraries)
      .flatMap((library) => libraries.get(library.pkgConfig) ?? []);
    return [...component.sources].map(([path, hash]): RuntimeFile => {
      const key = keyOf(path, hash, visible);
      return { key, path, flags: [...flags, ...visible.flatMap((library) => library.compile)] };
    });
  });
  const setupKey = keyOf(toolchain.system.identity, flags, runtime.headersHash);
  const folder = join(userCacheFolder(), "runtime", setupKey);
  prepareSharedFolder(folder);
  const onWait = (): void => progress("Waiting for another build to compile the runtime");
  const objects = await withLock(folder, onWait, async () => {
    const store = new ObjectStore(folder);
    const missing = files.filter(({ key }) => !store.has(key));
    if (missing.length > 0) await compileFiles(context, store, missing);
    return files.map(({ key }) => join(folder, store.nameOf(key)));
  });
  return { objects, libraryFlags: [...libraries.values()].flatMap((library) => library.link) };
}

async function compileFiles(
  { toolchain, progress }: BuildContext,
  store: ObjectStore,
  files: readonly RuntimeFile[],
): Promise<void> {
  progress("Compiling the runtime, once for this toolchain");
  const scratch = store.createScratchFolder();
  const compile = async ({ key, path, flags }: RuntimeFile): Promise<void> => {
    const object = join(scratch, `${key}.o`);
    const all = [...flags, ...NEUTRAL_PATHS, "-I.", "-Iinclude", "-c", path, "-o", object];
    await runTool("compile the runtime", toolchain.system.command, all, RUNTIME_FOLDER);
    store.add(key, object);
  };
  try {
    await finishAll(files.map(compile));
  } finally {
    removeTree(scratch);
  }
}
