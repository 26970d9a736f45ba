import { type Fix, hashTokens, type SourceFile, type TextRange } from "../src/index.ts";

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
