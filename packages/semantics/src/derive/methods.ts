/** The methods of the traits that come free. `traits/derivable.ts` decides which types have them. */
import type { Database } from "@nexacore/query";
import type { Body, Callee } from "../hir/hir.ts";
import { variantsOf } from "../items/lookup.ts";
import type { Bound } from "../items/signature.ts";
import { asDerivable, type DerivableTrait } from "../traits/derivable.ts";
import { derivedEq, derivedHash, derivedOrd } from "./compare.ts";
import { derivedDecode } from "./decode.ts";
import { derivedEncode } from "./encode.ts";
import { derivedGenerate } from "./generate.ts";
import type { Derivation } from "./parts.ts";
import { derivedSchema } from "./schema.ts";
import { derivedShow } from "./show.ts";

const DERIVATIONS: Readonly<Record<DerivableTrait, Derivation>> = {
  eq: derivedEq,
  ord: derivedOrd,
  hash: derivedHash,
  show: derivedShow,
  encode: derivedEncode,
  decode: derivedDecode,
  hasSchema: derivedSchema,
  generate: derivedGenerate,
};

export function deriveMethod(
  db: Database,
  { subject: type, trait }: Bound,
  { item, typeArguments }: Callee,
): Body | null {
  const name = asDerivable(trait);
  const subject = { db, type, variants: variantsOf(db, type), typeArguments };
  return name ? DERIVATIONS[name](item.name, subject) : null;
}
