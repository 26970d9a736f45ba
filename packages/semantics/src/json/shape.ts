/** The shape that a tuple, struct or enum has as data. Encoding, decoding and schemas share it. */
import type { Database } from "@nexacore/query";
import { structOf, variantsOf } from "../items/lookup.ts";
import type { FieldSignature, VariantSignature } from "../items/signature.ts";
import { isVoid, type Type } from "../types/type.ts";
import { attributesOf, isSkipped, jsonName } from "./names.ts";

export interface DataField extends FieldSignature {
  /** Its position in the declaration. */
  readonly index: number;
  readonly jsonName: string;
  readonly isSkipped: boolean;
}

export interface DataVariant {
  readonly declared: VariantSignature;
  readonly index: number;
  /** The name that an enum's variant goes by; null for a struct or a tuple. */
  readonly tag: string | null;
  /** `nothing` is Void or a variant with no data, and `single` a variant with one unnamed field. */
  readonly form: "nothing" | "single" | "list" | "object";
  readonly fields: readonly DataField[];
}

export function dataVariants(db: Database, type: Type): DataVariant[] {
  const isEnum = type.kind === "named" && structOf(db, type) === null;
  const ofType = attributesOf(db, type);
  return variantsOf(db, type).map((declared, index) => ({
    declared,
    index,
    tag: isEnum ? jsonName(declared, ofType) : null,
    form: isEnum ? formOfVariant(declared) : formOfRecord(type),
    fields: declared.fields.map((field, position) => ({
      ...field,
      index: position,
      jsonName: jsonName(field, [...declared.attributes, ...ofType]),
      isSkipped: isSkipped(field),
    })),
  }));
}

/** The fields to encode and decode. Null if one is `priv`: such a type derives neither trait. */
export function fieldsInData(fields: readonly FieldSignature[]): FieldSignature[] | null {
  return fields.some((field) => field.isPrivate) ? null : fields.filter((each) => !isSkipped(each));
}

function formOfRecord(type: Type): DataVariant["form"] {
  if (type.kind !== "tuple") return "object";
  return isVoid(type) ? "nothing" : "list";
}

function formOfVariant({ fields }: VariantSignature): DataVariant["form"] {
  if (fields.length === 0) return "nothing";
  if (fields.every((field) => field.name !== "")) return "object";
  return fields.length === 1 ? "single" : "list";
}
