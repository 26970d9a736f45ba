/** The functions that a program's C is made of, and which unit defines each. */
import type { Database } from "@nexacore/query";
import { type ItemId, isLinked, isStandard, itemSummary, type Type } from "@nexacore/semantics";
import type { Instance } from "./instances.ts";
import type { Layout } from "./layout.ts";
import { PROGRAM_ENTRY, testUnitOf, type UnitId } from "./units.ts";

/** `key` is its C name. */
export type Definition = { readonly key: string } & (
  | { readonly kind: "instance"; readonly instance: Instance }
  | { readonly kind: Helper; readonly type: Type }
);

/** Functions that are generated for a type. */
export type Helper = "retain" | "release" | "destroy" | "unpack";

export type Home =
  /** It is written in the program, with no type parameters. */
  | { readonly kind: "declared"; readonly unit: UnitId }
  /**
   * It mentions nothing of the program. An impl must stand in the package of its trait or of one
   * of its types, so its code is the same in every program. A `group` is compiled together.
   */
  | { readonly kind: "library"; readonly group: string }
  /** It is made for the program's types, and goes with the first unit that needs it. */
  | { readonly kind: "specialised" };

const SPECIALISED: Home = { kind: "specialised" };

export function instanceDefinition(instance: Instance): Definition {
  return { key: instance.key, kind: "instance", instance };
}

export function helperDefinition(kind: Helper, { symbol, type }: Layout): Definition {
  return { key: `${symbol}_${kind}`, kind, type };
}

export function homeOf(db: Database, definition: Definition): Home {
  if (definition.kind !== "instance") {
    const { type } = definition;
    return isLibraryType(type) ? libraryHome(moduleOfType(type)) : SPECIALISED;
  }
  const { kind, item, typeArguments, index, held } = definition.instance;
  if (kind === "function" && index > 0) return SPECIALISED;
  if (kind !== "entry" && isLibraryItem(item)) {
    const types = held ? [held, ...typeArguments] : typeArguments;
    if (!types.every(isLibraryType)) return SPECIALISED;
    return libraryHome(types.length > 0 ? `${item.module} generic` : item.module);
  }
  if (typeArguments.length > 0 || kind === "default") return SPECIALISED;
  if (itemSummary(db, item)?.header.kind === "test")
    return { kind: "declared", unit: testUnitOf(item.module) };
  return { kind: "declared", unit: kind === "entry" ? PROGRAM_ENTRY : item.module };
}

function libraryHome(group: string): Home {
  return { kind: "library", group };
}

function isLibraryItem({ module }: ItemId): boolean {
  return isStandard(module) && !isLinked(module);
}

function isLibraryType(type: Type): boolean {
  return (!("item" in type) || isLibraryItem(type.item)) && type.args.every(isLibraryType);
}

function moduleOfType(type: Type): string {
  return "item" in type ? type.item.module : type.kind;
}
