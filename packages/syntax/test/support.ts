import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { type Fix, hashTokens, type SourceFile, type TextRange } from "../src/index.ts";

export const ROOT = join(import.meta.dirname, "../../..");

/** The `.nx` files under the given folders of the repository; by default, all of them. */
export function sourceFiles(folders = ["."]): { path: string; text: string }[] {
  return folders.flatMap((folder) =>
    readdirSync(join(ROOT, folder), { withFileTypes: true }).flatMap((entry) => {
      const path = join(folder, entry.name);
      if (/^(\..*|node_modules|target|dist)$/.test(entry.name)) return [];
      if (entry.isDirectory()) return sourceFiles([path]);
      return path.endsWith(".nx") ? [{ path, text: readFileSync(join(ROOT, path), "utf8") }] : [];
    }),
  );
}

/** Puts statements in a function. */
export function inMain(statements: string): string {
  return `fn main():\n${statements.replace(/^(?=.)/gm, "    ")}\n`;
}

export function applyFix(text: string, fix: Fix<TextRange>): string {
  const lastFirst = fix.edits.toSorted((a, b) => b.at.start - a.at.start);
  return lastFirst.reduce(
    (result, edit) => result.slice(0, edit.at.start) + edit.text + result.slice(edit.at.end),
    text,
  );
}

export function messagesOf(file: SourceFile): string[] {
  return file.diagnostics.map(({ code, message }) => `${code} ${message}`);
}

export function hashesOf(file: SourceFile): string[] {
  return file.declarations.map((each) => hashTokens(file, each.firstToken, each.endToken));
}
