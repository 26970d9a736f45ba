import type { Database } from "@nexacore/query";
import { lineIndex, type ModuleId, parseFile } from "@nexacore/semantics";
import { type SourceFile, type TextRange, Token, tokenEnd, tokenStart } from "@nexacore/syntax";
import { startsLine } from "../source/lines.ts";
import { previousWithText, tokenKind } from "../source/tokens.ts";

/** Lines count from 0. The first stays visible, and the last is hidden. */
export interface Fold {
  readonly firstLine: number;
  readonly lastLine: number;
  readonly kind: "code" | "comment" | "imports";
}

const OPENERS = [
  Token.Indent,
  Token.OpenParen,
  Token.OpenBracket,
  Token.OpenBrace,
  Token.StringStart,
];
const CLOSERS = [
  Token.Dedent,
  Token.CloseParen,
  Token.CloseBracket,
  Token.CloseBrace,
  Token.StringEnd,
];

/** At most one starts on a line, since editors fold by line. */
export function folds(db: Database, module: ModuleId): Fold[] {
  const file = parseFile(db, module);
  const lines = lineIndex(db, module);
  const foldsOf = (kind: Fold["kind"], ranges: readonly TextRange[]): Fold[] =>
    ranges.map(({ start, end }) => ({
      firstLine: lines.positionAt(start).line,
      lastLine: lines.positionAt(end).line,
      kind,
    }));
  const comments = file.comments.filter(({ start }) => startsLine(file.text, start));
  const all = [
    ...joinNeighbours(foldsOf("imports", importRanges(file))),
    ...joinNeighbours(foldsOf("comment", comments)),
    ...foldsOf("code", nestedRanges(file)),
  ];
  return all
    .filter(({ firstLine, lastLine }) => lastLine > firstLine)
    .sort((left, right) => left.firstLine - right.firstLine || right.lastLine - left.lastLine)
    .filter((fold, index, sorted) => fold.firstLine !== sorted[index - 1]?.firstLine);
}

/** Blocks, brackets and strings, without their closers: one on a line of its own stays visible. */
function nestedRanges(file: SourceFile): TextRange[] {
  const ranges: TextRange[] = [];
  const open: number[] = [];
  for (let token = 0; token < file.tokens.count; token++) {
    const kind = tokenKind(file, token);
    if (OPENERS.includes(kind))
      open.push(kind === Token.Indent ? previousWithText(file, token) : token);
    const opener = CLOSERS.includes(kind) ? open.pop() : undefined;
    if (opener === undefined || opener < 0) continue;
    const end = tokenEnd(file, previousWithText(file, token));
    ranges.push({ start: tokenStart(file, opener), end });
  }
  return ranges;
}

function importRanges(file: SourceFile): TextRange[] {
  return file.declarations
    .filter(({ header }) => header.kind === "use")
    .map(({ firstToken, endToken }) => ({
      start: tokenStart(file, firstToken),
      end: tokenEnd(file, previousWithText(file, endToken)),
    }));
}

function joinNeighbours(parts: readonly Fold[]): Fold[] {
  const joined: Fold[] = [];
  for (const part of parts) {
    const previous = joined.at(-1);
    if (previous?.lastLine !== part.firstLine - 1) joined.push(part);
    else joined[joined.length - 1] = { ...previous, lastLine: part.lastLine };
  }
  return joined;
}
