/** Which entity each name in the source stands for. Every feature about names starts here. */
import { type Database, neverEqual, query } from "@nexacore/query";
import {
  type FileRange,
  type ItemId,
  type ItemSyntax,
  itemFacts,
  itemSyntax,
  parseFile,
  resolveImport,
} from "@nexacore/semantics";
import type { Expression, Name, Span, UseHeader } from "@nexacore/syntax";
import { type ItemSource, single, sourceAt } from "../source/item-source.ts";
import { contains, forEachNode, parametersIn, typeParametersOf } from "../source/nodes.ts";
import { type FilePosition, tokensTouching } from "../source/tokens.ts";
import { type Entity, entityKey, entityOfDefinition, entityOfReferent } from "./entity.ts";

export interface Occurrence {
  /** Counted from the item's first token. */
  readonly token: number;
  readonly entity: Entity;
  /** An `alias` is the name after `as`. */
  readonly role: "declaration" | "alias" | "read" | "write";
}

export interface PlacedOccurrence extends Occurrence {
  readonly source: ItemSource;
  readonly range: FileRange;
  /** As written here, which an alias or `Self` makes differ from the entity's own name. */
  readonly text: string;
}

/**
 * In source order. The `id` of `User { id }` occurs twice, as a field and then as a value. Like
 * the facts that they come from, they outlive any edit outside the item.
 */
export const itemOccurrences = query(
  "itemOccurrences",
  (db: Database, item: ItemId): readonly Occurrence[] => {
    const syntax = itemSyntax(db, item);
    if (!syntax) return [];
    const all =
      syntax.header.kind === "use"
        ? importedBy(db, item, syntax.header)
        : [...declaredBy(syntax), ...usedBy(db, syntax)];
    const unique = new Map<string, Occurrence>();
    for (const each of all) {
      const key = `${each.token} ${entityKey(each.entity)}`;
      if (!unique.has(key)) unique.set(key, each);
    }
    return [...unique.values()].sort((left, right) => left.token - right.token);
  },
  { equals: neverEqual },
);

export function occurrencesIn(db: Database, source: ItemSource): PlacedOccurrence[] {
  return itemOccurrences(db, source.id).map((occurrence) => place(source, occurrence));
}

/** The name that the cursor touches. */
export function occurrenceAt(db: Database, position: FilePosition): PlacedOccurrence | null {
  const { module, offset } = position;
  for (const token of tokensTouching(parseFile(db, module), offset)) {
    const source = sourceAt(db, module, token);
    if (!source) continue;
    const own = source.relative(token);
    const found = itemOccurrences(db, source.id).findLast((each) => each.token === own);
    if (found) return place(source, found);
  }
  return null;
}

function place(source: ItemSource, occurrence: Occurrence): PlacedOccurrence {
  const { token } = occurrence;
  return {
    ...occurrence,
    source,
    range: source.rangeOf(single(token)),
    text: source.wordAt(token),
  };
}

function occur(at: Span | null, entity: Entity | null, role: Occurrence["role"]): Occurrence[] {
  return at && at.to > at.from && entity ? [{ token: at.from, entity, role }] : [];
}

function declaredBy({ id: item, header, clause }: ItemSyntax): Occurrence[] {
  if (clause) return [];
  const declare = (name: Name | null, entity: Entity): Occurrence[] =>
    occur(name, entity, "declaration");
  const numbered = (
    kind: "variant" | "parameter" | "typeParameter",
    nodes: readonly { readonly name: Name }[],
  ): Occurrence[] => nodes.flatMap(({ name }, index) => declare(name, { kind, item, index }));
  const variants = header.kind === "enum" ? header.variants : [];
  return [
    ...("visibility" in header ? declare(header.name, { kind: "item", item }) : []),
    ...numbered("typeParameter", typeParametersOf(header)),
    ...numbered("parameter", parametersIn(header)),
    ...numbered("variant", variants),
    ...(header.kind === "struct" ? [header] : variants).flatMap(({ fields }, variant) =>
      fields.flatMap(({ name }, index) => declare(name, { kind: "field", item, variant, index })),
    ),
  ];
}

function usedBy(db: Database, syntax: ItemSyntax): Occurrence[] {
  const { header, clause } = syntax;
  const own = clause && header.kind === "struct" && header.fields[clause.field]?.constraint;
  const written = writtenTokens(syntax);
  return itemFacts(db, syntax.id).references.flatMap(({ at, referent }) => {
    if (own && !contains(own, at.from)) return [];
    const isDeclared = referent.kind === "local" && referent.local.at === at.from;
    const role = isDeclared ? "declaration" : written.has(at.from) ? "write" : "read";
    return occur(at, entityOfReferent(db, syntax, referent), role);
  });
}

/** The names along each place that is assigned to, or passed as `var`. */
function writtenTokens(syntax: ItemSyntax): Set<number> {
  const tokens = new Set<number>();
  const addPlace = (node: Expression): void => {
    if (node.kind === "name" || node.kind === "member") tokens.add(node.to - 1);
    if (node.kind === "member" || node.kind === "index") addPlace(node.target);
  };
  forEachNode(syntax, (node) => {
    if (node.kind === "assignment") addPlace(node.target);
    if (node.kind !== "call") return;
    for (const argument of node.args) if (argument.isVar) addPlace(argument.value);
  });
  return tokens;
}

function importedBy(db: Database, item: ItemId, header: UseHeader): Occurrence[] {
  const atEndOf = (path: readonly Name[], alias: Name | null): Occurrence[] => {
    const texts = path.map((segment) => segment.text);
    const { definition, length } = resolveImport(db, item.module, texts);
    const entity = length === path.length ? entityOfDefinition(definition) : null;
    return [...occur(path.at(-1) ?? null, entity, "read"), ...occur(alias, entity, "alias")];
  };
  const { path, alias, group } = header;
  return [
    ...path.flatMap((_, last) =>
      atEndOf(path.slice(0, last + 1), last === path.length - 1 ? alias : null),
    ),
    ...(group ?? []).flatMap((entry) => atEndOf([...path, entry.name], entry.alias)),
  ];
}
