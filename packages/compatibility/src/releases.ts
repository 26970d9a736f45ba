import { readFileSync } from "node:fs";
import { join } from "node:path";
import { type Fact, parseListing } from "@nexacore/surface";
import { entriesOf, readIfPresent } from "@nexacore/system";

export const RELEASES: string = join(import.meta.dirname, "..", "releases");

/** What a release's folder holds. All but the last are written once, by `pin`. */
export const FILES = {
  surface: "surface.txt",
  packages: "packages",
  tables: "tables.sql",
  record: "record.json",
  exceptions: "exceptions.txt",
} as const;

export interface Release {
  readonly name: string;
  readonly folder: string;
}

export function listReleases(): Release[] {
  return entriesOf(RELEASES).map(({ name }) => ({ name, folder: join(RELEASES, name) }));
}

export function releasedSurface({ folder }: Release): Fact[] {
  return parseListing(readFileSync(join(folder, FILES.surface), "utf8"));
}

/** The reported breaks that harm no program. */
export function exceptionsOf({ folder }: Release): string[] {
  return parseExceptions(readIfPresent(join(folder, FILES.exceptions))?.toString() ?? "");
}

/** Each paragraph is a `#` comment that gives the reason, and then the lines that it excuses. */
export function parseExceptions(text: string): string[] {
  return text.split(/\n\s*\n/).flatMap((paragraph) => {
    const lines = paragraph.split("\n").filter((line) => line.trim() !== "");
    if (lines[0] === undefined || /^#\s*\S/.test(lines[0])) {
      return lines.filter((line) => !line.startsWith("#"));
    }
    throw new SyntaxError(`this exception needs a \`# reason\` above it: ${lines[0]}`);
  });
}
