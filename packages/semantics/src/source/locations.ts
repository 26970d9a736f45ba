import type { Database } from "@nexacore/query";
import { type Position, type Span, spanRange, type TextRange, tokenStart } from "@nexacore/syntax";
import { hashText } from "../hash.ts";
import { type ItemId, itemId, type ModuleId } from "../ids.ts";
import { lineIndex, parseFile } from "./files.ts";
import { isLineFunction, STATEMENT_INDENT } from "./interactive.ts";
import { moduleOutline } from "./outline.ts";
import { itemSummary } from "./summaries.ts";

/** Tokens of an item. It stays true while other items, comments and blank lines change. */
export interface Location extends Span {
  readonly item: ItemId;
  /**
   * `start` and `end` are empty places to insert at. For deleting, `padded` takes the spaces after
   * the tokens too, `spaced` those on both sides, and `lines` the rest of the line.
   */
  readonly extent: "tokens" | "start" | "end" | "padded" | "spaced" | "lines";
}

export interface FileRange extends TextRange {
  readonly module: ModuleId;
}

export function locate(item: ItemId, span: Span, extent: Location["extent"] = "tokens"): Location {
  return { item, from: span.from, to: span.to, extent };
}

/** What the intrinsic `call_site` gives for the call at this token. It survives edits elsewhere. */
export function callSiteNumber(caller: ItemId, token: number): number {
  return Number.parseInt(hashText(`${caller.key} ${token}`).slice(2), 32);
}

export function startOfFile(module: ModuleId): Location {
  return locate(itemId(module, "start of file"), { from: 0, to: 0 }, "start");
}

/** Where to point when a message refers to an item. */
export function nameLocation(db: Database, item: ItemId): Location {
  const header = itemSummary(db, item)?.header;
  if (!header) return startOfFile(item.module);
  return locate(item, header.kind === "use" || header.kind === "impl" ? header : header.name);
}

export function resolveLocation(db: Database, location: Location): FileRange {
  const { module, path } = location.item;
  const entry = moduleOutline(db, module).get(path);
  if (!entry) return { module, start: 0, end: 0 };
  const file = parseFile(db, module);
  const { start, end } = spanRange(file, entry.declaration.firstToken, location);
  switch (location.extent) {
    case "tokens":
      return { module, start, end };
    case "start":
      return { module, start, end: start };
    case "end":
      return { module, start: end, end };
    case "padded":
    case "spaced": {
      let [first, next] = [start, end];
      while (location.extent === "spaced" && file.text[first - 1] === " ") first--;
      while (file.text[next] === " ") next++;
      return { module, start: first, end: next };
    }
    case "lines": {
      const lineEnd = file.text.indexOf("\n", end);
      return { module, start, end: lineEnd < 0 ? file.text.length : lineEnd + 1 };
    }
  }
}

/** The line and column, counted from 1, of a token of an item. */
export function tokenPosition(db: Database, item: ItemId, token: number): Position {
  return tokenPositions(db, item)(token);
}

/** `tokenPosition`, for many tokens. */
export function tokenPositions(db: Database, item: ItemId): (token: number) => Position {
  const firstToken = moduleOutline(db, item.module).get(item.path)?.declaration.firstToken ?? 0;
  const file = parseFile(db, item.module);
  const lines = lineIndex(db, item.module);
  const isTyped = isLineFunction(item);
  return (token) => {
    const { line, column } = lines.positionAt(tokenStart(file, firstToken + token));
    if (!isTyped) return { line: line + 1, column: column + 1 };
    return { line: Math.max(line, 1), column: Math.max(column - STATEMENT_INDENT.length, 0) + 1 };
  };
}
