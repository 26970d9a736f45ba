import { layOut } from "./lexer/layout.ts";
import { scan } from "./lexer/scan.ts";
import { parseDeclarations } from "./parser/declarations.ts";
import { Parser } from "./parser/parser.ts";
import type { SourceFile } from "./source-file.ts";

/** Any text gives a tree: what cannot be understood becomes a diagnostic and an error node. */
export function parse(text: string): SourceFile {
  const { tokens: scanned, comments, reporter, hasUnicodeNames } = scan(text);
  const tokens = layOut(text, scanned, reporter);
  const parser = new Parser(text, tokens, reporter, hasUnicodeNames);
  const declarations = parseDeclarations(parser);
  const diagnostics = reporter.diagnostics.sort((a, b) => a.primary.at.start - b.primary.at.start);
  return {
    text,
    tokens,
    comments,
    declarations,
    diagnostics,
    hasSkippedText: parser.hasSkippedText,
  };
}
