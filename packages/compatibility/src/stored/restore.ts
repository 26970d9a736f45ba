/** Puts a release's databases back as it left them. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { writeAtomically } from "@nexacore/system";
import { FILES, type Release } from "../releases.ts";
import { writeWithPglite } from "./pglite.ts";
import type { StoredRecord } from "./record.ts";

const HOUR = 3_600_000;
const TIMESTAMP = /'(\d{4}-\d\d-\d\d) (\d\d:\d\d:\d\d(?:\.\d+)?)\+00'/g;

/** A job's state depends on the clock, so the dump's times move as if it were an hour old. */
export function releasedTables(release: Release): string {
  const shift = Date.now() - HOUR - Date.parse(recordOf(release).writtenAt);
  return readFileSync(join(release.folder, FILES.tables), "utf8").replace(
    TIMESTAMP,
    (_, day: string, time: string) =>
      `'${new Date(Date.parse(`${day}T${time}Z`) + shift).toISOString()}'`,
  );
}

/** The folder is 40 MB, so it is not kept: the PGlite that wrote it writes it again from the dump. */
export async function restoreDevelopmentDatabase(release: Release, project: string): Promise<void> {
  const { pglite, developmentFiles, developmentFolder } = recordOf(release);
  for (const [name, text] of Object.entries(developmentFiles)) {
    writeAtomically(join(project, ".nexa", name), text);
  }
  await writeWithPglite(pglite, join(project, ".nexa", developmentFolder), releasedTables(release));
}

function recordOf({ folder }: Release): StoredRecord {
  return JSON.parse(readFileSync(join(folder, FILES.record), "utf8"));
}
