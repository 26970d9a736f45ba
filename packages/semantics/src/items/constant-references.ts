/** Which constants a constant mentions, found from syntax so that a cycle is seen before any query. */
import { type Database, query } from "@nexacore/query";
import { type Expression, forEachChild, type Name } from "@nexacore/syntax";
import type { ItemId } from "../ids.ts";
import { itemSummary } from "../source/summaries.ts";
import { hasBoundedReferences } from "./cycles.ts";
import { Resolver } from "./resolver.ts";

export function isEvaluable(db: Database, item: ItemId): boolean {
  return hasBoundedReferences(item, (each) => referencedConstants(db, each));
}

/** A constant has no locals, so its syntax alone tells which others it mentions. */
export const referencedConstants = query(
  "referencedConstants",
  (db: Database, item: ItemId): ItemId[] => {
    const header = itemSummary(db, item)?.header;
    if (header?.kind !== "constant") return [];
    const resolver = new Resolver(db, item, false);
    const found = new Map<string, ItemId>();
    const visit = (node: Expression): void => {
      const path = pathOf(node);
      const definition = path && resolver.resolvePath(path, "value");
      if (definition?.kind === "constant") found.set(definition.item.key, definition.item);
      else forEachChild(node, (child) => visit(child as Expression));
    };
    visit(header.value);
    return [...found.values()];
  },
);

function pathOf(node: Expression): Name[] | null {
  if (node.kind === "name") return [node];
  const outer = node.kind === "member" ? pathOf(node.target) : null;
  return outer && node.kind === "member" ? [...outer, node.name] : null;
}
