// Imported as `@nexacore/syntax/format`, so that commands which do not format never load it.

import type { Diagnostic, TextRange } from "../diagnostics/diagnostic.ts";
import { findFloorDivisions } from "../parser/floor-division.ts";
import { parse } from "../parser/parse.ts";
import { dumpTree } from "../tree/dump.ts";
import type { SourceFile } from "../tree/source-file.ts";
import { Cursor } from "./cursor.ts";
import { printFile } from "./declarations.ts";
import { render } from "./render.ts";

export type FormatResult =
  | { readonly kind: "formatted"; readonly text: string }
  | {
      readonly kind: "refused";
      /** Completes "cannot be formatted: …". */
      readonly reason: string;
      /** The text's own mistakes, if they are the reason. */
      readonly diagnostics: readonly Diagnostic<TextRange>[];
    };

/** A pass keeps the line breaks that it finds, so one pass's breaks can change the next's layout. */
const MAX_PASSES = 8;

/** Gives text with the same tree and comments, which formatting again would leave alone. */
export function format(text: string): FormatResult {
  const original = parse(text);
  const { diagnostics } = original;
  if (diagnostics.length > 0)
    return { kind: "refused", reason: "it has syntax errors", diagnostics };
  // Setting such a comment off by two spaces would silence its warning.
  const divisions = findFloorDivisions(original);
  if (divisions.length > 0)
    return { kind: "refused", reason: "a comment looks like a division", diagnostics: divisions };
  let file = original;
  for (let pass = 0; pass < MAX_PASSES; pass++) {
    const printed = render(printFile(new Cursor(file)));
    if (printed === file.text)
      return file === original ? { kind: "formatted", text } : verify(original, file);
    file = parse(printed);
    if (file.diagnostics.length > 0) return internalError("the result would have syntax errors");
  }
  return internalError("its layout would not settle");
}

function verify(before: SourceFile, after: SourceFile): FormatResult {
  if (dumpTree(after) !== dumpTree(before)) return internalError("its meaning would change");
  if (commentsOf(after) !== commentsOf(before)) return internalError("its comments would change");
  return { kind: "formatted", text: after.text };
}

function commentsOf({ comments, text }: SourceFile): string {
  return comments.map(({ start, end }) => text.slice(start, end).trimEnd()).join("\n");
}

function internalError(what: string): FormatResult {
  return { kind: "refused", reason: `${what}, which is a fault in the formatter`, diagnostics: [] };
}
