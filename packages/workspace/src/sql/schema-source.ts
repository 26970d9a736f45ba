import { join, resolve } from "node:path";
import type { Project } from "@nexacore/project";
import { MANIFEST_FILE, readMigrations } from "@nexacore/project";
import type { SchemaScripts } from "@nexacore/sql";
import { createDiagnostic } from "@nexacore/syntax";
import type { Report, SourceContent, SourceFiles } from "@nexacore/system";
import { keyOf } from "@nexacore/system";

/** Where a project's schema comes from. Equal keys mean equal schemas. */
export type SchemaSource = { readonly key: string } & (
  | { readonly kind: "off" | "none" }
  | { readonly kind: "unusable"; readonly problems: readonly Report[] }
  | { readonly kind: "server"; readonly url: string }
  | ScriptSource
);

export interface ScriptSource {
  readonly key: string;
  readonly kind: SchemaScripts["kind"];
  readonly scripts: readonly SourceContent[];
}

export function findSchemaSource({ root }: Project, files: SourceFiles): SchemaSource {
  const sql = root.manifest?.sql ?? { isChecked: true, schema: null };
  if (!sql.isChecked) return { kind: "off", key: "off" };
  if (sql.schema === null) {
    const scripts = readMigrations(root.folder, files).map((migration) => migration.content);
    // Every command reports a migration that cannot be read, whether or not SQL is checked.
    const isUsable = scripts.length > 0 && scripts.every((script) => script.problem === null);
    return isUsable ? fromScripts("migrations", scripts) : { kind: "none", key: "none" };
  }
  const path = resolve(root.folder, sql.schema.path);
  const script = files.read(path);
  if (script && !script.problem) return fromScripts("dump", [script]);
  const document = files.read(join(root.folder, MANIFEST_FILE)) ?? { path, text: "" };
  const at = { document, ...sql.schema.range };
  const notes = [`looked for ${path}`, "`pg_dump --schema-only` writes such a file"];
  const problem =
    script?.problem ?? createDiagnostic("E0810", "the schema file does not exist", at, { notes });
  return { kind: "unusable", key: keyOf(path, script?.hash, document.text), problems: [problem] };
}

function fromScripts(kind: ScriptSource["kind"], scripts: readonly SourceContent[]): SchemaSource {
  return { kind, scripts, key: keyOf(kind, ...scripts.map((script) => script.hash)) };
}
