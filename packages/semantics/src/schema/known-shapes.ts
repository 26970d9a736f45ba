/** A type's JSON has a known shape only where the compiler derives its `Encode` or `Decode`. */
import type { Database } from "@nexacore/query";
import { isStandard } from "../ids.ts";
import { structOf } from "../items/lookup.ts";
import { known } from "../known.ts";
import { concreteContext, select } from "../traits/select.ts";
import type { NamedType, Type } from "../types/type.ts";

/** Whether a type is a struct that is read field by field. */
export function hasFields(db: Database, type: Type): boolean {
  return structOf(db, type) !== null && isDerivedFor(db, type, "decode");
}

/** Whether a user's own code decodes a type, so that its shape is unknown. */
export function isHandWritten(db: Database, type: NamedType): boolean {
  return !isStandard(type.item.module) && !isDerivedFor(db, type, "decode");
}

export function isDerivedFor(db: Database, subject: Type, trait: "encode" | "decode"): boolean {
  return select(concreteContext(db), { subject, trait: known[trait], args: [] }).kind === "derived";
}
