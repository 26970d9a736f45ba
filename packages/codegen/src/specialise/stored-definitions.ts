/** A definition as JSON data, for a later process that must emit it without having met a caller. */
import type { Database } from "@nexacore/query";
import {
  dynType,
  functionType,
  type ItemId,
  itemId,
  NEVER,
  namedType,
  type Type,
  tupleType,
} from "@nexacore/semantics";
import {
  type Definition,
  type Helper,
  helperDefinition,
  instanceDefinition,
} from "./definitions.ts";
import { type Instance, instanceOf } from "./instances.ts";
import { layoutOf } from "./layout.ts";

export type StoredDefinition =
  | readonly [Helper, StoredType]
  | readonly [
      kind: Instance["kind"],
      item: StoredItem,
      typeArguments: StoredType[],
      index: number,
      held: StoredType | null,
    ];

type StoredItem = readonly [module: string, path: string, name: string];

type StoredType =
  | readonly ["named" | "dyn", StoredType[], StoredItem]
  | readonly ["function", StoredType[], varParameters: readonly boolean[], isAsync: boolean]
  | readonly ["tuple" | "never", StoredType[]];

export function storeDefinition(definition: Definition): StoredDefinition {
  if (definition.kind !== "instance") return [definition.kind, storeType(definition.type)];
  const { kind, item, typeArguments, index, held } = definition.instance;
  return [kind, storeItem(item), typeArguments.map(storeType), index, held && storeType(held)];
}

export function restoreDefinition(db: Database, stored: StoredDefinition): Definition {
  if (stored.length === 2) return helperDefinition(stored[0], layoutOf(db, restoreType(stored[1])));
  const [kind, item, typeArguments, index, held] = stored;
  const callee = { item: itemId(...item), typeArguments: typeArguments.map(restoreType) };
  return instanceDefinition(instanceOf(kind, callee, index, held && restoreType(held)));
}

function storeItem({ module, path, name }: ItemId): StoredItem {
  return [module, path, name];
}

function storeType(type: Type): StoredType {
  const args = type.args.map(storeType);
  switch (type.kind) {
    case "named":
    case "dyn":
      return [type.kind, args, storeItem(type.item)];
    case "function":
      return [type.kind, args, type.varParameters, type.isAsync];
    case "tuple":
    case "never":
      return [type.kind, args];
    default:
      throw new Error(`the type ${type.key} reached code generation without being concrete`);
  }
}

function restoreType(stored: StoredType): Type {
  const args = stored[1].map(restoreType);
  switch (stored[0]) {
    case "named":
      return namedType(itemId(...stored[2]), args);
    case "dyn":
      return dynType(itemId(...stored[2]), args);
    case "function":
      return functionType(args.slice(0, -1), stored[2], args.at(-1) ?? NEVER, stored[3]);
    case "tuple":
      return tupleType(args);
    case "never":
      return NEVER;
  }
}
