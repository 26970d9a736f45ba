import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Report } from "@nexacore/system";
import { entriesOf, type SourceContent, SourceFiles, UsageError } from "@nexacore/system";

export const MIGRATIONS_FOLDER = "migrations";

const NUMBER_WIDTH = 4;

export interface MigrationFile {
  readonly name: string;
  readonly content: SourceContent;
}

/** By number, so `10_b.sql` comes after `9_a.sql`. `db.migrate` checks the names. */
export function readMigrations(projectFolder: string, files: SourceFiles): MigrationFile[] {
  const folder = join(projectFolder, MIGRATIONS_FOLDER);
  const names = entriesOf(folder).map((entry) => entry.name);
  return names
    .filter((name) => name.endsWith(".sql") && !name.startsWith("."))
    .sort()
    .sort((left, right) => Number(numberOf(left) - numberOf(right)))
    .flatMap((name) => {
      const content = files.read(join(folder, name));
      return content ? [{ name, content }] : [];
    });
}

/** Writes an empty migration with the next number, and gives its path. */
export function createMigration(projectFolder: string, title: string): string {
  const words = title.toLowerCase().match(/[\p{L}\p{N}]+/gu);
  if (!words) throw new UsageError("a migration's name needs a letter or a digit");
  const last = readMigrations(projectFolder, new SourceFiles()).at(-1)?.name ?? "";
  const width = Math.max(NUMBER_WIDTH, digitsOf(last).length);
  const number = String(numberOf(last) + 1n).padStart(width, "0");
  const folder = join(projectFolder, MIGRATIONS_FOLDER);
  const path = join(folder, `${number}_${words.join("_")}.sql`);
  mkdirSync(folder, { recursive: true });
  writeFileSync(path, "", { flag: "wx" });
  return path;
}

/** Files that cannot be read, or are not text. */
export function problemsOf(migrations: readonly MigrationFile[]): Report[] {
  return migrations.flatMap(({ content }) => content.problem ?? []);
}

/** A timestamp with milliseconds has more digits than a Number keeps. */
function numberOf(name: string): bigint {
  return BigInt(digitsOf(name));
}

function digitsOf(name: string): string {
  return /^\d+/.exec(name)?.[0] ?? "0";
}
