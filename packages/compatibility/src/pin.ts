import { join } from "node:path";
import { printListing } from "@nexacore/surface";
import { statIfPresent, UsageError, writeAtomically } from "@nexacore/system";
import { listSurface } from "./listing/index.ts";
import { FILES, RELEASES } from "./releases.ts";
import { recordStoredData } from "./stored/record.ts";

/** Gives the release's new folder. Nothing is written unless every part could be made. */
export async function pinRelease(name: string, launcher: string): Promise<string> {
  if (!/^\w[\w.+-]*$/.test(name)) throw new UsageError(`\`${name}\` is not a name like 0.2.0`);
  const folder = join(RELEASES, name);
  if (statIfPresent(folder)) {
    throw new UsageError(
      `${name} is pinned already, and never changes: give the new release's name`,
    );
  }
  const files = await recordStoredData(launcher);
  files.set(FILES.surface, printListing(await listSurface()));
  for (const [file, content] of files) writeAtomically(join(folder, file), content);
  return folder;
}
