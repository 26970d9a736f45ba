/**
 * Modules of the library whose text each project supplies. The library's own file of that name
 * declares the same function, which gives an empty list.
 */
import type { MigrationFile } from "@nexacore/project";
import { type ModuleId, moduleId, STANDARD_PACKAGE } from "@nexacore/semantics";
import type { ServedDocument } from "@nexacore/web";

export const LINKED_MIGRATIONS: ModuleId = moduleId(
  STANDARD_PACKAGE,
  "db/internal/linked_migrations.nx",
);
export const LINKED_DOCUMENTS: ModuleId = moduleId(
  STANDARD_PACKAGE,
  "web/internal/linked_documents.nx",
);

type Cell = string | boolean | readonly string[];

export function migrationsModule(migrations: readonly MigrationFile[]): string {
  const rows = migrations.map(({ name, content }) => [name, content.text]);
  return listingFunction("files() -> List<(String, String)>", rows);
}

export function documentsModule(documents: readonly ServedDocument[]): string {
  const rows = documents.map(({ always, sometimes, hasGaps, text }) => [
    always,
    sometimes,
    hasGaps,
    text,
  ]);
  return listingFunction("documents() -> List<(List<String>, List<String>, Bool, String)>", rows);
}

function listingFunction(signature: string, rows: readonly (readonly Cell[])[]): string {
  const lines = rows.map((row) => `        (${row.map(literal).join(", ")}),\n`);
  return `pub fn ${signature}:\n    [\n${lines.join("")}    ]\n`;
}

function literal(cell: Cell): string {
  if (typeof cell === "boolean") return String(cell);
  if (typeof cell !== "string") return `[${cell.map(literal).join(", ")}]`;
  const escaped = cell.replace(/[^ -~]|["\\{}]/gu, (character) => {
    return `\\u{${character.codePointAt(0)?.toString(16)}}`;
  });
  return `"${escaped}"`;
}
