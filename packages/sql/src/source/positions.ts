/** Between offsets in a statement and offsets in the file that spells it. */
import type { Database } from "@nexacore/query";
import {
  type FileRange,
  type ItemId,
  type Location,
  moduleOutline,
  parseFile,
  resolveLocation,
} from "@nexacore/semantics";
import {
  type SourceFile,
  type TextRange,
  Token,
  tokenEnd,
  tokenStart,
  tokenText,
} from "@nexacore/syntax";
import type { Literal } from "./sites.ts";

/** Holds no offset into a file, so it outlives edits to everything but its own item. */
export type SqlLocation = Location | InsideLiteral;

/** A range of the string's value. */
interface InsideLiteral extends TextRange {
  readonly item: ItemId;
  readonly literal: number;
}

export function inside({ item, at }: Literal, { start, end }: TextRange): SqlLocation {
  return { item, literal: at, start, end };
}

export function wholeOf(literal: Literal): SqlLocation {
  return inside(literal, { start: 0, end: literal.text.length });
}

export function resolveSqlLocation(db: Database, location: SqlLocation): FileRange {
  if (!("literal" in location)) return resolveLocation(db, location);
  const map = literalMapOf(db, { item: location.item, at: location.literal });
  return { module: location.item.module, ...map.toFile(location) };
}

export function literalMapOf(db: Database, { item, at }: Pick<Literal, "item" | "at">): LiteralMap {
  const firstToken = moduleOutline(db, item.module).get(item.path)?.declaration.firstToken ?? 0;
  return new LiteralMap(parseFile(db, item.module), firstToken + at);
}

const PIECE = /\\u\{\w*\}|\\[^\r\n]|\{\{|\}\}|\r\n|./gs;
const RAW_PIECE = /\r\n|./gs;

/** Where each UTF-16 unit of a string's value is written: through escapes, and past dropped margins. */
export class LiteralMap {
  /** Between the quotes. */
  readonly content: TextRange;
  readonly isRaw: boolean;
  readonly isLong: boolean;
  private readonly units: TextRange[] = [];

  /** `opener` is the file's token that opens a string without interpolation. */
  constructor(file: SourceFile, opener: number) {
    const hasText = file.tokens.kinds[opener + 1] === Token.StringText;
    const start = tokenEnd(file, opener);
    const end = hasText ? tokenStart(file, opener + 2) : start;
    const quotes = tokenText(file, opener);
    const written = file.text.slice(start, end);
    this.content = { start, end };
    this.isRaw = quotes.startsWith("r");
    this.isLong = quotes.length >= 3;

    const closing = this.isLong ? /(?:\r\n?|\n)([ \t]*)$/.exec(written) : null;
    const margin = closing?.[1] ?? "";
    const startOfLine = (offset: number): number =>
      offset +
      (written.startsWith(margin, offset)
        ? margin.length
        : written.slice(offset).search(/[^ \t]|$/));
    const opening = this.isLong ? /^[ \t]*(?:\r\n?|\n)/.exec(written) : null;
    const pieces = this.isRaw ? RAW_PIECE : PIECE;
    let offset = opening ? startOfLine(opening[0].length) : 0;
    while (offset < (closing?.index ?? written.length)) {
      pieces.lastIndex = offset;
      const piece = pieces.exec(written)?.[0] ?? " ";
      const unit = { start: start + offset, end: start + offset + piece.length };
      const isAstral = piece.startsWith("\\u{") && Number.parseInt(piece.slice(3), 16) > 0xffff;
      this.units.push(...(isAstral ? [unit, unit] : [unit]));
      offset += piece.length;
      if (/^[\r\n]/.test(piece)) offset = startOfLine(offset);
    }
  }

  toFile({ start, end }: TextRange): TextRange {
    const from = this.units[start]?.start ?? this.units.at(-1)?.end ?? this.content.start;
    return { start: from, end: end > start ? (this.units[end - 1]?.end ?? from) : from };
  }

  /** How much of the value lies before an offset of the file. */
  toValue(offset: number): number {
    const next = this.units.findIndex((unit) => unit.end > offset);
    return next < 0 ? this.units.length : next;
  }
}
