import type { Database } from "@nexacore/query";
import {
  type FileRange,
  importPath,
  isVoid,
  itemFacts,
  type ModuleId,
  parseFile,
  showType,
} from "@nexacore/semantics";
import { describe, spellDeclaration } from "../entities/describe.ts";
import { type Entity, typeOfEntity } from "../entities/entity.ts";
import { typeOfExpression } from "../entities/expression-types.ts";
import { occurrenceAt, type PlacedOccurrence } from "../entities/occurrences.ts";
import { sourceAt, sourceOf } from "../source/item-source.ts";
import { nodesAround } from "../source/nodes.ts";
import { type FilePosition, tokensTouching } from "../source/tokens.ts";
import { hoverOnSql } from "./sql-hover.ts";

export interface Hover {
  readonly range: FileRange;
  /** NexaCore source. */
  readonly code: string;
  /** Markdown, possibly empty. */
  readonly documentation: string;
}

const MAX_LISTED_PARTS = 16;

export function hover(db: Database, position: FilePosition): Hover | null {
  const occurrence = occurrenceAt(db, position);
  if (occurrence) return hoverOnName(db, occurrence);
  return hoverOnSql(db, position) ?? hoverOnExpression(db, position);
}

function hoverOnName(db: Database, occurrence: PlacedOccurrence): Hover | null {
  const { entity, range } = occurrence;
  const description = describe(db, entity);
  if (!description) return null;
  const parts = partsOf(db, entity, range.module).map((part) => `    ${part}`);
  const signature = specialisedField(db, occurrence) ?? description.signature;
  const lines = [
    ...containerOf(db, entity, range.module),
    parts.length > 0 ? `${signature}:` : signature,
    ...parts,
  ];
  return { range, code: lines.join("\n"), documentation: description.documentation };
}

/** On a literal, an operator or a bracket: the type of the expression that it belongs to. */
function hoverOnExpression(db: Database, { module, offset }: FilePosition): Hover | null {
  const [token] = tokensTouching(parseFile(db, module), offset);
  const source = token === undefined ? null : sourceAt(db, module, token);
  if (token === undefined || !source) return null;
  const [node] = nodesAround(source.tree, source.relative(token));
  const type = node && typeOfExpression(itemFacts(db, source.id), node);
  if (!node || !type || isVoid(type) || type.kind === "never") return null;
  return { range: source.rangeOf(node), code: showType(type), documentation: "" };
}

/** A comment that says where the entity lives, unless the reader can see that. */
function containerOf(db: Database, entity: Entity, from: ModuleId): string[] {
  if (entity.kind !== "item" && entity.kind !== "field" && entity.kind !== "variant") return [];
  const { item } = entity;
  const owner = entity.kind === "item" ? sourceOf(db, item)?.entry.owner : item;
  const module = item.module === from ? null : importPath(db, item.module, from);
  const places = [owner?.name, module].filter(Boolean);
  return places.length > 0 ? [`// ${places.join(" in ")}`] : [];
}

/** A generic field has a more useful type where it is read than where it is declared. */
function specialisedField(db: Database, occurrence: PlacedOccurrence): string | null {
  const { entity, source, token, text } = occurrence;
  const [node] = entity.kind === "field" ? nodesAround(source.tree, token) : [];
  const type = node?.kind === "member" && typeOfExpression(itemFacts(db, source.id), node);
  return type && type.key !== typeOfEntity(db, entity)?.key ? `${text}: ${showType(type)}` : null;
}

/** A struct's visible fields, an enum's variants or a trait's methods. */
function partsOf(db: Database, entity: Entity, from: ModuleId): string[] {
  const source = entity.kind === "item" ? sourceOf(db, entity.item) : null;
  if (!source) return [];
  const { header } = source.declaration;
  let parts: string[] = [];
  if (header.kind === "struct") {
    parts = header.fields
      .filter((field) => field.visibility !== "priv" || source.id.module === from)
      .map((field) => spellDeclaration(source, field, field.attributes));
  } else if (header.kind === "enum") {
    parts = header.variants.map((variant) => spellDeclaration(source, variant, variant.attributes));
  } else if (header.kind === "trait") {
    parts = source.entry.members.flatMap(
      (item) => describe(db, { kind: "item", item })?.signature ?? [],
    );
  }
  const hidden = parts.length - MAX_LISTED_PARTS;
  return hidden > 1 ? [...parts.slice(0, MAX_LISTED_PARTS), `// and ${hidden} more`] : parts;
}
