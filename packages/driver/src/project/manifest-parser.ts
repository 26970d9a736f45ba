import { createDiagnostic, type Diagnostic, type TextRange } from "@nexacore/syntax";
import leven from "leven";
import { ParseError } from "toml-eslint-parser";
import * as z from "zod";
import { cTable } from "./c-table.ts";
import type { Dependency, ParsedManifest, SqlSettings } from "./manifest.ts";
import {
  dependencyTable,
  EDITION,
  FIRST_PARTY_LIBRARIES,
  firstPartyPin,
  manifestDocument,
  packageTable,
  shippedSeries,
  sqlTable,
} from "./manifest-schema.ts";
import { type KeyPath, TomlDocument } from "./toml-document.ts";

interface Validation {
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

/** Gives each mistake once, at its place. */
export function parseManifest(text: string): ParsedManifest {
  let document: TomlDocument;
  try {
    document = new TomlDocument(text);
  } catch (error) {
    return { manifest: null, diagnostics: [syntaxError(error, text)] };
  }
  const validation: Validation = { document, diagnostics: [] };
  validate(validation, manifestDocument, [], document.value);
  const own = tableIn(document.value, "package");
  const about = own && validate(validation, packageTable, ["package"], own);
  const native = tableIn(document.value, "c");
  const c = (native && validate(validation, cTable, ["c"], native)) ?? undefined;
  const dependencies = Object.entries(tableIn(document.value, "dependencies") ?? {}).flatMap(
    ([name, value]) => validateDependency(validation, name, value) ?? [],
  );
  const sql = validateSql(validation);
  const diagnostics = validation.diagnostics.sort(
    (a, b) => a.primary.at.start - b.primary.at.start,
  );
  if (!about || diagnostics.length > 0) return { manifest: null, diagnostics };
  return {
    manifest: {
      name: about.name,
      version: about.version,
      license: about.license,
      c,
      sql,
      dependencies,
    },
    diagnostics,
  };
}

function validateSql(validation: Validation): SqlSettings {
  const { document } = validation;
  const table = tableIn(document.value, "sql") ?? {};
  const { check = true, schema: path } = validate(validation, sqlTable, ["sql"], table) ?? {};
  const range = document.rangesOf(["sql", "schema"]).value;
  return { isChecked: check, schema: path === undefined ? null : { path, range } };
}

export function syntaxError(error: unknown, text: string): Diagnostic<TextRange> {
  if (!(error instanceof ParseError || error instanceof RangeError)) throw error;
  const start = error instanceof ParseError ? Math.min(error.index, text.length) : 0;
  const reason = error instanceof ParseError ? error.message : "it nests too deeply";
  const label = reason.replace(/^[A-Z]/, (initial) => initial.toLowerCase());
  const message = `this is not valid TOML: ${label}`;
  return createDiagnostic("E0901", message, { start, end: start }, { notes: hintsAt(text, start) });
}

/** The parser's own words do not help with what cannot be seen, or looks right. */
function hintsAt(text: string, offset: number): string[] {
  const character = text.charAt(offset);
  if (/\r(?!\n)/.test(text)) return ["lines must end in LF or CRLF, not in CR alone"];
  if (/[“”‘’]/.test(character)) return ['use a plain `"`, not a curly quote'];
  if (character !== " " && /[\p{Zs}\p{Cf}]/u.test(character)) {
    const code = character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0");
    return [`there is an invisible character here, U+${code}`];
  }
  return /=[ \t]*\p{L}*$/u.test(text.slice(0, offset)) && /\p{L}/u.test(character)
    ? ["text needs quotes around it"]
    : [];
}

function validateDependency(
  validation: Validation,
  name: string,
  value: unknown,
): Dependency | null {
  const path = ["dependencies", name];
  const nameRange = validation.document.rangesOf(path).key;
  const isFirstParty = FIRST_PARTY_LIBRARIES.includes(name);
  if (isTable(value) && (!isFirstParty || "path" in value || "git" in value)) {
    return validateDependencyTable(validation, name, value);
  }
  if (isTable(value)) {
    const message = `\`${name}\` ships with the compiler, so its entry is only a version`;
    const notes = [
      `write \`${name} = "${shippedSeries()}"\``,
      "what it reaches counts for the package that calls it, so `allow` belongs on that package",
    ];
    validation.diagnostics.push(createDiagnostic("E0902", message, nameRange, { notes }));
  } else if (isFirstParty) validate(validation, firstPartyPin, path, value);
  else {
    const notes = [
      `say where the package is: \`${name} = { path = "../${name}" }\`, or \`{ git = "URL" }\``,
      `only ${quoteAll(FIRST_PARTY_LIBRARIES)} go by version, and the standard library needs no entry`,
    ];
    const details = { ...suggest(nearest(name, FIRST_PARTY_LIBRARIES), nameRange), notes };
    const message = `there is no first-party library called \`${name}\``;
    validation.diagnostics.push(createDiagnostic("E0903", message, nameRange, details));
  }
  return null;
}

function validateDependencyTable(
  validation: Validation,
  name: string,
  table: unknown,
): Dependency | null {
  const path = ["dependencies", name];
  const entry = validate(validation, dependencyTable, path, table);
  if (!entry) return null;
  const { document } = validation;
  const rangeOf = (key: string): TextRange => document.rangesOf([...path, key]).value;
  const { git, tag = null, rev } = entry;
  const source: Dependency["source"] = git
    ? { kind: "git", url: git, tag, rev: rev?.toLowerCase() ?? null }
    : { kind: "path", path: entry.path ?? "" };
  return {
    name,
    source,
    requirement: entry.version ?? null,
    nameRange: document.rangesOf(path).key,
    sourceRange: rangeOf(source.kind),
    allow: entry.allow ? { capabilities: entry.allow, range: rangeOf("allow") } : null,
  };
}

function validate<Schema extends z.ZodType>(
  { document, diagnostics }: Validation,
  schema: Schema,
  table: KeyPath,
  value: unknown,
): z.output<Schema> | null {
  const result = schema.safeParse(value, { reportInput: true });
  if (result.success) return result.data;
  const knownKeys = schema instanceof z.ZodObject ? Object.keys(schema.shape) : [];
  const strayKeys = result.error.issues.flatMap((issue) =>
    issue.code === "unrecognized_keys" ? issue.keys : [],
  );
  const misspelt = strayKeys.map((key) => nearest(key, knownKeys));
  for (const key of strayKeys) diagnostics.push(unknownKey(document, table, key, knownKeys));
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
  const meant = nearest(key, knownKeys);
  const notes = meant ? [] : [`it may have ${quoteAll(knownKeys)}`];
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

function suggest(
  meant: string | null,
  at: TextRange,
): Partial<Pick<Diagnostic<TextRange>, "fixes">> & { label?: string } {
  if (meant === null) return {};
  const fixes = [{ title: `Change it to \`${meant}\``, edits: [{ at, text: meant }] }];
  return { label: `did you mean \`${meant}\`?`, fixes };
}

function nearest(word: string, candidates: readonly string[]): string | null {
  return candidates.find((candidate) => leven(word.toLowerCase(), candidate) <= 2) ?? null;
}

function describeTable(path: KeyPath): string {
  return path.length === 0 ? "the manifest" : `\`[${path.join(".")}]\``;
}

function quoteAll(words: readonly string[]): string {
  return new Intl.ListFormat("en-GB").format(words.map((word) => `\`${word}\``));
}

function tableIn(parent: unknown, key: string): Record<string, unknown> | null {
  const value = isTable(parent) ? parent[key] : null;
  return isTable(value) ? value : null;
}

function isTable(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === "[object Object]";
}
