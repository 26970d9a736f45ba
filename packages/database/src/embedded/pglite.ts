import { createRequire } from "node:module";
import { join } from "node:path";
import type { Extension, PGlite, protocol } from "@electric-sql/pglite";
import {
  fileStamp,
  INSTALLATION_FOLDER,
  ignoringRefusal,
  PGLITE_SERIES,
  readIfPresent,
  readRecord,
  statIfPresent,
  userCacheFolder,
  writeAtomically,
  writeRecord,
} from "@nexacore/system";

/** An extension can be created only if it was named at the start. Naming these costs little. */
const EXTENSIONS = [
  "btree_gin",
  "btree_gist",
  "citext",
  "cube",
  "earthdistance",
  "fuzzystrmatch",
  "hstore",
  "intarray",
  "isn",
  "lo",
  "ltree",
  "moddatetime",
  "pg_trgm",
  "pgcrypto",
  "tablefunc",
  "unaccent",
  "uuid_ossp",
];

/** PGlite finds its WebAssembly beside its own files, so it stays out of the bundle. */
const load = createRequire(join(INSTALLATION_FOLDER, "package.json"));

/**
 * Opens the database in `folder`, or makes an empty one there. Without a folder it lives in
 * memory. Its calls block, so it belongs on a worker thread.
 */
export async function openPglite(folder: string | null): Promise<PGlite> {
  const isNew = folder === null || statIfPresent(folder) === null;
  return pgliteClass().create({
    ...(folder !== null && { dataDir: folder }),
    ...(isNew && { loadDataDir: await emptyDatabase() }),
    extensions: Object.fromEntries(EXTENSIONS.map((name) => [name, extensionNamed(name)])),
  });
}

/** Running `initdb` takes several times as long as unpacking what it made. */
async function emptyDatabase(): Promise<Blob> {
  const path = join(userCacheFolder(), `pglite-${PGLITE_SERIES}.tar`);
  // Any later write changes the stamp, which is far cheaper to compare than a checksum of 40 MB.
  const receipt = `${path}.whole`;
  const saved = readRecord<true>(receipt, String(fileStamp(path))) && readIfPresent(path);
  if (saved) return new Blob([new Uint8Array(saved)]);
  const fresh = await pgliteClass().create();
  const archive = await fresh.dumpDataDir("none");
  await fresh.close();
  const bytes = new Uint8Array(await archive.arrayBuffer());
  ignoringRefusal(() => {
    writeAtomically(path, bytes);
    writeRecord(receipt, String(fileStamp(path)), true);
  });
  return archive;
}

/** Writes and reads the messages of PostgreSQL's protocol. */
export function pgliteProtocol(): typeof protocol {
  return load("@electric-sql/pglite").protocol;
}

function pgliteClass(): typeof PGlite {
  return load("@electric-sql/pglite").PGlite;
}

function extensionNamed(name: string): Extension {
  return load(`@electric-sql/pglite/contrib/${name}`)[name];
}
