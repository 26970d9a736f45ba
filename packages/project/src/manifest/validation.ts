/** Checks one table of a manifest against its schema, and says each mistake in plain words. */
import { closestName, listNames } from "@nexacore/semantics";
import { createDiagnostic, type Diagnostic, type TextRange } from "@nexacore/syntax";
import * as z from "zod";
import { EDITION } from "./schema.ts";
import type { KeyPath, TomlDocument } from "./toml-document.ts";

export interface Validation {
  readonly document: TomlDocument;
  readonly diagnostics: Diagnostic<TextRange>[];
}

const EXAMPLES: Readonly<Record<string, string>> = {
  package: "[package]",
  name: 'name = "my-service"',
  version: 'version = "0.1.0"',
  edition: `edition = "${EDITION}"`,
  schema: 'schema = "db/schema.sql"',
  path: 'path = "../folder"',
  git: 'git = "https://example.com/money.git"',
  tag: 'tag = "v1.2.0"',
};

export function validate<Schema extends z.ZodType>(
  { document, diagnostics }: Validation,
  schema: Schema,
  table: KeyPath,
  value: unknown,
): z.output<Schema> | null {
  const result = schema.safeParse(value, { reportInput: true });
  if (result.success) return result.data;
  const knownKeys = schema instanceof z.ZodObject ? Object.keys(schema.shape) : [];
  const unknownKeys = result.error.issues.flatMap((issue) =>
    issue.code === "unrecognized_keys" ? issue.keys : [],
  );
  const misspelt = unknownKeys.map((key) => closestName(key, knownKeys));
  for (const key of unknownKeys) diagnostics.push(unknownKey(document, table, key, knownKeys));
  for (const issue of result.error.issues) {
    if (issue.code === "unrecognized_keys") continue;
    // A misspelt key is also a missing one, but it is one mistake.
    if (issue.input === undefined && misspelt.includes(String(issue.path.at(-1)))) continue;
    diagnostics.push(badValue(document, [...table, ...issue.path], issue));
  }
  return null;
}

function unknownKey(
  document: TomlDocument,
  table: KeyPath,
  key: string,
  knownKeys: readonly string[],
): Diagnostic<TextRange> {
  const at = document.rangesOf([...table, key]).key;
  const meant = closestName(key, knownKeys);
  const notes = meant ? [] : [`it may have ${listNames(knownKeys, knownKeys.length)}`];
  const message = `${describeTable(table)} has no key \`${key}\``;
  return createDiagnostic("E0902", message, at, { ...suggest(meant, at), notes });
}

function badValue(
  document: TomlDocument,
  path: KeyPath,
  issue: z.core.$ZodIssue,
): Diagnostic<TextRange> {
  const ranges = document.rangesOf(path);
  if (issue.code !== "invalid_type") return createDiagnostic("E0902", issue.message, ranges.value);
  const key = String(path.findLast((part) => typeof part === "string"));
  const example = EXAMPLES[key];
  if (issue.input === undefined) {
    const message = `${describeTable(path.slice(0, -1))} lacks \`${key}\``;
    const notes = example ? [`add \`${example}\``] : [];
    return createDiagnostic("E0902", message, ranges.key, { notes });
  }
  const kinds: Record<string, string> = {
    string: "text in quotes",
    array: "a list",
    boolean: "`true` or `false`",
  };
  const subject = typeof path.at(-1) === "number" ? `each item of \`${key}\`` : `\`${key}\``;
  const message = `${subject} must be ${kinds[issue.expected] ?? "a table"}`;
  return createDiagnostic("E0902", message, ranges.value, {
    notes: example ? [`for example, \`${example}\``] : [],
  });
}

export function suggest(
  meant: string | null,
  at: TextRange,
): Partial<Pick<Diagnostic<TextRange>, "fixes">> & { label?: string } {
  if (meant === null) return {};
  const fixes = [{ title: `Change it to \`${meant}\``, edits: [{ at, text: meant }] }];
  return { label: `did you mean \`${meant}\`?`, fixes };
}

function describeTable(path: KeyPath): string {
  return path.length === 0 ? "the manifest" : `\`[${path.join(".")}]\``;
}
