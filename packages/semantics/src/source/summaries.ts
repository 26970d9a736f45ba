/**
 * The firewall between text and meaning. What passes it holds no absolute position and is compared
 * by a hash of its tokens, so comments and edits elsewhere in the file stop here.
 */
import { comparedByHash, type Database, query } from "@nexacore/query";
import {
  type Declaration,
  type Header,
  hashHeader,
  type SourceFile,
  spanRange,
  Token,
} from "@nexacore/syntax";
import { hashTexts } from "../hash.ts";
import type { ItemId, ModuleId } from "../ids.ts";
import { parseFile } from "./files.ts";
import { moduleOutline, type OutlineEntry } from "./outline.ts";

/** All of an item but its body. */
export interface ItemSummary {
  readonly id: ItemId;
  readonly header: Header;
  readonly owner: ItemId | null;
  readonly members: readonly ItemId[];
  /** Set when the item is a `where` clause; `header` is then its struct's. */
  readonly clause: { readonly field: number; readonly text: string } | null;
  /** A test that uses `await` or `spawn`, which is how it says that it is async. */
  readonly isAsyncTest: boolean;
}

export interface ModuleSummary {
  readonly items: ReadonlyMap<string, ItemSummary>;
  /** Of each of `items`, in order. Equal hashes mean equal summaries. */
  readonly summaryHashes: readonly string[];
  readonly hash: string;
  /** The parser skipped text, so a name that seems undeclared may not be. */
  readonly isIncomplete: boolean;
}

/** A module's interface: everything that an edit inside a body leaves alone. */
export const itemSummaries = query(
  "itemSummaries",
  (db: Database, module: ModuleId): ModuleSummary => {
    const file = parseFile(db, module);
    const items = new Map<string, ItemSummary>();
    const summaryHashes: string[] = [];
    for (const [path, entry] of moduleOutline(db, module)) {
      const summary = summarise(file, entry);
      items.set(path, summary);
      summaryHashes.push(hashSummary(file, entry, summary));
    }
    const hash = hashTexts([...summaryHashes, String(file.hasSkippedText)]);
    return { items, summaryHashes, hash, isIncomplete: file.hasSkippedText };
  },
  comparedByHash(),
);

export function itemSummary(db: Database, item: ItemId): ItemSummary | undefined {
  return itemSummaries(db, item.module).items.get(item.path);
}

export function summarise(file: SourceFile, entry: OutlineEntry): ItemSummary {
  const { id, owner, members, declaration, constrainedField: field } = entry;
  const { header } = declaration;
  let clause: ItemSummary["clause"] = null;
  const constraint = field !== null && header.kind === "struct" && header.fields[field]?.constraint;
  if (field !== null && constraint) {
    const { start, end } = spanRange(file, declaration.firstToken, constraint);
    clause = { field, text: file.text.slice(start, end).replace(/\s*\n\s*/g, " ") };
  }
  const isAsyncTest = header.kind === "test" && usesTasks(file, declaration);
  return { id, header, owner, members, clause, isAsyncTest };
}

function usesTasks({ tokens }: SourceFile, { headerEndToken, endToken }: Declaration): boolean {
  const kinds = tokens.kinds.subarray(headerEndToken, endToken);
  return kinds.includes(Token.Await) || kinds.includes(Token.Spawn);
}

function hashSummary(
  file: SourceFile,
  { declaration }: OutlineEntry,
  { owner, members, clause, isAsyncTest }: ItemSummary,
): string {
  let hash = hashHeader(file, declaration);
  if (declaration.body) hash += isAsyncTest ? "a" : "b";
  // The header holds neither the ids of the owner and the members, nor the spacing of a clause.
  if (owner) hash += owner.path;
  for (const member of members) hash += `,${member.path}`;
  return clause ? hash + clause.text : hash;
}
