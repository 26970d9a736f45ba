/** A hardened binary names its modules by tokens. Its map says which file each one stands for. */
import { moduleToken } from "@nexacore/codegen";
import type { Database } from "@nexacore/query";
import { displayPath, PROGRAM, programModules } from "@nexacore/semantics";
import { readIfPresent, ToolError, writeAtomically } from "@nexacore/system";

const HEADING = "nexacore map 1";
const POSITION = /@[0-9a-v]{12}(?=:\d+:\d+)/g;

export function mapFileOf(binary: string): string {
  return `${binary}.map`;
}

export function writePanicMap(db: Database, binary: string): void {
  const lines = programModules(db, PROGRAM).map(
    (module) => `${moduleToken(module)} ${displayPath(db, module)}\n`,
  );
  writeAtomically(mapFileOf(binary), `${HEADING}\n${lines.sort().join("")}`);
}

/** Puts paths in place of the tokens in a text, and leaves all else as it is. */
export class Symbolizer {
  /** The tokens that `apply` has met and the map lacks. */
  readonly unknown = new Set<string>();
  private readonly paths: ReadonlyMap<string, string>;

  /** `path` is a map, or the binary beside one. Texts are Latin-1, so that any bytes pass through. */
  constructor(path: string) {
    const lines = [mapFileOf(path), path]
      .map((candidate) => readIfPresent(candidate)?.toString("latin1"))
      .find((text) => text?.startsWith(`${HEADING}\n`))
      ?.split("\n");
    if (!lines) {
      throw new ToolError("E0965", `\`${path}\` is not a map, nor a binary with one beside it`, [
        "a hardened build writes target/release-hardened/<name>.map",
      ]);
    }
    const entries = lines.map((line) => /^(@\w+) (.*)/s.exec(line) ?? []);
    this.paths = new Map(entries.map(([, token = "", file = ""]) => [token, file]));
  }

  apply(text: string): string {
    return text.replace(POSITION, (token) => {
      const path = this.paths.get(token);
      if (path === undefined) this.unknown.add(token);
      return path ?? token;
    });
  }
}
