import type { Database } from "@nexacore/query";
import {
  constantType,
  type Definition,
  ERROR,
  genericsOf,
  type hir,
  type ItemId,
  type ItemSyntax,
  itemSyntax,
  type ModuleId,
  namedType,
  type Referent,
  signature,
  type Type,
} from "@nexacore/semantics";
import { parametersIn, typeParametersOf } from "../source/nodes.ts";

/**
 * Anything that has a name. Unlike a `Referent`, an entity does not depend on the item it is in.
 */
export type Entity =
  | { readonly kind: "module"; readonly module: ModuleId }
  | { readonly kind: "item"; readonly item: ItemId }
  | { readonly kind: "local"; readonly item: ItemId; readonly local: hir.Local }
  /** `index` counts among those that `item` itself declares. */
  | {
      readonly kind: "variant" | "parameter" | "typeParameter";
      readonly item: ItemId;
      readonly index: number;
    }
  | {
      readonly kind: "field";
      readonly item: ItemId;
      readonly variant: number;
      readonly index: number;
    };

/** What an entity is to a reader, which decides its icon and its colour. */
export type EntityKind =
  | "module"
  | "function"
  | "method"
  | "struct"
  | "enum"
  | "trait"
  | "constant"
  | "alias"
  | "variant"
  | "field"
  | "parameter"
  | "variable"
  | "typeParameter";

export function entityKey(entity: Entity): string {
  switch (entity.kind) {
    case "module":
      return entity.module;
    case "item":
      return entity.item.key;
    case "local":
      return `${entity.item.key} local ${entity.local.at}`;
    case "field":
      return `${entity.item.key} field ${entity.variant} ${entity.index}`;
    default:
      return `${entity.item.key} ${entity.kind} ${entity.index}`;
  }
}

export function moduleOf(entity: Entity): ModuleId {
  return entity.kind === "module" ? entity.module : entity.item.module;
}

export function entityOfDefinition(definition: Definition | null): Entity | null {
  if (!definition || definition.kind === "unknown") return null;
  if (definition.kind === "module" || definition.kind === "variant") return definition;
  return { kind: "item", item: definition.item };
}

export function entityOfReferent(
  db: Database,
  within: ItemSyntax,
  referent: Referent,
): Entity | null {
  switch (referent.kind) {
    case "local":
      return entityOfLocal(within, referent.local);
    case "typeParameter":
      return entityOfTypeParameter(db, within, referent.name);
    case "field":
    case "parameter":
      return referent;
    default:
      return entityOfDefinition(referent);
  }
}

/** The type that a value has, that a function returns, or that a type's name stands for. */
export function typeOfEntity(db: Database, entity: Entity): Type | null {
  if (entity.kind === "module") return null;
  if (entity.kind === "local") return entity.local.type;
  const found = signature(db, entity.item);
  const { parameters, inherited } = genericsOf(found);
  if (entity.kind === "typeParameter") {
    const first = found.kind === "trait" ? 1 : inherited;
    return parameters[first + entity.index] ?? null;
  }
  if (entity.kind === "field") {
    const holder = found.kind === "enum" ? found.variants[entity.variant] : found;
    return (holder && "fields" in holder && holder.fields[entity.index]?.type) || null;
  }
  switch (found.kind) {
    case "function":
      if (entity.kind !== "parameter") return found.returnType;
      return found.parameters[entity.index]?.type ?? null;
    case "struct":
    case "enum":
      return namedType(
        entity.item,
        parameters.map(() => ERROR),
      );
    case "alias":
      return found.target;
    case "constant":
      return constantType(db, entity.item);
    default:
      return null;
  }
}

/** To the checker, parameters are locals, and so are the fields that a `where` clause reads. */
function entityOfLocal({ id, header, owner }: ItemSyntax, local: hir.Local): Entity {
  const declared = header.kind === "struct" ? header.fields : parametersIn(header);
  const index = declared.findIndex(({ name }) => name.from === local.at);
  if (index < 0) return { kind: "local", item: id, local };
  if (header.kind === "struct") return { kind: "field", item: owner ?? id, variant: 0, index };
  return { kind: "parameter", item: id, index };
}

function entityOfTypeParameter(db: Database, within: ItemSyntax, name: string): Entity | null {
  const { id, header, owner } = within;
  const outer = owner && itemSyntax(db, owner);
  const index = typeParametersOf(header).findLastIndex((each) => each.name.text === name);
  if (index >= 0 && !within.clause) return { kind: "typeParameter", item: id, index };
  if (outer) return entityOfTypeParameter(db, outer, name);
  if (name !== "Self") return null;
  const found = signature(db, id);
  if (found.kind !== "impl") return { kind: "item", item: id };
  return found.target.kind === "named" ? { kind: "item", item: found.target.item } : null;
}
