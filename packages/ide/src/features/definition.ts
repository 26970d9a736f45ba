import type { Database } from "@nexacore/query";
import {
  candidateImpls,
  type FileRange,
  headOf,
  type ItemId,
  implSignature,
  itemFacts,
} from "@nexacore/semantics";
import { nameRangeOf } from "../entities/declarations.ts";
import { type Entity, typeOfEntity } from "../entities/entity.ts";
import { typeOfExpression } from "../entities/expression-types.ts";
import { itemOccurrences, occurrenceAt, type PlacedOccurrence } from "../entities/occurrences.ts";
import { declaringTrait, methodNamed, traitMethodOf } from "../entities/traits.ts";
import { nodesAround } from "../source/nodes.ts";
import type { FilePosition } from "../source/tokens.ts";

export function definition(db: Database, position: FilePosition): FileRange | null {
  const occurrence = occurrenceAt(db, position);
  return occurrence && nameRangeOf(db, destinationOf(db, occurrence));
}

/** A call leads to the impl that it will run, where that is known, and an impl to its trait. */
function destinationOf(db: Database, occurrence: PlacedOccurrence): Entity {
  const { entity, role } = occurrence;
  if (entity.kind !== "item") return entity;
  const item =
    role === "declaration"
      ? traitMethodOf(db, entity.item)
      : implementationCalled(db, occurrence, entity.item);
  return item ? { kind: "item", item } : entity;
}

function implementationCalled(
  db: Database,
  { source, token }: PlacedOccurrence,
  method: ItemId,
): ItemId | null {
  const trait = declaringTrait(db, method);
  const [node] = nodesAround(source.tree, token);
  if (!trait || node?.kind !== "member") return null;
  const qualifier = itemOccurrences(db, source.id).find((each) => each.token === token - 2);
  const subject =
    typeOfExpression(itemFacts(db, source.id), node.target) ??
    (qualifier && typeOfEntity(db, qualifier.entity));
  if (subject?.kind !== "named") return null;
  const [impl, rival] = candidateImpls(db, { subject, trait, args: [] }, true)
    .map((each) => implSignature(db, each))
    .filter((each) => headOf(each.target)?.key === subject.item.key);
  return impl && !rival ? methodNamed(impl, method.name) : null;
}
