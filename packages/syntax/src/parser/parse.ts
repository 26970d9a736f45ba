import { Reporter } from "../diagnostics/reporter.ts";
import { layOut } from "../lexer/layout.ts";
import { scan } from "../lexer/scan.ts";
import type { Block, Declaration } from "../tree/index.ts";
import type { SourceFile } from "../tree/source-file.ts";
import { parseDeclarations } from "./declarations.ts";
import { Parser } from "./parser.ts";
import { parseTrackedBody } from "./statements.ts";

/** Any text gives a tree: what cannot be understood becomes a diagnostic and an error node. */
export function parse(text: string): SourceFile {
  return parseFile(text, false);
}

/**
 * Leaves the bodies for `parseBody`, since most bodies are needed only briefly, or never. The file's
 * diagnostics lack the parser's errors in those bodies.
 */
export function parseHeaders(text: string): SourceFile {
  return parseFile(text, true);
}

export interface ParsedBody {
  readonly body: Block | null;
  /** As `Declaration.isDamaged`, with the body counted. */
  readonly isDamaged: boolean;
  /** `parse` would report something here that `parseHeaders` has not. */
  readonly hidesErrors: boolean;
  /** The same tokens may give another result, so `hashTokens` is not enough: add `hashTree`. */
  readonly dependsOnContext: boolean;
}

export function parseBody(file: SourceFile, declaration: Declaration): ParsedBody {
  const { body, isDamaged } = declaration;
  if (body !== "deferred") {
    const dependsOnContext = body !== null && file.contextDependent.has(body);
    return { body, isDamaged, hidesErrors: false, dependsOnContext };
  }
  const parser = new Parser(file.text, file.tokens, new Reporter(), file.hasUnicodeNames);
  parser.base = declaration.firstToken;
  parser.moveTo(declaration.headerEndToken);
  const parsed = parseTrackedBody(parser);
  return {
    body: parsed,
    isDamaged: parser.damage > 0,
    hidesErrors: !parser.isErrorFree(),
    dependsOnContext: parser.contextDependent.has(parsed),
  };
}

function parseFile(text: string, defersBodies: boolean): SourceFile {
  const { tokens: scanned, comments, reporter, hasUnicodeNames } = scan(text);
  const tokens = layOut(text, scanned, reporter);
  const parser = new Parser(text, tokens, reporter, hasUnicodeNames);
  parser.defersBodies = defersBodies;
  const declarations = parseDeclarations(parser);
  const diagnostics = reporter.diagnostics.sort((a, b) => a.primary.at.start - b.primary.at.start);
  const { hasSkippedText, contextDependent } = parser;
  return {
    text,
    tokens,
    comments,
    declarations,
    diagnostics,
    hasSkippedText,
    hasUnicodeNames,
    contextDependent,
  };
}
