import { LineIndex } from "../text/line-index.ts";
import { Token } from "../tokens/kinds.ts";
import { type SourceFile, tokenStart, tokenText } from "./source-file.ts";

/** One token a line: its position, counted from 1, its kind and its text. */
export function dumpTokens(file: SourceFile): string {
  const lines = new LineIndex(file.text);
  const rows = Array.from(file.tokens.kinds, (kind, token) => {
    const { line, column } = lines.positionAt(tokenStart(file, token));
    const text = tokenText(file, token);
    return `${line + 1}:${column + 1} ${Token[kind]}${text === "" ? "" : ` ${JSON.stringify(text)}`}\n`;
  });
  return rows.join("");
}

/**
 * The tree as `(kind field: value …)`, less positions and whatever is absent, empty or false. Two
 * files mean the same when their dumps are equal.
 */
export function dumpTree(file: SourceFile): string {
  return file.declarations.map((declaration) => `${dumpNode(declaration, "")}\n`).join("");
}

const POSITIONS: ReadonlySet<string> = new Set([
  "from",
  "to",
  "coversTo",
  "keyword",
  "firstToken",
  "headerEndToken",
  "endToken",
]);

const DUMP_WIDTH = 100;

function dumpNode(node: unknown, indent: string): string {
  if (typeof node === "string") return JSON.stringify(node);
  if (typeof node !== "object" || node === null) return String(node);
  const inner = `${indent}  `;
  if (Array.isArray(node)) {
    return enclose(
      "[",
      node.map((item) => dumpNode(item, inner)),
      "]",
      inner,
    );
  }
  if ("text" in node) return node.text === "" ? "<missing>" : String(node.text);
  const parts: string[] = [];
  for (const [key, value] of Object.entries(node)) {
    if (POSITIONS.has(key) || isAbsent(key, value)) continue;
    if (key === "kind") parts.unshift(value);
    else parts.push(value === true && key !== "value" ? key : `${key}: ${dumpNode(value, inner)}`);
  }
  return enclose("(", parts, ")", inner);
}

function isAbsent(key: string, value: unknown): boolean {
  // The pattern `empty()` has no fields, and the pattern `Shape.empty` no list of them.
  if (Array.isArray(value)) return value.length === 0 && key !== "fields" && key !== "group";
  return value === null || (value === false && key !== "value");
}

function enclose(open: string, parts: readonly string[], close: string, indent: string): string {
  const length = parts.reduce((sum, part) => sum + part.length + 1, indent.length);
  const fits = length <= DUMP_WIDTH && !parts.some((part) => part.includes("\n"));
  if (fits) return open + parts.join(" ") + close;
  // Unlike `join`, `+` does not copy its operands, which each level of a deep tree would do again.
  const lines = parts.reduce(
    (text, part, index) => text + (index > 0 ? `\n${indent}` : "") + part,
    "",
  );
  return open + (open === "[" ? `\n${indent}` : "") + lines + close;
}
