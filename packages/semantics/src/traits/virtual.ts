/** What a `dyn` value can do. */
import type { Database } from "@nexacore/query";
import type { Callee } from "../hir/hir.ts";
import type { ItemId } from "../ids.ts";
import { functionSignature, traitSignature } from "../items/lookup.ts";
import type { Bound } from "../items/signature.ts";
import { type DynType, mentionsParameter } from "../types/type.ts";
import { boundArguments, withSupertraits } from "./bounds.ts";

export function boundsOfDyn(db: Database, type: DynType): readonly Bound[] {
  return withSupertraits(db, [{ subject: type, trait: type.item, args: type.args }]);
}

/** The slots of the table. The first type argument of each is the `dyn` type itself. */
export function virtualMethods(db: Database, type: DynType): Callee[] {
  return boundsOfDyn(db, type).flatMap((bound) =>
    traitSignature(db, bound.trait).methods.map((item) => ({
      item,
      typeArguments: boundArguments(bound),
    })),
  );
}

/** Every method must be callable through a table, knowing nothing of the value's type. */
export function whyNotDyn(db: Database, trait: ItemId): string | null {
  const own = traitSignature(db, trait).generics.bounds.slice(0, 1);
  for (const bound of withSupertraits(db, own)) {
    for (const method of traitSignature(db, bound.trait).methods) {
      const { generics, parameters, returnType, hasReceiver } = functionSignature(db, method);
      const name = `\`${bound.trait.name}.${method.name}\``;
      if (!hasReceiver) return `${name} does not take \`self\``;
      if (generics.parameters.length > generics.inherited) return `${name} is generic`;
      const others = [returnType, ...parameters.slice(1).map((parameter) => parameter.type)];
      if (others.some((type) => mentionsParameter(type, 0)))
        return `the signature of ${name} mentions \`Self\``;
    }
  }
  return null;
}
