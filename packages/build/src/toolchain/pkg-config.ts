/** Asks pkg-config, and keeps its answers: starting it would be a tenth of a small rebuild. */

import { delimiter, join } from "node:path";
import {
  entriesOf,
  fileStamp,
  keyOf,
  readRecord,
  requireProgram,
  userCacheFolder,
  writeRecord,
} from "@nexacore/system";
import { splitWords } from "./compilers.ts";
import { tryTool } from "./tool-runner.ts";

export interface LibraryFlags {
  readonly version: string;
  readonly compile: readonly string[];
  readonly link: readonly string[];
}

interface Answer {
  readonly flags: LibraryFlags;
  /** The folders that pkg-config searches. */
  readonly folders: readonly string[];
  readonly stamp: string;
}

/** Null for a library that is not installed, which is asked about again the next time. */
export async function askPkgConfig(name: string): Promise<LibraryFlags | null> {
  const program = requireProgram("pkg-config", "pkg-config", `finding the C library ${name}`);
  const settings = Object.entries(process.env).filter(([variable]) =>
    /^PKG_?CONF|_PATH$|^CPATH$/.test(variable),
  );
  const key = keyOf(name, program, fileStamp(program), settings.sort());
  const record = join(userCacheFolder(), "pkg-config", keyOf(name));
  const known = readRecord<Answer>(record, key);
  if (known && known.stamp === stampOf(known.folders)) return known.flags;

  const ask = async (question: string, about = name): Promise<string | null> => {
    const { status, output } = await tryTool([program], ["--silence-errors", question, about]);
    return status === 0 ? output.trim() : null;
  };
  const { PKG_CONFIG_PATH, PKG_CONFIG_LIBDIR } = process.env;
  const builtIn = PKG_CONFIG_LIBDIR ?? (await ask("--variable=pc_path", "pkg-config"));
  const folders = [PKG_CONFIG_PATH, builtIn].flatMap((path) => (path ? path.split(delimiter) : []));
  const stamp = stampOf(folders);
  const [version, compile, link] = await Promise.all([
    ask("--modversion"),
    ask("--cflags"),
    ask("--libs"),
  ]);
  if (version === null || compile === null || link === null) return null;
  const flags = { version, compile: splitWords(compile), link: splitWords(link) };
  if (builtIn !== null) writeRecord(record, key, { flags, folders, stamp } satisfies Answer);
  return flags;
}

/** Of every file there, since one library's flags include those of the libraries that it requires. */
function stampOf(folders: readonly string[]): string {
  return keyOf(
    folders.map((folder) =>
      entriesOf(folder).map(({ name }) => [name, fileStamp(join(folder, name))]),
    ),
  );
}
