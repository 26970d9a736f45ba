// Edits touch only the characters of one entry, so comments, order and spacing stay as they were.

import { isDeepStrictEqual } from "node:util";
import { importName } from "@nexacore/semantics";
import { ToolError } from "@nexacore/system";
import { type AST, getStaticTOMLValue, parseTOML } from "toml-eslint-parser";
import { MANIFEST_FILE } from "../manifest/manifest.ts";

/** A first-party pin, or the keys of a dependency's table. */
export type EntryValue = string | Readonly<Record<string, string | readonly string[]>>;

interface Line {
  /** From the top of the document. */
  readonly path: readonly string[];
  readonly node: AST.TOMLKeyValue | AST.TOMLTable;
}

type Splice = readonly [start: number, end: number, text: string];

const TABLE = "dependencies";

/** The dependencies' names, as the manifest spells them. Every function here needs valid TOML. */
export function dependencyNames(text: string): string[] {
  return Object.keys(dependenciesIn(text));
}

export function dependencyKey(text: string, name: string): string | undefined {
  return dependencyNames(text).find((each) => importName(each) === importName(name));
}

/** Adds an entry after the others, or changes it where it stands. A limit by `allow` is kept. */
export function withDependency(text: string, name: string, value: EntryValue): string {
  const key = dependencyKey(text, name) ?? name;
  const before = dependenciesIn(text);
  const allow = (before[key] as { allow?: string[] } | undefined)?.allow;
  const entry = allow && typeof value !== "string" && !value.allow ? { ...value, allow } : value;
  const own = linesOf(text, key);
  const [first] = own;
  let edited: string;
  if (first?.path.length === 2 && first.node.type === "TOMLKeyValue") {
    edited = splice(text, [[...first.node.value.range, showValue(entry)]]);
  } else if (own.length > 0 && typeof value !== "string") {
    edited = splice(text, replaceKeys(text, own, value));
  } else {
    const rest = splice(
      text,
      own.map((line) => removal(text, line)),
    );
    edited = append(rest, `${showKey(key)} = ${showValue(entry)}`);
  }
  return verified(edited, { ...before, [key]: entry });
}

/** A comment at the end of the entry's line goes with it. */
export function withoutDependency(text: string, key: string): string {
  const { [key]: _, ...others } = dependenciesIn(text);
  return verified(
    splice(
      text,
      linesOf(text, key).map((line) => removal(text, line)),
    ),
    others,
  );
}

/** For an entry that is spread over lines: `[dependencies.money]`, or `money.git = …`. */
function replaceKeys(
  text: string,
  own: readonly Line[],
  value: Exclude<EntryValue, string>,
): Splice[] {
  const splices: Splice[] = [];
  const missing = new Map(Object.entries(value));
  const pairs = own.flatMap((line) =>
    line.node.type === "TOMLKeyValue" ? [{ ...line, node: line.node }] : [],
  );
  for (const line of pairs) {
    const key = line.path[2] ?? "";
    const wanted = missing.get(key);
    missing.delete(key);
    if (wanted) splices.push([...line.node.value.range, showValue(wanted)]);
    else if (key !== "allow") splices.push(removal(text, line));
  }
  const last = pairs.at(-1)?.node;
  if (!last) return [];
  const prefix = text.slice(lineStart(text, last.range[0]), last.key.keys.at(-1)?.range[0]);
  const added = [...missing].map(([key, each]) => `${prefix}${key} = ${showValue(each)}`);
  return [...splices, ...added.map((line) => insertionAfter(text, last, line))];
}

function append(text: string, line: string): string {
  const table = parseTOML(text).body[0].body.find(
    (node): node is AST.TOMLTable => node.type === "TOMLTable" && node.resolvedKey.join() === TABLE,
  );
  if (table) {
    const last = table.body.at(-1);
    const indent = last ? text.slice(lineStart(text, last.range[0]), last.range[0]) : "";
    return splice(text, [insertionAfter(text, last ?? table.key, indent + line)]);
  }
  return [text.trimEnd(), "", `[${TABLE}]`, line, ""].join(lineBreakOf(text));
}

function linesOf(text: string, key: string): Line[] {
  const pathOf = (node: AST.TOMLKeyValue | AST.TOMLTable): string[] => getStaticTOMLValue(node.key);
  const lines = parseTOML(text).body[0].body.flatMap((node): Line[] => {
    const body = node.type === "TOMLTable" ? node.body : [];
    const inner = body.map((pair) => ({ path: [...pathOf(node), ...pathOf(pair)], node: pair }));
    return [{ path: pathOf(node), node }, ...inner];
  });
  return lines.filter(({ path }) => path[0] === TABLE && path[1] === key);
}

function removal(text: string, { node }: Line): Splice {
  const [start, end] = node.type === "TOMLTable" ? node.key.range : node.range;
  return [lineStart(text, start), nextLineStart(text, end), ""];
}

function insertionAfter(text: string, { range }: AST.TOMLNode, line: string): Splice {
  const at = nextLineStart(text, range[1]);
  const lineBreak = lineBreakOf(text);
  return [at, at, text[at - 1] === "\n" ? line + lineBreak : lineBreak + line];
}

/** The splices come in the order of the text. */
function splice(text: string, splices: readonly Splice[]): string {
  return splices.reduceRight(
    (edited, [start, end, inserted]) => edited.slice(0, start) + inserted + edited.slice(end),
    text,
  );
}

function lineStart(text: string, offset: number): number {
  return text.lastIndexOf("\n", offset) + 1;
}

function nextLineStart(text: string, offset: number): number {
  return text.indexOf("\n", offset) + 1 || text.length;
}

function lineBreakOf(text: string): string {
  return text.includes("\r\n") ? "\r\n" : "\n";
}

function showKey(key: string): string {
  return /^[\w-]+$/.test(key) ? key : showValue(key);
}

function showValue(value: EntryValue | readonly string[]): string {
  if (typeof value === "string") return JSON.stringify(value).replaceAll("\x7f", "\\u007f");
  if (Array.isArray(value)) return `[${value.map(showValue).join(", ")}]`;
  const pairs = Object.entries(value).map(([key, each]) => `${key} = ${showValue(each)}`);
  return `{ ${pairs.join(", ")} }`;
}

function dependenciesIn(text: string): Record<string, unknown> {
  const table = getStaticTOMLValue(parseTOML(text))[TABLE];
  return typeof table === "object" ? { ...table } : {};
}

/**
 * Checks that the edited text has the `expected` dependencies. TOML has more ways to write a table
 * than this file can edit, and such a manifest must be refused, not damaged.
 */
function verified(edited: string, expected: Record<string, unknown>): string {
  try {
    if (isDeepStrictEqual(dependenciesIn(edited), expected)) return edited;
  } catch {
    // Text that no longer parses gets the same answer.
  }
  throw new ToolError(
    "E0957",
    `the dependencies in ${MANIFEST_FILE} cannot be edited as they are written`,
    [`put them under a \`[${TABLE}]\` line, or make this change by hand`],
  );
}
