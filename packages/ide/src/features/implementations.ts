import type { Database } from "@nexacore/query";
import { type FileRange, headOf, type ItemId } from "@nexacore/semantics";
import { nameRangeOf } from "../entities/declarations.ts";
import { occurrenceAt } from "../entities/occurrences.ts";
import { searchableModules } from "../entities/search.ts";
import { declaringTrait, implsIn, methodNamed, traitMethodOf } from "../entities/traits.ts";
import { sourceOf } from "../source/item-source.ts";
import type { FilePosition } from "../source/tokens.ts";

/** The impls of a trait or of a type, or the methods that implement a trait's. */
export function implementations(db: Database, position: FilePosition): FileRange[] {
  const entity = occurrenceAt(db, position)?.entity;
  if (entity?.kind !== "item") return [];
  const { item } = entity;
  const impls = implsIn(db, [...new Set([...searchableModules(db, position.module), item.module])]);
  const trait = declaringTrait(db, traitMethodOf(db, item) ?? item);
  if (trait) {
    return impls
      .filter((impl) => impl.implemented?.trait.key === trait.key)
      .flatMap((impl) => methodNamed(impl, item.name) ?? [])
      .flatMap((method) => nameRangeOf(db, { kind: "item", item: method }) ?? []);
  }
  return impls
    .filter((impl) => [impl.implemented?.trait.key, headOf(impl.target)?.key].includes(item.key))
    .flatMap((impl) => targetRange(db, impl.id) ?? []);
}

function targetRange(db: Database, impl: ItemId): FileRange | null {
  const source = sourceOf(db, impl);
  const header = source?.declaration.header;
  return source && header?.kind === "impl" ? source.rangeOf(header.target) : null;
}
