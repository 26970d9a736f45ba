/**
 * The firewall for bodies. Only their hashes are kept: a body's tree is large, and quicker to parse
 * when it is needed than for the collector to carry around.
 */
import { comparedByHash, type Database, neverEqual, query, storedDetail } from "@nexacore/query";
import { hashTokens, hashTree, type ParsedBody, parseBody } from "@nexacore/syntax";
import { hashTexts } from "../hash.ts";
import type { ItemId, ModuleId } from "../ids.ts";
import { parseFile } from "./files.ts";
import { moduleOutline } from "./outline.ts";
import { type ItemSummary, itemSummaries, summarise } from "./summaries.ts";

export interface ItemSyntax extends ItemSummary, Omit<ParsedBody, "dependsOnContext"> {}

/** Null for an item that an edit has removed, which the engine may still ask about. */
export function parseItem(db: Database, item: ItemId): ItemSyntax | null {
  if (itemHash(db, item) === null) return null;
  // `itemHash` and `bodyTreeHash` cover all that is read here, so an edit elsewhere in the file is no concern.
  const entry = db.peek(moduleOutline, item.module).get(item.path);
  if (!entry) return null;
  const file = db.peek(parseFile, item.module);
  const { id, header, owner, members, clause, isAsyncTest } = summarise(file, entry);
  const { body, isDamaged, hidesErrors, dependsOnContext } = parseBody(file, entry.declaration);
  if (dependsOnContext) bodyTreeHash(db, item);
  return { id, header, owner, members, clause, isAsyncTest, body, isDamaged, hidesErrors };
}

/** `parseItem`, kept, for an editor that asks about one item again and again. */
export const itemSyntax = query("itemSyntax", parseItem, { equals: neverEqual });

/** Asked before reporting that an item lacks something, since the parser may have skipped it. */
export const isDamaged = query(
  "isDamaged",
  (db: Database, item: ItemId): boolean => parseItem(db, item)?.isDamaged ?? true,
);

/** For a body with a syntax error, whose parse can turn on spacing or on mistakes elsewhere. */
const bodyTreeHash = query("bodyTreeHash", (db: Database, item: ItemId): string | null => {
  const entry = moduleOutline(db, item.module).get(item.path);
  return entry ? hashTree(parseBody(parseFile(db, item.module), entry.declaration)) : null;
});

const itemHash = query(
  "itemHash",
  (db: Database, item: ItemId): string | null =>
    itemHashes(db, item.module).byPath.get(item.path) ?? null,
  { persist: storedDetail() },
);

const itemHashes = query(
  "itemHashes",
  (db: Database, module: ModuleId): { byPath: ReadonlyMap<string, string>; hash: string } => {
    const file = parseFile(db, module);
    const byPath = new Map<string, string>();
    const { summaryHashes } = itemSummaries(db, module);
    for (const [path, entry] of moduleOutline(db, module)) {
      const { headerEndToken, endToken, body, isDamaged } = entry.declaration;
      let hash = summaryHashes[byPath.size] ?? "";
      if (body) hash += hashTokens(file, headerEndToken, endToken);
      if (isDamaged) hash += "!";
      byPath.set(path, hash);
    }
    return { byPath, hash: hashTexts(byPath.values()) };
  },
  comparedByHash(),
);
