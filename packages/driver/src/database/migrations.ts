import { join } from "node:path";
import { type ModuleId, moduleId, STANDARD_PACKAGE } from "@nexacore/semantics";
import { entriesOf } from "../files/disk.ts";
import { SourceContent, type SourceFiles } from "../files/source-files.ts";
import type { Report } from "../report.ts";

export const MIGRATIONS_FOLDER = "migrations";

/** The library's own file lists none. Each project sees one that lists its migrations instead. */
export const LINKED_MIGRATIONS: ModuleId = moduleId(
  STANDARD_PACKAGE,
  "db/internal/linked_migrations.nx",
);

export interface MigrationFile {
  readonly name: string;
  readonly content: SourceContent;
}

/** Sorted by name. `db.migrate` checks the names and decides the order. */
export function readMigrations(projectFolder: string, files: SourceFiles): MigrationFile[] {
  const folder = join(projectFolder, MIGRATIONS_FOLDER);
  const names = entriesOf(folder).map((entry) => entry.name);
  return names
    .filter((name) => name.endsWith(".sql") && !name.startsWith("."))
    .sort()
    .flatMap((name) => {
      const content = files.read(join(folder, name));
      return content ? [{ name, content }] : [];
    });
}

/** Files that cannot be read, or are not text. */
export function problemsOf(migrations: readonly MigrationFile[]): Report[] {
  return migrations.flatMap(({ content }) => content.problem ?? []);
}

export function linkedMigrations(
  path: string,
  migrations: readonly MigrationFile[],
): SourceContent {
  const rows = migrations.map(
    ({ name, content }) => `        (${stringLiteral(name)}, ${stringLiteral(content.text)}),\n`,
  );
  const source = `pub fn files() -> List<(String, String)>:\n    [\n${rows.join("")}    ]\n`;
  return new SourceContent(path, Buffer.from(source));
}

function stringLiteral(text: string): string {
  const escaped = text.replace(/[^ -~]|["\\{}]/gu, (character) => {
    return `\\u{${character.codePointAt(0)?.toString(16)}}`;
  });
  return `"${escaped}"`;
}
