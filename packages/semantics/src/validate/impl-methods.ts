/** An impl's methods are those that its trait declares or, with no trait, new to its type. */
import type { FunctionHeader, ImplHeader } from "@nexacore/syntax";
import type { ItemId } from "../ids.ts";
import { boundArguments, boundKey, substituteBound, withSupertraits } from "../items/bounds.ts";
import { functionSignature, implSignature, traitSignature } from "../items/lookup.ts";
import type { Resolver } from "../items/resolver.ts";
import { showFunction } from "../items/show-signature.ts";
import type { Bound, FunctionSignature, ImplSignature } from "../items/signature.ts";
import { variantNames } from "../modules/definitions.ts";
import { isDamaged } from "../source/item-syntax.ts";
import { nameLocation } from "../source/locations.ts";
import { nearMiss } from "../source/reporter.ts";
import { closestName, listNames } from "../spelling.ts";
import { inherentMethods } from "../traits/impls.ts";
import { overlaps } from "../traits/select.ts";
import { substitute, type Type } from "../types/type.ts";
import { Unifier } from "../types/unify.ts";

export function validateImplMethod(
  resolver: Resolver,
  header: FunctionHeader,
  method: FunctionSignature,
  impl: ImplSignature,
): void {
  const { db } = resolver;
  const { name } = header;
  const { implemented } = impl;
  if (!implemented) {
    reportClash(resolver, header, method, impl);
    return;
  }
  const { trait } = implemented;
  const { methods } = traitSignature(db, trait);
  const declared = methods.find((each) => each.name === name.text);
  if (!declared) {
    if (isDamaged(db, trait)) return;
    const names = methods.map((each) => each.name);
    resolver.report("E0604", `\`${trait.name}\` has no method \`${name.text}\``, name, {
      notes: ["A type's other methods go in an `impl` block with no trait."],
      ...nearMiss(name, names),
    });
    return;
  }
  const wanted = functionSignature(db, declared);
  const agreed = matchesDeclaration(
    resolver,
    method,
    wanted,
    typeArgumentsOf(implemented, method),
    impl,
  );
  if (!agreed && !isDamaged(db, declared)) {
    const message = `\`${name.text}\` differs from its declaration in \`${trait.name}\``;
    const notes = [`It must be \`${showWanted(resolver, implemented, declared)}\`.`];
    resolver.report("E0605", message, name, { notes });
  }
  if (method.isPrivate && !wanted.isPrivate)
    resolver.report("E0605", "only the trait can make this method `priv`", name);
  const extra = header.parameters.find((parameter) => parameter.defaultValue)?.defaultValue;
  if (extra) resolver.report("E0605", "only the trait can give this parameter a default", extra);
}

export function reportMissingMethods(
  resolver: Resolver,
  header: ImplHeader,
  impl: ImplSignature,
  implemented: Bound,
): void {
  const { db } = resolver;
  const declared = traitSignature(db, implemented.trait).methods;
  const written = impl.methods.map((method) => method.name);
  const undeclared = written.filter((name) => !declared.some((method) => method.name === name));
  // A misspelt method is reported by itself.
  const missing = declared.filter(
    (method) =>
      functionSignature(db, method).implementation === "required" &&
      !written.includes(method.name) &&
      !closestName(method.name, undeclared),
  );
  if (missing.length === 0) return;
  const names = listNames(missing.map((method) => method.name));
  resolver.report("E0603", `this impl of \`${implemented.trait.name}\` lacks ${names}`, header, {
    notes: missing.map((method) => `Add \`${showWanted(resolver, implemented, method)}\`.`),
  });
}

/** A trait's method, as the impl must write it. */
function showWanted({ db }: Resolver, implemented: Bound, declared: ItemId): string {
  const wanted = functionSignature(db, declared);
  return showFunction(declared.name, wanted, typeArgumentsOf(implemented, wanted));
}

/** For the trait's declaration: what the impl gives the trait, then the method's own parameters. */
function typeArgumentsOf(implemented: Bound, { generics }: FunctionSignature): Type[] {
  return [...boundArguments(implemented), ...generics.parameters.slice(generics.inherited)];
}

function matchesDeclaration(
  resolver: Resolver,
  method: FunctionSignature,
  wanted: FunctionSignature,
  typeArguments: readonly Type[],
  impl: ImplSignature,
): boolean {
  const unifier = new Unifier();
  const same = (actual: Type, declared: Type): boolean =>
    unifier.unify(actual, substitute(declared, typeArguments));
  const promised = [
    ...impl.generics.bounds,
    ...wanted.generics.bounds.map((bound) => substituteBound(bound, typeArguments)),
  ];
  const available = new Set(withSupertraits(resolver.db, promised).map(boundKey));
  return (
    typeArguments.length === wanted.generics.parameters.length &&
    method.isAsync === wanted.isAsync &&
    method.hasReceiver === wanted.hasReceiver &&
    method.parameters.length === wanted.parameters.length &&
    wanted.parameters.every(({ type, isVar }, index) => {
      const actual = method.parameters[index];
      return actual?.isVar === isVar && same(actual.type, type);
    }) &&
    same(method.returnType, wanted.returnType) &&
    method.generics.bounds.every((bound) => available.has(boundKey(bound)))
  );
}

function reportClash(
  resolver: Resolver,
  header: FunctionHeader,
  method: FunctionSignature,
  impl: ImplSignature,
): void {
  const { db, item } = resolver;
  const { target } = impl;
  if (target.kind !== "named") return;
  const describe = (noun: string): string =>
    `\`${target.item.name}\` already has a ${noun} \`${item.name}\``;
  if (variantNames(db, target.item).includes(item.name) && !method.hasReceiver)
    resolver.report("E0207", describe("variant"), header.name);
  const sameNamed = inherentMethods(db, target.item).get(item.name) ?? [];
  const position = sameNamed.findIndex((other) => other.key === item.key);
  const conflicting = sameNamed.slice(0, Math.max(0, position)).find((other) => {
    const { owner } = functionSignature(db, other);
    return owner && owner.key !== method.owner?.key && overlaps(impl, implSignature(db, owner));
  });
  if (!conflicting) return;
  resolver.report("E0207", describe("method"), header.name, {
    secondary: [{ at: nameLocation(db, conflicting), text: "first here" }],
  });
}
