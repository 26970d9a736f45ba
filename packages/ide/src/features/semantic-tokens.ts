import type { Database } from "@nexacore/query";
import { type FileRange, isStandard, signature } from "@nexacore/semantics";
import { declarationOf } from "../entities/declarations.ts";
import { type Entity, type EntityKind, moduleOf } from "../entities/entity.ts";
import { occurrencesIn, type PlacedOccurrence } from "../entities/occurrences.ts";
import { sourcesIn } from "../source/item-source.ts";

export interface SemanticToken {
  readonly range: FileRange;
  readonly kind: EntityKind;
  readonly modifiers: readonly Modifier[];
}

type Modifier = "declaration" | "readonly" | "modification" | "async" | "library";

/** Only names, since the editor's grammar colours the rest. In order, and never overlapping. */
export function semanticTokens(db: Database, range: FileRange): SemanticToken[] {
  const overlaps = ({ start, end }: FileRange): boolean => start <= range.end && range.start <= end;
  const occurrences = sourcesIn(db, range.module)
    .filter((source) => overlaps(source.rangeOf(source.whole)))
    .flatMap((source) => occurrencesIn(db, source))
    .filter((each) => overlaps(each.range) && each.text !== "self" && each.text !== "");
  const byStart = new Map(occurrences.map((each) => [each.range.start, each]));
  return [...byStart.values()]
    .sort((left, right) => left.range.start - right.range.start)
    .flatMap((each) => {
      const kind = each.entity.kind === "module" ? "module" : declarationOf(db, each.entity)?.kind;
      return kind ? [{ range: each.range, kind, modifiers: modifiersOf(db, each) }] : [];
    });
}

function modifiersOf(db: Database, { entity, role }: PlacedOccurrence): Modifier[] {
  const found = entity.kind === "item" ? signature(db, entity.item) : null;
  const modifiers: Modifier[] = [];
  if (role === "declaration") modifiers.push("declaration");
  if (role === "write") modifiers.push("modification");
  if (found?.kind === "constant" || isFixedVariable(db, entity)) modifiers.push("readonly");
  if (found?.kind === "function" && found.isAsync) modifiers.push("async");
  if (isStandard(moduleOf(entity)) && entity.kind !== "local") modifiers.push("library");
  return modifiers;
}

function isFixedVariable(db: Database, entity: Entity): boolean {
  if (entity.kind === "local") return !entity.local.isMutable;
  if (entity.kind !== "parameter") return false;
  const found = signature(db, entity.item);
  return found.kind === "function" && !found.parameters[entity.index]?.isVar;
}
