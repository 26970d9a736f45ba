/** Which traits can be used with `dyn`: what Rust calls object safety. */
import type { Database } from "@nexacore/query";
import type { ItemId } from "../ids.ts";
import { withSupertraits } from "../items/bounds.ts";
import { functionSignature, traitSignature } from "../items/lookup.ts";
import type { Resolver } from "../items/resolver.ts";
import { mentionsParameter } from "../types/type.ts";

/** Reports on the `dyn` types that the resolver has lowered since the last call. */
export function validateDynTypes(resolver: Resolver): void {
  if (resolver.uncheckedDynTypes.length === 0) return;
  for (const { trait, at } of resolver.uncheckedDynTypes.splice(0)) {
    const reason = whyNotDyn(resolver.db, trait);
    if (!reason) continue;
    resolver.report("E0607", `\`${trait.name}\` cannot be used with \`dyn\``, at, {
      label: reason,
      notes: [`Use a type parameter instead: \`<T: ${trait.name}>\`.`],
    });
  }
}

/** Whether `validateDynTypes` has an error still to report. */
export function hasInvalidDynType({ db, uncheckedDynTypes }: Resolver): boolean {
  return uncheckedDynTypes.some(({ trait }) => whyNotDyn(db, trait) !== null);
}

/** Every method must be callable through a vtable, knowing nothing of the value's type. */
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
