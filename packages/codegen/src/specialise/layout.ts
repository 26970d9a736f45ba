import { type Database, query } from "@nexacore/query";
import {
  findDrop,
  type ItemId,
  isNamed,
  known,
  type NamedType,
  namedType,
  signature,
  type Type,
  typeArgument,
  variantsOf,
} from "@nexacore/semantics";
import { symbolFor, typeStem } from "./symbols.ts";

export type Representation =
  /** Carries no information: Void, Never, a struct with no fields. */
  | "unit"
  | "int"
  | "float"
  | "bool"
  | "pointer"
  /** An enum whose variants have no fields. */
  | "tag"
  /** A tuple, struct or enum held by value. */
  | "inline"
  | "string"
  | "list"
  /** A closure or a `dyn` value. */
  | "package"
  /** A tuple, struct or enum on the heap, because it contains itself, is large, or is `@shared`. */
  | "box"
  /** An Option of one of the last four, where null is `none`. */
  | "nullable";

/** How the values of a concrete type are held. */
export interface Layout {
  readonly type: Type;
  readonly representation: Representation;
  /** Names its C struct, and starts the names of its helpers. */
  readonly symbol: string;
  /** Holds something counted, so that a copy must be retained and released. */
  readonly isManaged: boolean;
  readonly isShared: boolean;
  /** At least as many machine words as a value takes in place. */
  readonly words: number;
}

export interface Variant {
  readonly name: string;
  readonly fields: readonly { readonly name: string; readonly layout: Layout }[];
}

const BUILT_IN: ReadonlyMap<string, Representation> = new Map([
  [known.int.key, "int"],
  [known.float.key, "float"],
  [known.bool.key, "bool"],
  [known.pointer.key, "pointer"],
  [known.cPointer.key, "pointer"],
  [known.string.key, "string"],
  [known.bytes.key, "string"],
  [known.list.key, "list"],
]);

/** Arguments that grow on every expansion never lead back to where the search began. */
const LARGEST_EXPANDED_TYPE = 256;

/** Larger values are boxed, which keeps copies cheap and no stack frame near the stack's margin. */
const MOST_INLINE_WORDS = 128;

/** Likewise a declaration made of more types than this, which bounds how deep layouts nest. */
const MOST_INLINE_TYPES = 128;

export const layoutOf = query("layoutOf", (db: Database, type: Type): Layout => {
  const isShared = type.kind === "named" && isSharedStruct(db, type);
  const preferred = isShared ? "box" : representationOf(db, type);
  const symbol = symbolFor(typeStem(type), type.key);
  if (preferred === "inline") {
    const variants = shapeOf(db, type);
    const words = wordsOf(variants);
    if (words <= MOST_INLINE_WORDS) {
      const isManaged = variants.some(holdsManagedField);
      return { type, representation: preferred, symbol, isManaged, isShared, words };
    }
  }
  const representation = preferred === "inline" ? "box" : preferred;
  const isManaged = representation === "nullable" || isCountedPointer(representation);
  return { type, representation, symbol, isManaged, isShared, words: 1 };
});

/** The variants of an enum, or the single one of a struct or a tuple. */
export const shapeOf = query("shapeOf", (db: Database, type: Type): readonly Variant[] =>
  variantsOf(db, type).map((variant) => ({
    name: variant.name,
    fields: variant.fields.map((field) => ({ name: field.name, layout: layoutOf(db, field.type) })),
  })),
);

/** Whether releasing a value can have an effect that the program sees. */
export const mayHoldResource = query("mayHoldResource", (db: Database, root: Type): boolean => {
  const reached = new Map([[root.key, root]]);
  for (const type of reached.values()) {
    const { representation, isManaged, isShared } = layoutOf(db, type);
    if (!isManaged || representation === "string") continue;
    if (representation === "package" || (isShared && findDrop(db, type))) return true;
    for (const part of representation === "list" ? type.args : fieldTypes(db, type)) {
      if (part.size <= LARGEST_EXPANDED_TYPE) reached.set(part.key, part);
    }
  }
  return false;
});

/** The `T` of a `List<T>` or an `Option<T>`. */
export function contentOf(db: Database, container: Layout): Layout {
  return layoutOf(db, typeArgument(container.type, 0));
}

export function holdsManagedField(variant: Variant): boolean {
  return variant.fields.some((field) => field.layout.isManaged);
}

function wordsOf(variants: readonly Variant[]): number {
  let largest = 0;
  for (const { fields } of variants) {
    largest = Math.max(
      largest,
      fields.reduce((words, field) => words + field.layout.words, 0),
    );
  }
  return largest + (variants.length > 1 ? 1 : 0);
}

function isCountedPointer(representation: Representation): boolean {
  return (
    representation === "string" ||
    representation === "list" ||
    representation === "package" ||
    representation === "box"
  );
}

function representationOf(db: Database, type: Type): Representation {
  switch (type.kind) {
    case "never":
      return "unit";
    case "function":
    case "dyn":
      return "package";
    case "tuple":
      return type.args.length === 0 ? "unit" : "inline";
    case "named":
      return BUILT_IN.get(type.item.key) ?? declaredRepresentation(db, type);
    default:
      throw new Error(`the type ${type.key} reached code generation without being concrete`);
  }
}

function declaredRepresentation(db: Database, type: NamedType): Representation {
  if (isAlwaysBoxed(db, type.item)) return "box";
  if (isNamed(type, known.option)) {
    const content = layoutOf(db, typeArgument(type, 0));
    return isCountedPointer(content.representation) ? "nullable" : "inline";
  }
  const variants = variantsOf(db, type);
  if (variants.some((variant) => variant.fields.length > 0)) return "inline";
  return variants.length > 1 ? "tag" : "unit";
}

/** Decided on the declaration, so `Node` is boxed but the `Option<Node>` inside it is not. */
const isAlwaysBoxed = query("isAlwaysBoxed", (db: Database, item: ItemId): boolean => {
  const declared = signature(db, item);
  if (declared.kind !== "struct" && declared.kind !== "enum") return false;
  const root = namedType(item, declared.generics.parameters);
  const reached = new Map<string, Type>([[root.key, root]]);
  for (const type of reached.values()) {
    if (reached.size > MOST_INLINE_TYPES) return true;
    for (const part of fieldTypes(db, type)) {
      if (isNamed(part, item)) return true;
      if (holdsFieldsInPlace(db, part) && part.size <= LARGEST_EXPANDED_TYPE) {
        reached.set(part.key, part);
      }
    }
  }
  return false;
});

function holdsFieldsInPlace(db: Database, type: Type): boolean {
  if (type.kind !== "named") return type.kind === "tuple";
  return !BUILT_IN.has(type.item.key) && !isSharedStruct(db, type);
}

function isSharedStruct(db: Database, type: NamedType): boolean {
  const declared = signature(db, type.item);
  return declared.kind === "struct" && declared.semantics === "shared";
}

function fieldTypes(db: Database, type: Type): Type[] {
  return variantsOf(db, type).flatMap((variant) => variant.fields.map((field) => field.type));
}
