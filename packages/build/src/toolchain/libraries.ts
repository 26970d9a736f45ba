import { installAdvice, requireProgram, ToolError } from "@nexacore/system";
import { splitWords } from "./compilers.ts";
import { tryTool } from "./tool-runner.ts";

/** A system library, as a runtime component's `component.json` names it. */
export interface Library {
  readonly pkgConfig: string;
  readonly apt: string;
}

export interface LibraryFlags {
  readonly version: string;
  readonly compile: readonly string[];
  readonly link: readonly string[];
}

/** Only successes are kept, so that watch mode notices a library installed meanwhile. */
const foundLibraries = new Map<string, LibraryFlags>();

/** One error names every library that is missing. */
export async function requireLibraries(
  libraries: readonly Library[],
): Promise<ReadonlyMap<string, LibraryFlags>> {
  const distinct = [...new Map(libraries.map((each) => [each.pkgConfig, each])).values()];
  const found = new Map<string, LibraryFlags>();
  const results = await Promise.all(distinct.map(findLibrary));
  distinct.forEach(({ pkgConfig }, index) => {
    const flags = results[index];
    if (flags) found.set(pkgConfig, flags);
  });
  const missing = distinct.filter(({ pkgConfig }) => !found.has(pkgConfig));
  if (missing.length === 0) return found;
  const names = missing.map((each) => each.pkgConfig).join(", ");
  throw new ToolError("E0921", `this program needs C libraries that are not installed: ${names}`, [
    installAdvice([...new Set(missing.map((each) => each.apt))]),
  ]);
}

export async function findLibrary({
  pkgConfig: name,
}: Pick<Library, "pkgConfig">): Promise<LibraryFlags | null> {
  const known = foundLibraries.get(name);
  if (known) return known;
  const program = requireProgram("pkg-config", "pkg-config", `finding the C library ${name}`);
  const ask = async (question: string): Promise<string | null> => {
    const { status, output } = await tryTool([program], ["--silence-errors", question, name]);
    return status === 0 ? output.trim() : null;
  };
  const [version, compile, link] = await Promise.all([
    ask("--modversion"),
    ask("--cflags"),
    ask("--libs"),
  ]);
  if (version === null || compile === null || link === null) return null;
  const flags = { version, compile: splitWords(compile), link: splitWords(link) };
  foundLibraries.set(name, flags);
  return flags;
}
