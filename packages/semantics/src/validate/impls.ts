/** An impl must be allowed where it stands, be the only one, and have what its trait needs. */
import type { ImplHeader, Span } from "@nexacore/syntax";
import { type ItemId, isStandard, packageOf } from "../ids.ts";
import { boundArguments, showTrait, substituteBound, withSupertraits } from "../items/bounds.ts";
import { implSignature, traitSignature } from "../items/lookup.ts";
import type { Resolver } from "../items/resolver.ts";
import type { Bound, ImplSignature } from "../items/signature.ts";
import { isSameModule } from "../source/interactive.ts";
import type { ItemSyntax } from "../source/item-syntax.ts";
import { nameLocation } from "../source/locations.ts";
import { isDerivable } from "../traits/derivable.ts";
import { candidateImpls, headOf } from "../traits/impls.ts";
import { concreteContext, headerOf, isAsSpecific, overlaps, prove } from "../traits/select.ts";
import { quoted } from "../types/show.ts";
import { HAS_ERROR, mentionsParameter } from "../types/type.ts";
import { reportMissingMethods } from "./impl-methods.ts";

export function validateImpl(
  resolver: Resolver,
  syntax: ItemSyntax,
  header: ImplHeader,
  impl: ImplSignature,
): void {
  const { implemented } = impl;
  const isBroken = headerOf(impl).some((part) => part.flags & HAS_ERROR);
  if (isBroken || (header.trait && !implemented)) return;
  if (!isStandard(syntax.id.module) && !isAllowedHere(resolver, header, impl)) return;
  reportUndetermined(resolver, header, impl);
  if (!implemented || !header.trait) return;
  reportConflict(resolver, header, impl, implemented);
  if (!syntax.isDamaged) reportMissingMethods(resolver, header, impl, implemented);
  reportUnmetBounds(resolver, header.trait, impl, implemented);
}

/** Choosing the impl must decide each of its parameters. */
function reportUndetermined(resolver: Resolver, header: ImplHeader, impl: ImplSignature): void {
  const { parameters, bounds } = impl.generics;
  const inBounds = impl.implemented ? bounds.flatMap((bound) => bound.args) : [];
  const determined = [...headerOf(impl), ...inBounds];
  for (const { name, index } of parameters) {
    if (determined.some((type) => mentionsParameter(type, index))) continue;
    const message = `\`${name}\` does not appear in the impl's type or trait`;
    resolver.report("E0606", message, header.typeParameters[index]?.name ?? header, {
      notes: ["Declare it on the methods that need it instead."],
    });
  }
}

/** The trait's supertraits, and the bounds of its parameters. */
function reportUnmetBounds(
  resolver: Resolver,
  at: Span,
  impl: ImplSignature,
  implemented: Bound,
): void {
  const { db, item } = resolver;
  const { supertraits, generics } = traitSignature(db, implemented.trait);
  const required = [...supertraits, ...generics.bounds.slice(1)].map((bound) =>
    substituteBound(bound, boundArguments(implemented)),
  );
  const assumptions = withSupertraits(db, impl.generics.bounds);
  const context = {
    ...concreteContext(db),
    assumptions,
    seesDetachedImpls: !isStandard(item.module),
  };
  const { failed } = prove(context, required);
  if (!failed) return;
  const message = `${quoted(failed.subject)} does not implement \`${showTrait(failed)}\``;
  resolver.report("E0601", message, at, { label: `\`${implemented.trait.name}\` needs it` });
}

/** The orphan rule. Without it two packages could write one impl, and no program could use both. */
function isAllowedHere(resolver: Resolver, header: ImplHeader, impl: ImplSignature): boolean {
  const { module } = resolver.item;
  const isOurs = (item: ItemId | null): boolean =>
    item !== null && packageOf(item.module) === packageOf(module);
  const { implemented, target } = impl;
  const reject = (message: string, note: string): false => {
    resolver.report("E0606", message, header.target, { notes: [note] });
    return false;
  };
  if (!implemented) {
    if (target.kind === "named" && isOurs(target.item)) return true;
    return reject(
      `this package does not declare ${quoted(target)}, so it cannot add methods to it`,
      "Declare a trait with the methods, and implement that.",
    );
  }
  if (
    isDerivable(implemented.trait) &&
    (target.kind !== "named" || !isSameModule(target.item.module, module))
  ) {
    return reject(
      `only the module that declares ${quoted(target)} can replace its \`${implemented.trait.name}\``,
      "Move the impl there, or wrap the value in a struct of your own.",
    );
  }
  if (isOurs(implemented.trait) || boundArguments(implemented).some((part) => isOurs(headOf(part))))
    return true;
  return reject(
    `this package declares neither \`${implemented.trait.name}\` nor ${quoted(target)}`,
    "Wrap the value in a struct of your own, and implement the trait for that.",
  );
}

function reportConflict(
  resolver: Resolver,
  header: ImplHeader,
  impl: ImplSignature,
  implemented: Bound,
): void {
  const { db, item } = resolver;
  const isLibrary = isStandard(item.module);
  const conflicting = candidateImpls(db, implemented, !isLibrary).find((other) => {
    const isEarlier =
      isStandard(other.module) === isLibrary ? other.key < item.key : isStandard(other.module);
    if (!isEarlier || !overlaps(impl, implSignature(db, other))) return false;
    const [narrower, wider] = [isAsSpecific(db, item, other), isAsSpecific(db, other, item)];
    return narrower === wider && (narrower || !isLibrary);
  });
  if (!conflicting) return;
  const message = `${quoted(impl.target)} already implements \`${showTrait(implemented)}\``;
  resolver.report("E0609", message, header, {
    secondary: [{ at: nameLocation(db, conflicting), text: "through this impl" }],
  });
}
