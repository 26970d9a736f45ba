/** What a body runs, as code generation will see it: calls, and what operators stand for. */
import type { Database } from "@nexacore/query";
import type * as hir from "../hir/hir.ts";
import type { ItemId } from "../ids.ts";
import { known } from "../known.ts";
import { virtualMethods } from "../traits/virtual.ts";
import type { Type } from "../types/type.ts";

/**
 * Visits the callees of one node, and not those of its children. A constant counts as a callee, and
 * so does the owner of a default, even when that is a struct.
 */
export function forEachCallee(
  db: Database,
  node: hir.Expression,
  visit: (item: ItemId, typeArguments: readonly Type[], node: hir.Expression) => void,
): void {
  if (node.kind === "call") visit(node.callee.item, node.callee.typeArguments, node);
  else if (node.kind === "constant") visit(node.item, [], node);
  else if (node.kind === "default") visit(node.owner.item, node.owner.typeArguments, node);
  else if (node.kind === "mapValue") visit(known.mapPositionOf, node.target.type.args, node);
  else if (node.kind === "comparison") {
    const isEquality = node.operator === "==" || node.operator === "!=";
    visit(isEquality ? known.equals : known.compare, [node.left.type], node);
  } else if (node.kind === "interpolate") {
    for (const part of node.parts)
      if (typeof part !== "string") visit(known.toString, [part.type], node);
  } else if (node.kind === "toDyn" && node.type.kind === "dyn") {
    for (const slot of virtualMethods(db, node.type))
      visit(slot.item, [node.value.type, ...slot.typeArguments.slice(1)], node);
  }
}
