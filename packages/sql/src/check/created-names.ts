/** A program may add to its schema as it runs, as with a temporary table. Those names are not errors. */
import { type Database, query, storedValue } from "@nexacore/query";
import { PROGRAM } from "@nexacore/semantics";
import type { ServerError } from "../description.ts";
import { moduleStatements, sqlModules } from "../source/sites.ts";
import { splitStatements } from "../text/statements.ts";
import { nameOf } from "../text/tokens.ts";
import { UNDEFINED_NAMES } from "./server-errors.ts";

/** The library keeps its own tables, such as the record of migrations, under this prefix. */
const LIBRARY_PREFIX = "nexacore_";

/** In DDL, the new object's name follows one of these words, after any `SKIPPED_WORDS`. */
const WORDS_BEFORE_NAME = new Set<string | null>([
  "table",
  "view",
  "index",
  "sequence",
  "function",
  "procedure",
  "type",
  "domain",
  "schema",
  "add",
  "column",
  "to",
]);
const SKIPPED_WORDS = new Set<string | null>([
  "if",
  "not",
  "exists",
  "concurrently",
  "column",
  "temp",
  "temporary",
  "table",
]);

export function isAboutCreatedName(db: Database, { code, message }: ServerError): boolean {
  if (!UNDEFINED_NAMES.includes(code)) return false;
  // The first name in the message is the missing one: `relation "a.b"`, `column u.b`, `function b(…)`.
  const missing =
    /^\S+ ("[^"]+"|[^ (]+)/.exec(message)?.[1]?.replaceAll('"', "").split(".").at(-1) ?? "";
  return missing.startsWith(LIBRARY_PREFIX) || createdNames(db, PROGRAM).includes(missing);
}

const createdNames = query(
  "createdNames",
  (db: Database, _: string): readonly string[] => {
    const texts = sqlModules(db).flatMap((module) => moduleStatements(db, module));
    return [...new Set(texts.flatMap(namesCreatedBy))].sort();
  },
  { persist: storedValue() },
);

function namesCreatedBy(script: string): string[] {
  return splitStatements(script).flatMap(({ tokens }) => {
    const words = tokens.map(nameOf);
    const isSelectInto = words[0] === "select" && words.includes("into");
    if (words[0] !== "create" && words[0] !== "alter" && !isSelectInto) return [];
    return words.flatMap((word, index) => {
      const isAltered = words[0] === "alter" && index === 1;
      if (isAltered || !(isSelectInto ? word === "into" : WORDS_BEFORE_NAME.has(word))) return [];
      let next = index + 1;
      while (SKIPPED_WORDS.has(words[next] ?? null)) next++;
      while (tokens[next + 1]?.text === ".") next += 2;
      return words[next] ?? [];
    });
  });
}
