/** The shape of a Json literal such as `{"status": "ok"}`, which its type does not tell. */

import type { hir, JsonObject, Schemas } from "@nexacore/semantics";
import { known, substitute, type Type } from "@nexacore/semantics";

/** An expression whose value is sent as JSON. */
export interface JsonExpression {
  readonly type: Type;
  /** Null when only the type is known. */
  readonly node: hir.Expression | null;
  /** The type arguments of the function that holds `node`. */
  readonly typeArguments: readonly Type[];
}

export function schemaOfExpression(
  schemas: Schemas,
  { type, node, typeArguments }: JsonExpression,
): JsonObject {
  const of = (part: hir.Expression): JsonObject =>
    schemaOfExpression(schemas, {
      type: substitute(part.type, typeArguments),
      node: part,
      typeArguments,
    });
  const argument = node?.kind === "call" ? node.args[0]?.value : undefined;
  if (node?.kind !== "call" || !argument) return schemas.of(type);
  switch (node.callee.item.key) {
    case known.toJson.key:
      return of(argument);
    case known.jsonArray.key:
      return { type: "array" };
    case known.jsonObject.key: {
      const entries = constantEntries(argument).map(([key, value]) => [key, of(value)] as const);
      const required = [...new Set(entries.map(([key]) => key))];
      return { type: "object", properties: Object.fromEntries(entries), required };
    }
    default:
      return schemas.of(type);
  }
}

/** A map literal is a block that inserts each entry in turn. */
function constantEntries(map: hir.Expression): [string, hir.Expression][] {
  return (map.kind === "block" ? map.statements : []).flatMap((statement) => {
    if (statement.kind !== "call" || statement.callee.item.key !== known.mapInsert.key) return [];
    const [, key, value] = statement.args.map((operand) => operand.value);
    const isNamed = key?.kind === "literal" && value !== undefined;
    return isNamed ? [[String(key.value), value] as [string, hir.Expression]] : [];
  });
}
