import { renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import {
  PGLITE_SERIES,
  readIfPresent,
  statIfPresent,
  ToolError,
  tryLock,
  writeAtomically,
} from "@nexacore/system";
import { Engine } from "./engine.ts";

export const DATA_FOLDER = ".nexa";

/** Says which layout and which PGlite wrote the data. It is written last, once the data is whole. */
const MARKER = `format 1, PGlite ${PGLITE_SERIES}\n`;
const RETRY_MILLISECONDS = 100;

export interface ProjectDatabase {
  readonly url: string;
  /** True when another command has the data open, and this one shares its server. */
  readonly isBorrowed: boolean;
  stop(): Promise<void>;
}

/** The embedded database that keeps a project's data from one run to the next. */
export async function openProjectDatabase(projectFolder: string): Promise<ProjectDatabase> {
  const folder = join(projectFolder, DATA_FOLDER);
  const urlFile = join(folder, "database-url");
  while (true) {
    const release = await tryLock(folder);
    if (release) return serve(folder, urlFile, release);
    // The lock's holder first removes any URL that a killed command has left.
    await sleep(RETRY_MILLISECONDS);
    const url = readIfPresent(urlFile)?.toString();
    if (url?.endsWith("\n")) return { url: url.trim(), isBorrowed: true, stop: async () => {} };
  }
}

async function serve(
  folder: string,
  urlFile: string,
  release: () => void,
): Promise<ProjectDatabase> {
  let engine: Engine | null = null;
  const stop = async (): Promise<void> => {
    rmSync(urlFile, { force: true });
    await engine?.stop();
    release();
  };
  try {
    rmSync(urlFile, { force: true });
    const [data, markerFile] = [join(folder, "database"), join(folder, "database-version")];
    writeAtomically(join(folder, ".gitignore"), "*\n");
    checkVersion(data, markerFile);
    engine = await Engine.start(data);
    writeAtomically(markerFile, MARKER);
    writeFileSync(urlFile, `${engine.url}\n`, { mode: 0o600 });
    return { url: engine.url, isBorrowed: false, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

function checkVersion(data: string, markerFile: string): void {
  const marker = readIfPresent(markerFile)?.toString();
  if (!statIfPresent(data)) rmSync(markerFile, { force: true });
  else if (marker === undefined) renameSync(data, `${data}-unfinished-${Date.now()}`);
  else if (marker !== MARKER) {
    const versions = `it is in "${marker.trim()}", and this nexacore reads "${MARKER.trim()}"`;
    throw new ToolError("E0931", `the data in ${DATA_FOLDER}/ cannot be opened: ${versions}`, [
      "nothing was changed, so the nexacore that wrote it can still read it",
      `to start again with an empty database, move or delete ${DATA_FOLDER}/`,
    ]);
  }
}
