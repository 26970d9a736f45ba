/** Convenient views of signatures. */
import { type Database, query } from "@nexacore/query";
import { type ItemId, isStandard, type ModuleId } from "../ids.ts";
import { type ItemSummary, itemSummaries } from "../source/summaries.ts";
import { substitute, type Type } from "../types/type.ts";
import { findAttribute, NO_GENERICS, plainField, signature } from "./lower-signature.ts";
import type {
  AttributeValue,
  FieldSignature,
  FunctionSignature,
  Generics,
  ImplSignature,
  Signature,
  StructSignature,
  TraitSignature,
  VariantSignature,
} from "./signature.ts";

function expectKind<Kind extends Signature["kind"]>(
  db: Database,
  item: ItemId,
  kind: Kind,
): Extract<Signature, { kind: Kind }> {
  const found = signature(db, item);
  if (found.kind !== kind) throw new Error(`${item.key} is not a ${kind}`);
  return found as Extract<Signature, { kind: Kind }>;
}

export function functionSignature(db: Database, item: ItemId): FunctionSignature {
  return expectKind(db, item, "function");
}

export function structSignature(db: Database, item: ItemId): StructSignature {
  return expectKind(db, item, "struct");
}

export function traitSignature(db: Database, item: ItemId): TraitSignature {
  return expectKind(db, item, "trait");
}

export function implSignature(db: Database, item: ItemId): ImplSignature {
  return expectKind(db, item, "impl");
}

export function genericsOf(found: Signature): Generics {
  return "generics" in found ? found.generics : NO_GENERICS;
}

/** The struct that a type is, if it is one. */
export function structOf(db: Database, type: Type): StructSignature | null {
  const found = type.kind === "named" ? signature(db, type.item) : null;
  return found?.kind === "struct" ? found : null;
}

/** A struct or a tuple has one variant, and any other type but an enum has none. */
export function variantsOf(db: Database, type: Type): readonly VariantSignature[] {
  if (type.kind === "tuple") {
    return [{ name: "", fields: type.args.map((part) => plainField("", part)), attributes: [] }];
  }
  if (type.kind !== "named") return [];
  const found = signature(db, type.item);
  let variants: readonly VariantSignature[] = [];
  if (found.kind === "enum") variants = found.variants;
  if (found.kind === "struct") {
    variants = [{ name: type.item.name, fields: found.fields, attributes: found.attributes }];
  }
  if (type.args.length === 0) return variants;
  return variants.map(({ name, fields, attributes }) => ({
    name,
    fields: fields.map((field) => withType(field, substitute(field.type, type.args))),
    attributes,
  }));
}

function withType(field: FieldSignature, type: Type): FieldSignature {
  const { name, isPrivate, hasDefault, attributes } = field;
  return { name, type, isPrivate, hasDefault, attributes };
}

function listing(name: string, includes: (summary: ItemSummary) => boolean) {
  return query(name, (db: Database, module: ModuleId): readonly ItemId[] =>
    [...itemSummaries(db, module).items.values()].filter(includes).map((summary) => summary.id),
  );
}

export const moduleItems = listing("moduleItems", () => true);

/** The functions, methods and `where` clauses that have a body. */
export const moduleFunctions = listing(
  "moduleFunctions",
  ({ header, clause }) => clause !== null || (header.kind === "function" && header.hasBody),
);

export const moduleConstants = listing(
  "moduleConstants",
  ({ header }) => header.kind === "constant",
);
export const moduleTests = listing("moduleTests", ({ header }) => header.kind === "test");
export const moduleImpls = listing("moduleImpls", ({ header }) => header.kind === "impl");

/** Of a struct. Only the library may declare these, so a user's signature is not even read. */
export function libraryAttribute(
  db: Database,
  type: Type,
  name: string,
): AttributeValue | undefined {
  if (type.kind !== "named" || !isStandard(type.item.module)) return undefined;
  return findAttribute(structOf(db, type)?.attributes ?? [], name);
}
