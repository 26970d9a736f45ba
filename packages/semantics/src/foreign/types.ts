/** The types that can pass between NexaCore and C. */
import { type Database, query } from "@nexacore/query";
import type { TypeNode } from "@nexacore/syntax";
import type { ItemId } from "../ids.ts";
import { lowerType } from "../items/lower-types.ts";
import { Resolver } from "../items/resolver.ts";
import { known } from "../known.ts";
import { itemSummary } from "../source/summaries.ts";
import { isNamed, isVoid, type Type, typeArgument } from "../types/type.ts";

/** Aliases of Int and Float in `core.c`. Only in a signature that C sees do they differ from those. */
const C_NUMBERS = [
  "CChar",
  "CUChar",
  "CShort",
  "CUShort",
  "CInt",
  "CUInt",
  "CLong",
  "CULong",
  "CSize",
  "CFloat",
] as const;

export type ForeignType =
  | (typeof C_NUMBERS)[number]
  | "Void"
  | "Int"
  | "Float"
  | "Bool"
  | "String"
  | "Bytes"
  | "Pointer"
  | "Option<String>"
  | "Option<Pointer>";

export interface ForeignParameter {
  readonly name: string;
  readonly type: ForeignType;
  readonly isVar: boolean;
}

export interface ForeignSignature {
  readonly parameters: readonly ForeignParameter[];
  readonly result: ForeignType;
}

/** Of an `extern fn` or an `export fn` that has no errors. */
export const foreignSignature = query(
  "foreignSignature",
  (db: Database, item: ItemId): ForeignSignature => {
    const header = itemSummary(db, item)?.header;
    if (header?.kind !== "function") throw new Error(`${item.key} is not a function`);
    const typeAt = (node: TypeNode | null): ForeignType => {
      const type = foreignTypeOf(db, item, node);
      if (!type) throw new Error(`${item.key} has a type that C cannot take`);
      return type;
    };
    return {
      parameters: header.parameters.map(({ name, type, isVar }) => ({
        name: name.text,
        type: typeAt(type),
        isVar,
      })),
      result: typeAt(header.returnType),
    };
  },
);

/** What C sees of a type that is written in `item`. Null if it has no form in C. */
export function foreignTypeOf(
  db: Database,
  item: ItemId,
  node: TypeNode | null,
): ForeignType | null {
  if (!node) return "Void";
  const resolver = new Resolver(db, item, false);
  const type = lowerType(resolver, node);
  if (node.kind !== "path" || !(isNamed(type, known.int) || isNamed(type, known.float))) {
    return expandedForeignType(type);
  }
  const definition = resolver.resolvePath(node.segments, "type");
  if (definition.kind !== "alias") return expandedForeignType(type);
  const alias = definition.item;
  if (alias.module === known.cPointer.module) {
    return C_NUMBERS.find((name) => name === alias.name) ?? null;
  }
  // Through a generic alias a number would lose its width, so that is refused.
  const header = itemSummary(db, alias)?.header;
  const isPlain = header?.kind === "alias" && header.typeParameters.length === 0;
  return isPlain ? foreignTypeOf(db, alias, header.target) : null;
}

function expandedForeignType(type: Type): ForeignType | null {
  if (isVoid(type) || type.kind === "never") return "Void";
  if (isNamed(type, known.int)) return "Int";
  if (isNamed(type, known.float)) return "Float";
  if (isNamed(type, known.bool)) return "Bool";
  if (isNamed(type, known.string)) return "String";
  if (isNamed(type, known.bytes)) return "Bytes";
  if (isNamed(type, known.cPointer)) return "Pointer";
  if (!isNamed(type, known.option)) return null;
  const content = expandedForeignType(typeArgument(type, 0));
  return content === "String" || content === "Pointer" ? `Option<${content}>` : null;
}
