import type { Database } from "@nexacore/query";
import { checkItem } from "../check/item.ts";
import { foldExpression } from "../constants/fold.ts";
import type * as hir from "../hir/hir.ts";
import type { ItemId } from "../ids.ts";
import { dataVariants } from "../json/shape.ts";
import type { JsonValue } from "../json/text.ts";
import { known } from "../known.ts";
import { isNamed } from "../types/type.ts";
import { isDerivedFor } from "./known-shapes.ts";

/** Without a limit, a chain like `let B = [A, A]` would double the text with each constant. */
const MAX_PARTS = 100_000;

/** What an expression of `item` encodes to, if that is plain without running it. */
export function constantJson(
  db: Database,
  item: ItemId,
  expression: hir.Expression,
): JsonValue | undefined {
  let parts = 0;
  const encode = (node: hir.Expression | undefined): JsonValue | undefined => {
    if (!node || ++parts > MAX_PARTS) return undefined;
    if (node.kind === "constant") return encode(checkItem(db, node.item).body?.value);
    if (node.kind === "list") {
      const values = node.elements.map(encode);
      return values.every((value) => value !== undefined) ? values : undefined;
    }
    if (node.kind === "construct") {
      const [inner] = node.fields;
      if (isNamed(node.type, known.option)) return inner ? encode(inner.value) : null;
      if (inner || !isDerivedFor(db, node.type, "encode")) return undefined;
      return dataVariants(db, node.type)[node.variant]?.tag ?? undefined;
    }
    const value = foldExpression(db, item, node);
    return typeof value === "number" && !Number.isFinite(value) ? undefined : value;
  };
  return encode(expression);
}
