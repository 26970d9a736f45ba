import { join } from "node:path";
import { ObjectStore, prepareSharedFolder, userCacheFolder, withLock } from "@nexacore/system";
import type { BuildContext } from "./context.ts";
import type { PlannedUnit } from "./plan/planner.ts";
import { setupKeyOf, UnitCompiler } from "./unit-compiler.ts";

/** The paths of the library's objects, each compiled once for a toolchain into the user's cache. */
export async function libraryObjects(
  context: BuildContext,
  units: readonly PlannedUnit[],
): Promise<string[]> {
  const setupKey = setupKeyOf(context);
  const folder = join(userCacheFolder(), "library-objects", setupKey);
  prepareSharedFolder(folder);
  const keys = units.map(({ codeHash }) => codeHash + setupKey);
  const pathsIn = (store: ObjectStore): string[] =>
    keys.map((key) => join(folder, store.nameOf(key)));

  // With nothing to add, a build need not wait for another project's.
  const unlocked = new ObjectStore(folder);
  if (keys.every((key) => unlocked.has(key))) return pathsIn(unlocked);

  const onWait = (): void => context.progress("Waiting for another build to compile the library");
  return withLock(folder, onWait, async () => {
    context.progress("Compiling the library, once for this toolchain");
    const store = new ObjectStore(folder);
    store.removeUnused(new Set(keys));
    const compiler = new UnitCompiler(context, store);
    for (const unit of units) await compiler.require(unit);
    await compiler.finish();
    return pathsIn(store);
  });
}
