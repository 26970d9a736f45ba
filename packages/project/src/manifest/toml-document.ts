import { createDiagnostic, type Diagnostic, type TextRange } from "@nexacore/syntax";
import { type AST, getStaticTOMLValue, ParseError, parseTOML } from "toml-eslint-parser";

export type KeyPath = readonly PropertyKey[];

export interface EntryRanges {
  readonly key: TextRange;
  readonly value: TextRange;
}

/** A TOML file's value, and where each part of it was written. */
export class TomlDocument {
  readonly value: unknown;
  private readonly entries = new Map<string, EntryRanges>();

  static parse(text: string): TomlDocument | Diagnostic<TextRange> {
    try {
      return new TomlDocument(text);
    } catch (error) {
      return syntaxError(error, text);
    }
  }

  private constructor(text: string) {
    const program = parseTOML(text);
    this.value = getStaticTOMLValue(program);
    for (const node of program.body[0].body) {
      if (node.type === "TOMLKeyValue") this.addEntry([], node);
      else {
        this.addKey([], node.key, node.key);
        // This path has the index of a `[[table]]` in it.
        const path = node.resolvedKey;
        if (node.kind === "array") {
          this.entries.set(JSON.stringify(path), {
            key: rangeOf(node.key),
            value: rangeOf(node.key),
          });
        }
        for (const entry of node.body) this.addEntry(path, entry);
      }
    }
  }

  /** Of the entry, or else of the nearest table around it. */
  rangesOf(path: KeyPath): EntryRanges {
    const start = { start: 0, end: 0 };
    if (path.length === 0) return { key: start, value: start };
    return this.entries.get(JSON.stringify(path)) ?? this.rangesOf(path.slice(0, -1));
  }

  private addEntry(table: KeyPath, { key, value }: AST.TOMLKeyValue): void {
    const path = this.addKey(table, key, value);
    if (value.type !== "TOMLInlineTable") return;
    for (const entry of value.body) this.addEntry(path, entry);
  }

  private addKey(table: KeyPath, key: AST.TOMLKey, value: AST.TOMLNode): KeyPath {
    const path = [...table];
    for (const part of key.keys) {
      path.push(part.type === "TOMLBare" ? part.name : part.value);
      const id = JSON.stringify(path);
      if (!this.entries.has(id))
        this.entries.set(id, { key: rangeOf(part), value: rangeOf(value) });
    }
    return path;
  }
}

function rangeOf({ range: [start, end] }: AST.TOMLNode): TextRange {
  return { start, end };
}

function syntaxError(error: unknown, text: string): Diagnostic<TextRange> {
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
