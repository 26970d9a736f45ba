import type { Diagnostic, TextRange } from "../diagnostics/diagnostic.ts";
import { countLineBreaks, startsLine } from "../text/characters.ts";
import { partitionPoint } from "../text/search.ts";
import type { TokenTable } from "../tokens/table.ts";
import type { Block, Declaration, Header, Span } from "./index.ts";

export interface SourceFile {
  readonly text: string;
  readonly tokens: TokenTable;
  /** In source order. Each includes its slashes, but not its line break. */
  readonly comments: readonly TextRange[];
  readonly declarations: readonly Declaration[];
  /** In source order. */
  readonly diagnostics: readonly Diagnostic<TextRange>[];
  /** A top-level stretch was skipped, so a name that seems undeclared may not be. */
  readonly hasSkippedText: boolean;
  /** Some name has a character beyond ASCII, so names need NFC normalisation. */
  readonly hasUnicodeNames: boolean;
  /** The headers and bodies for which the parser read more than their tokens' kinds and texts. */
  readonly contextDependent: ReadonlySet<Header | Block>;
}

export function tokenStart(file: SourceFile, token: number): number {
  return file.tokens.starts[token] ?? file.text.length;
}

export function tokenEnd(file: SourceFile, token: number): number {
  return file.tokens.ends[token] ?? file.text.length;
}

export function tokenText(file: SourceFile, token: number): string {
  return file.text.slice(tokenStart(file, token), tokenEnd(file, token));
}

/** The offsets of a span in the declaration that starts at `firstToken`. */
export function spanRange(file: SourceFile, firstToken: number, span: Span): TextRange {
  const start = tokenStart(file, firstToken + span.from);
  return { start, end: span.to > span.from ? tokenEnd(file, firstToken + span.to - 1) : start };
}

/** The `///` lines right above a token, without their slashes. */
export function docComment(file: SourceFile, token: number): string {
  const { comments, text } = file;
  let below = tokenStart(file, token);
  if (!startsLine(text, below)) return "";
  const lines: string[] = [];
  const count = partitionPoint(comments.length, (index) => (comments[index]?.end ?? 0) <= below);
  for (let index = count - 1; index >= 0; index--) {
    const comment = comments[index];
    if (comment === undefined || !startsLine(text, comment.start)) break;
    if (countLineBreaks(text, comment.end, below) !== 1) break;
    const line = /^\/\/\/(?!\/) ?(.*)/s.exec(text.slice(comment.start, comment.end))?.[1];
    if (line === undefined) break;
    lines.push(line.trimEnd());
    below = comment.start;
  }
  return lines.reverse().join("\n");
}
