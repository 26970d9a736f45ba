import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import type { PGlite } from "@electric-sql/pglite";
import { UsageError } from "@nexacore/system";
import { LAUNCHER } from "../sandbox.ts";

const PGLITE = "@electric-sql/pglite";

/** Of the PGlite that an installation loads under this name. */
export function versionOfPglite(launcher: string, name: string = PGLITE): string {
  const entry = createRequire(resolve(launcher)).resolve(name);
  return JSON.parse(readFileSync(join(dirname(entry), "..", "package.json"), "utf8")).version;
}

/** Has exactly this version of PGlite make a database in `folder`, and run a script in it. */
export async function writeWithPglite(version: string, folder: string, sql: string): Promise<void> {
  const load = createRequire(LAUNCHER);
  const name = installedName(version);
  const extensions = Object.fromEntries(
    [...sql.matchAll(/^CREATE EXTENSION IF NOT EXISTS (\w+)/gm)].map(([, extension = ""]) => [
      extension,
      load(`${name}/contrib/${extension}`)[extension],
    ]),
  );
  const database: PGlite = await load(name).PGlite.create({ dataDir: folder, extensions });
  await database.exec(sql);
  await database.close();
}

/** Once the compiler has moved on from a release's version, that one is installed under an alias. */
function installedName(version: string): string {
  if (versionOfPglite(LAUNCHER) === version) return PGLITE;
  const alias = `pglite-${version}`;
  try {
    if (versionOfPglite(LAUNCHER, alias) === version) return alias;
  } catch {
    // It is not installed, which the error below explains.
  }
  const command = `npm install --save-dev --save-exact ${alias}@npm:${PGLITE}@${version}`;
  throw new UsageError(`a release wrote its data with PGlite ${version}, so run \`${command}\``);
}
