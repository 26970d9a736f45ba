/** What a `dyn` value can do. */
import type { Database } from "@nexacore/query";
import type { Callee } from "../hir/hir.ts";
import { boundArguments, withSupertraits } from "../items/bounds.ts";
import { traitSignature } from "../items/lookup.ts";
import type { Bound } from "../items/signature.ts";
import type { DynType } from "../types/type.ts";

export function boundsOfDyn(db: Database, type: DynType): readonly Bound[] {
  return withSupertraits(db, [{ subject: type, trait: type.item, args: type.args }]);
}

/** The slots of the vtable. The first type argument of each is the `dyn` type itself. */
export function virtualMethods(db: Database, type: DynType): Callee[] {
  return boundsOfDyn(db, type).flatMap((bound) =>
    traitSignature(db, bound.trait).methods.map((item) => ({
      item,
      typeArguments: boundArguments(bound),
    })),
  );
}
