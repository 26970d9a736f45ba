/** The traits that come free for any type whose parts have them. */
import type { Database } from "@nexacore/query";
import type { Body, Callee } from "../hir/hir.ts";
import type { ItemId } from "../ids.ts";
import { structOf, variantsOf } from "../items/lookup.ts";
import type { Bound, FieldSignature, VariantSignature } from "../items/signature.ts";
import { boundsOfType } from "../traits/bounds.ts";
import type { Type } from "../types/type.ts";
import { derivedEq, derivedHash, derivedOrd } from "./compare.ts";
import { derivedDecode } from "./decode.ts";
import { derivedEncode } from "./encode.ts";
import { derivedGenerate } from "./generate.ts";
import { derivedSchema } from "./schema.ts";
import { derivedShow } from "./show.ts";

export interface Derivation {
  readonly trait: ItemId;
  /** The fields that must have the trait too; null when the type cannot have it for free. */
  fieldsNeeded(fields: readonly FieldSignature[]): readonly FieldSignature[] | null;
  /** It makes values, and so runs the type's defaults and `where` clauses. */
  readonly builds?: boolean;
  /** Null leaves the method its default body. */
  method(name: string, subject: DerivedSubject): Body | null;
}

export interface DerivedSubject {
  readonly db: Database;
  readonly type: Type;
  readonly variants: readonly VariantSignature[];
  /** Those of the call: the type itself, the trait's arguments, then the method's own. */
  readonly typeArguments: readonly Type[];
}

/** A function, since the derivations' modules import this one's users in a cycle. */
function derivationOf(trait: ItemId): Derivation | undefined {
  return [
    derivedEq,
    derivedOrd,
    derivedHash,
    derivedShow,
    derivedEncode,
    derivedDecode,
    derivedSchema,
    derivedGenerate,
  ].find((each) => each.trait.key === trait.key);
}

export function isDerivable(trait: ItemId): boolean {
  return derivationOf(trait) !== undefined;
}

/** What must hold for a bound to come free; null when it cannot. */
export function derivedRequirements(db: Database, bound: Bound): Bound[] | null {
  const { subject, trait, args } = bound;
  const derivation = derivationOf(trait);
  if (!derivation || !isPlainData(db, subject)) return null;
  const fields = derivation.fieldsNeeded(variantsOf(db, subject).flatMap((each) => each.fields));
  if (!fields) return null;
  const ofFields = fields.map((field) => ({ subject: field.type, trait, args }));
  return derivation.builds ? [...ofFields, ...boundsOfType(db, subject)] : ofFields;
}

export function deriveMethod(
  db: Database,
  { subject: type, trait }: Bound,
  { item, typeArguments }: Callee,
): Body | null {
  const subject = { db, type, variants: variantsOf(db, type), typeArguments };
  return derivationOf(trait)?.method(item.name, subject) ?? null;
}

function isPlainData(db: Database, type: Type): boolean {
  if (type.kind !== "named") return type.kind === "tuple";
  return (structOf(db, type)?.semantics ?? "value") === "value";
}
