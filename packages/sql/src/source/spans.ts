/** HIR keeps one token of each node. These functions find its whole span, to report an error. */
import type { Database } from "@nexacore/query";
import { type ItemId, itemSyntax, type Location, type Type } from "@nexacore/semantics";
import { type Field, forEachChild, type Span, type SyntaxNode } from "@nexacore/syntax";

export function locateSpan(item: ItemId, { from, to }: Span): Location {
  return { item, from, to, extent: "tokens" };
}

export function locateToken(item: ItemId, token: number): Location {
  return locateSpan(item, { from: token, to: token + 1 });
}

/** The list literal that opens at `bracket`, or one of its elements. */
export function locateInList(
  db: Database,
  item: ItemId,
  bracket: number,
  index?: number,
): Location {
  let found: Span = { from: bracket, to: bracket + 1 };
  const descend = (node: SyntaxNode): void => {
    if (bracket < node.from || bracket >= node.to) return;
    if (node.kind !== "list" || node.from !== bracket) forEachChild(node, descend);
    else found = (index !== undefined && "elements" in node && node.elements[index]) || node;
  };
  const body = itemSyntax(db, item)?.body;
  if (body) descend(body);
  return locateSpan(item, found);
}

export function fieldSyntax(
  db: Database,
  struct: Type,
  name: string,
): { item: ItemId; field: Field } | null {
  if (struct.kind !== "named") return null;
  const header = itemSyntax(db, struct.item)?.header;
  const field = header?.kind === "struct" && header.fields.find((each) => each.name.text === name);
  return field ? { item: struct.item, field } : null;
}
