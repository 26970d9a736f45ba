/** The traits that come free for any type whose fields have them. `derive/` writes their methods. */
import type { Database } from "@nexacore/query";
import type { ItemId } from "../ids.ts";
import { boundsOfType } from "../items/bounds.ts";
import { structOf, variantsOf } from "../items/lookup.ts";
import type { Bound, FieldSignature } from "../items/signature.ts";
import { fieldsInData } from "../json/shape.ts";
import { known } from "../known.ts";
import type { Type } from "../types/type.ts";

interface Rule {
  /** The fields that must have the trait too; null when the type cannot have it for free. */
  fieldsNeeded(fields: readonly FieldSignature[]): readonly FieldSignature[] | null;
  /** The trait makes values, and so runs the type's defaults and `where` clauses. */
  readonly builds?: boolean;
}

/** The trait's name in `known`. */
export type DerivableTrait = (typeof DERIVABLE_TRAITS)[number];

export const DERIVABLE_TRAITS = [
  "eq",
  "ord",
  "hash",
  "show",
  "encode",
  "decode",
  "hasSchema",
  "generate",
] as const;

const RULES: Readonly<Record<DerivableTrait, Rule>> = {
  eq: { fieldsNeeded: (fields) => fields },
  ord: { fieldsNeeded: (fields) => fields },
  hash: { fieldsNeeded: (fields) => fields },
  show: { fieldsNeeded: (fields) => fields.filter((field) => !field.isPrivate) },
  encode: { fieldsNeeded: fieldsInData },
  decode: { fieldsNeeded: fieldsInData, builds: true },
  hasSchema: { fieldsNeeded: () => [] },
  generate: {
    fieldsNeeded: (fields) => (fields.some((field) => field.isPrivate) ? null : fields),
    builds: true,
  },
};

export function asDerivable(trait: ItemId): DerivableTrait | undefined {
  return DERIVABLE_TRAITS.find((name) => known[name].key === trait.key);
}

export function isDerivable(trait: ItemId): boolean {
  return asDerivable(trait) !== undefined;
}

/** What must hold for a bound to come free; null when it cannot. */
export function derivedRequirements(db: Database, bound: Bound): Bound[] | null {
  const { subject, trait, args } = bound;
  const name = asDerivable(trait);
  if (!name || !isPlainData(db, subject)) return null;
  const { fieldsNeeded, builds } = RULES[name];
  const fields = fieldsNeeded(variantsOf(db, subject).flatMap((each) => each.fields));
  if (!fields) return null;
  const ofFields = fields.map((field) => ({ subject: field.type, trait, args }));
  return builds ? [...ofFields, ...boundsOfType(db, subject)] : ofFields;
}

function isPlainData(db: Database, type: Type): boolean {
  if (type.kind !== "named") return type.kind === "tuple";
  return (structOf(db, type)?.semantics ?? "value") === "value";
}
