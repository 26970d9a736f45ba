/**
 * The firewall between text and meaning. What passes it holds no absolute position and is compared
 * by a hash of its tokens, so comments and edits elsewhere in the file stop here.
 */
import { type Database, query, storedFingerprint } from "@nexacore/query";
import {
  type Block,
  forEachChild,
  type Header,
  hashTokens,
  type SourceFile,
  type Statement,
  spanRange,
} from "@nexacore/syntax";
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

export interface ItemSyntax extends ItemSummary {
  readonly body: Block | null;
  readonly isDamaged: boolean;
  readonly hash: string;
}

interface Hashed<Item> {
  readonly items: ReadonlyMap<string, Item>;
  readonly hash: string;
}

export interface ModuleSummary extends Hashed<ItemSummary> {
  /** The parser skipped text, so a name that seems undeclared may not be. */
  readonly isIncomplete: boolean;
}

const haveSameHash = (left: { hash: string }, right: { hash: string }): boolean =>
  left.hash === right.hash;

/** A module's interface: everything that an edit inside a body leaves alone. */
export const itemSummaries = query(
  "itemSummaries",
  (db: Database, module: ModuleId): ModuleSummary => {
    const file = parseFile(db, module);
    const items = new Map<string, ItemSummary>();
    const hash = new Hasher();
    for (const [path, entry] of moduleOutline(db, module)) {
      const summary = summarise(file, entry);
      items.set(path, summary);
      hash.add(headerHash(file, entry, summary));
    }
    hash.add(String(file.hasSkippedText));
    return { items, hash: hash.digest(), isIncomplete: file.hasSkippedText };
  },
  { equals: haveSameHash, persist: storedFingerprint((summary) => summary.hash) },
);

const moduleSyntax = query(
  "moduleSyntax",
  (db: Database, module: ModuleId): Hashed<ItemSyntax> => {
    const file = parseFile(db, module);
    const items = new Map<string, ItemSyntax>();
    const whole = new Hasher();
    for (const [path, entry] of moduleOutline(db, module)) {
      const { id, header, owner, members, clause, isAsyncTest } = summarise(file, entry);
      const { firstToken, headerEndToken, endToken, body, isDamaged } = entry.declaration;
      const tokens = hashTokens(file, firstToken, body ? endToken : headerEndToken);
      const hash = `${tokens}${isDamaged ? "!" : ""}${relatives(entry)}${clause?.text ?? ""}`;
      items.set(path, { id, header, owner, members, clause, isAsyncTest, body, isDamaged, hash });
      whole.add(hash);
    }
    return { items, hash: whole.digest() };
  },
  { equals: haveSameHash, persist: storedFingerprint((syntax) => syntax.hash) },
);

/** Null for an item that an edit has removed, which the engine may still ask about. */
export const itemSyntax = query(
  "itemSyntax",
  (db: Database, item: ItemId): ItemSyntax | null =>
    moduleSyntax(db, item.module).items.get(item.path) ?? null,
  { equals: (left, right) => left?.hash === right?.hash },
);

export function itemSummary(db: Database, item: ItemId): ItemSummary | undefined {
  return itemSummaries(db, item.module).items.get(item.path);
}

/** Asked before reporting that an item lacks something, since the parser may have skipped it. */
export const isDamaged = query(
  "isDamaged",
  (db: Database, item: ItemId): boolean => itemSyntax(db, item)?.isDamaged ?? true,
);

function summarise(file: SourceFile, entry: OutlineEntry): ItemSummary {
  const { id, owner, members, declaration, constrainedField: field } = entry;
  const { header, body } = declaration;
  let clause: ItemSummary["clause"] = null;
  const constraint = field !== null && header.kind === "struct" && header.fields[field]?.constraint;
  if (field !== null && constraint) {
    const { start, end } = spanRange(file, declaration.firstToken, constraint);
    clause = { field, text: file.text.slice(start, end).replace(/\s*\n\s*/g, " ") };
  }
  const isAsyncTest = header.kind === "test" && body !== null && usesTasks(body);
  return { id, header, owner, members, clause, isAsyncTest };
}

function usesTasks(node: Statement): boolean {
  let found = node.kind === "await" || node.kind === "spawn";
  forEachChild(node, (child) => {
    found ||= usesTasks(child as Statement);
  });
  return found;
}

function headerHash(file: SourceFile, entry: OutlineEntry, summary: ItemSummary): string {
  const { firstToken, headerEndToken, body } = entry.declaration;
  const form = summary.isAsyncTest ? "a" : body ? "b" : "";
  const tokens = hashTokens(file, firstToken, headerEndToken);
  return `${tokens}${form}${relatives(entry)}${summary.clause?.text ?? ""}`;
}

/** The ids of an item's owner and members, which its own tokens do not determine. */
function relatives(entry: OutlineEntry): string {
  let text = entry.owner?.path ?? "";
  for (const member of entry.members) text += `,${member.path}`;
  return text;
}

/** Two independent 32-bit multiplicative hashes. */
class Hasher {
  private low = 0x811c9dc5;
  private high = 0x9e3779b9;

  add(text: string): void {
    let { low, high } = this;
    for (let index = 0; index <= text.length; index++) {
      const unit = index < text.length ? text.charCodeAt(index) : 0x10000;
      low = Math.imul(low ^ unit, 0x01000193);
      high = Math.imul(((high << 13) | (high >>> 19)) ^ unit, 0x85ebca6b);
    }
    this.low = low;
    this.high = high;
  }

  digest(): string {
    return `${(this.high >>> 0).toString(36)}-${(this.low >>> 0).toString(36)}`;
  }
}
