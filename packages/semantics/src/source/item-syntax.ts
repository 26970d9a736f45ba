/**
 * The firewall for bodies. Only their hashes are kept: a body's tree is large, and quicker to parse
 * when it is needed than for the collector to carry around.
 */
import { comparedByHash, type Database, neverEqual, query } from "@nexacore/query";
import { type ParsedBody, parseBody } from "@nexacore/syntax";
import { Hasher } from "../hash.ts";
import type { ItemId, ModuleId } from "../ids.ts";
import { parseFile } from "./files.ts";
import { moduleOutline } from "./outline.ts";
import { hashItem, type ItemSummary, summarise } from "./summaries.ts";

export interface ItemSyntax extends ItemSummary, ParsedBody {}

/** Null for an item that an edit has removed, which the engine may still ask about. */
export function parseItem(db: Database, item: ItemId): ItemSyntax | null {
  if (itemHash(db, item) === null) return null;
  // The hash covers all that is read here, so an edit elsewhere in the file is no concern.
  const entry = db.peek(moduleOutline, item.module).get(item.path);
  if (!entry) return null;
  const file = db.peek(parseFile, item.module);
  const { id, header, owner, members, clause, isAsyncTest } = summarise(file, entry);
  const { body, isDamaged, hidesErrors } = parseBody(file, entry.declaration);
  return { id, header, owner, members, clause, isAsyncTest, body, isDamaged, hidesErrors };
}

/** `parseItem`, kept, for an editor that asks about one item again and again. */
export const itemSyntax = query("itemSyntax", parseItem, { equals: neverEqual });

/** Asked before reporting that an item lacks something, since the parser may have skipped it. */
export const isDamaged = query(
  "isDamaged",
  (db: Database, item: ItemId): boolean => parseItem(db, item)?.isDamaged ?? true,
);

const itemHash = query(
  "itemHash",
  (db: Database, item: ItemId): string | null =>
    itemHashes(db, item.module).byPath.get(item.path) ?? null,
);

const itemHashes = query(
  "itemHashes",
  (db: Database, module: ModuleId): { byPath: ReadonlyMap<string, string>; hash: string } => {
    const file = parseFile(db, module);
    const byPath = new Map<string, string>();
    const whole = new Hasher();
    for (const [path, entry] of moduleOutline(db, module)) {
      const { headerEndToken, endToken, body, isDamaged } = entry.declaration;
      const tokens = hashItem(
        file,
        entry,
        summarise(file, entry),
        body ? endToken : headerEndToken,
      );
      const hash = isDamaged ? `${tokens}!` : tokens;
      byPath.set(path, hash);
      whole.add(hash);
    }
    return { byPath, hash: whole.digest() };
  },
  comparedByHash(),
);
