import { type Database, query } from "@nexacore/query";
import type { ItemId, ModuleId } from "../ids.ts";
import { itemSummaries, itemSummary } from "../source/summaries.ts";
import { namedType, type Type } from "../types/type.ts";

/** What a name outside any function can stand for. */
export type Definition = ItemDefinition | ModuleDefinition | VariantDefinition | UnknownDefinition;

export interface ItemDefinition {
  readonly kind: "function" | "struct" | "enum" | "trait" | "constant" | "alias";
  readonly item: ItemId;
  readonly isPublic: boolean;
  /** For each type parameter, whether it has a default. */
  readonly typeParameters: readonly boolean[];
  /** The type of a struct or an enum that is not generic. All mentions share this one object. */
  readonly type: Type | null;
}

export interface ModuleDefinition {
  readonly kind: "module";
  readonly module: ModuleId;
}

export interface VariantDefinition {
  readonly kind: "variant";
  /** The enum. */
  readonly item: ItemId;
  readonly index: number;
}

/** Bound by an import that failed, so that the name's uses raise no further error. */
export interface UnknownDefinition {
  readonly kind: "unknown";
}

export const UNKNOWN: UnknownDefinition = { kind: "unknown" };

/** The names that a module declares. Of two with one name, the first counts. */
export const moduleDefinitions = query(
  "moduleDefinitions",
  (db: Database, module: ModuleId): ReadonlyMap<string, ItemDefinition> => {
    const definitions = new Map<string, ItemDefinition>();
    for (const { id, header, owner } of itemSummaries(db, module).items.values()) {
      if (owner || header.kind === "use" || header.kind === "impl" || header.kind === "test") {
        continue;
      }
      if (id.name === "" || definitions.has(id.name)) continue;
      const parameters = header.kind === "constant" ? [] : header.typeParameters;
      const isData = header.kind === "struct" || header.kind === "enum";
      definitions.set(id.name, {
        kind: header.kind,
        item: id,
        isPublic: header.visibility === "pub",
        typeParameters: parameters.map((parameter) => parameter.defaultType !== null),
        type: isData && parameters.length === 0 ? namedType(id) : null,
      });
    }
    return definitions;
  },
);

export function definitionOf(db: Database, item: ItemId): ItemDefinition | undefined {
  return moduleDefinitions(db, item.module).get(item.name);
}

export const variantNames = query("variantNames", (db: Database, item: ItemId): string[] => {
  const header = itemSummary(db, item)?.header;
  return header?.kind === "enum" ? header.variants.map((variant) => variant.name.text) : [];
});

export function findVariant(db: Database, item: ItemId, name: string): VariantDefinition | null {
  const index = variantNames(db, item).indexOf(name);
  return index < 0 ? null : { kind: "variant", item, index };
}

export const isIncomplete = query(
  "isIncomplete",
  (db: Database, module: ModuleId): boolean => itemSummaries(db, module).isIncomplete,
);

const NOUNS: Readonly<Record<Definition["kind"], string>> = {
  function: "a function",
  struct: "a struct",
  enum: "an enum",
  trait: "a trait",
  constant: "a constant",
  alias: "a type",
  module: "a module",
  variant: "a variant",
  unknown: "unknown",
};

export function describeDefinition(definition: Definition): string {
  return NOUNS[definition.kind];
}
