import { closestName, listNames } from "@nexacore/semantics";
import { createDiagnostic, type TextRange } from "@nexacore/syntax";
import { cTable } from "./c-table.ts";
import type { Dependency, ParsedManifest, SqlSettings } from "./manifest.ts";
import {
  dependencyTable,
  FIRST_PARTY_LIBRARIES,
  firstPartyPin,
  manifestDocument,
  packageTable,
  shippedSeries,
  sqlTable,
} from "./schema.ts";
import { TomlDocument } from "./toml-document.ts";
import { suggest, type Validation, validate } from "./validation.ts";

/** Gives each mistake once, at its place. */
export function parseManifest(text: string): ParsedManifest {
  const document = TomlDocument.parse(text);
  if (!(document instanceof TomlDocument)) return { manifest: null, diagnostics: [document] };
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
      `only ${listNames(FIRST_PARTY_LIBRARIES)} go by version, and the standard library needs no entry`,
    ];
    const details = { ...suggest(closestName(name, FIRST_PARTY_LIBRARIES), nameRange), notes };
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

function tableIn(parent: unknown, key: string): Record<string, unknown> | null {
  const value = isTable(parent) ? parent[key] : null;
  return isTable(value) ? value : null;
}

function isTable(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === "[object Object]";
}
