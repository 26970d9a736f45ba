import type { Database } from "@nexacore/query";
import {
  type FileRange,
  headOf,
  type ItemId,
  isStandard,
  itemFacts,
  type Type,
} from "@nexacore/semantics";
import { nameRangeOf } from "../entities/declarations.ts";
import { typeOfEntity } from "../entities/entity.ts";
import { typeOfExpression } from "../entities/expression-types.ts";
import { occurrenceAt, type PlacedOccurrence } from "../entities/occurrences.ts";
import { nodesAround } from "../source/nodes.ts";
import type { FilePosition } from "../source/tokens.ts";

/** From an `Option<User>` the reader wants `User`, so the library's types are a last resort. */
export function typeDefinition(db: Database, position: FilePosition): FileRange[] {
  const occurrence = occurrenceAt(db, position);
  const type = occurrence && typeAt(db, occurrence);
  if (!type) return [];
  const items = [...new Map(itemsIn(type).map((item) => [item.key, item])).values()];
  const own = items.filter((item) => !isStandard(item.module));
  return (own.length > 0 ? own : items.slice(0, 1)).flatMap(
    (item) => nameRangeOf(db, { kind: "item", item }) ?? [],
  );
}

/** The expression's own type comes first, since it has its type arguments filled in. */
function typeAt(db: Database, { source, token, entity }: PlacedOccurrence): Type | null {
  const [node, parent] = nodesAround(source.tree, token);
  const isWhole = node?.kind === "name" || node?.kind === "member";
  const value = parent?.kind === "call" && parent.callee === node ? parent : node;
  const type = isWhole && value && typeOfExpression(itemFacts(db, source.id), value);
  return type || typeOfEntity(db, entity);
}

function itemsIn(type: Type): ItemId[] {
  const head = headOf(type);
  return [...(head ? [head] : []), ...type.args.flatMap(itemsIn)];
}
