/** An impl must be allowed where it stands, be the only one, and agree with its trait. */
import type { FunctionHeader, ImplHeader } from "@nexacore/syntax";
import { isDerivable } from "../derive/derivable.ts";
import { type ItemId, isStandard, packageOf } from "../ids.ts";
import { isSameModule } from "../interactive/lines.ts";
import { functionSignature, implSignature, traitSignature } from "../items/lookup.ts";
import type { Resolver } from "../items/resolver.ts";
import type { Bound, FunctionSignature, ImplSignature } from "../items/signature.ts";
import { variantNames } from "../modules/definitions.ts";
import { nearMiss } from "../reporter.ts";
import { type ItemSyntax, isDamaged } from "../source/item-syntax.ts";
import { nameLocation } from "../source/locations.ts";
import { closestName, listNames } from "../spelling.ts";
import {
  boundArguments,
  boundKey,
  showTrait,
  substituteBound,
  withSupertraits,
} from "../traits/bounds.ts";
import { candidateImpls, headOf, inherentMethods } from "../traits/impls.ts";
import { concreteContext, headerOf, isAsSpecific, matchHeader, prove } from "../traits/select.ts";
import { quoted } from "../types/show.ts";
import { showFunction } from "../types/show-signature.ts";
import { HAS_ERROR, substitute, substituteAll, type Type, typeVariable } from "../types/type.ts";
import { Unifier } from "../types/unify.ts";

export function validateImpl(
  resolver: Resolver,
  syntax: ItemSyntax,
  header: ImplHeader,
  impl: ImplSignature,
): void {
  const { implemented } = impl;
  const parts = headerOf(impl);
  if (parts.some((part) => part.flags & HAS_ERROR) || (header.trait && !implemented)) return;
  if (!isStandard(syntax.id.module) && !isAllowedHere(resolver, header, impl)) return;
  const determined = [
    ...parts,
    ...impl.generics.bounds.flatMap((bound) => (implemented ? bound.args : [])),
  ];
  impl.generics.parameters.forEach((parameter, index) => {
    if (determined.some((part) => contains(part, parameter))) return;
    resolver.report(
      "E0606",
      `\`${parameter.name}\` does not appear in the impl's type or trait`,
      header.typeParameters[index]?.name ?? header,
      {
        notes: ["Declare it on the methods that need it instead."],
      },
    );
  });
  if (!implemented || !header.trait) return;
  reportConflict(resolver, header, impl, implemented);
  if (!syntax.isDamaged) reportMissingMethods(resolver, header, impl, implemented);

  const { db } = resolver;
  const trait = traitSignature(db, implemented.trait);
  const required = [...trait.supertraits, ...trait.generics.bounds.slice(1)].map((bound) =>
    substituteBound(bound, parts),
  );
  const { failed } = prove(
    {
      ...concreteContext(db),
      assumptions: withSupertraits(db, impl.generics.bounds),
      seesStrays: !isStandard(syntax.id.module),
    },
    required,
  );
  if (failed) {
    resolver.report(
      "E0601",
      `${quoted(failed.subject)} does not implement \`${showTrait(failed)}\``,
      header.trait,
      {
        label: `\`${implemented.trait.name}\` needs it`,
      },
    );
  }
}

export function validateImplMethod(
  resolver: Resolver,
  syntax: ItemSyntax,
  header: FunctionHeader,
  method: FunctionSignature,
  impl: ImplSignature,
): void {
  const { db } = resolver;
  const { name } = header;
  if (name.text === "" || syntax.isDamaged) return;
  if (!impl.implemented) {
    reportClash(resolver, header, method, impl);
    return;
  }
  const { trait } = impl.implemented;
  const { methods } = traitSignature(db, trait);
  const declared = methods.find((each) => each.name === name.text);
  if (!declared) {
    if (isDamaged(db, trait)) return;
    const notes = ["A type's other methods go in an `impl` block with no trait."];
    resolver.report("E0604", `\`${trait.name}\` has no method \`${name.text}\``, name, {
      notes,
      ...nearMiss(
        name,
        methods.map((each) => each.name),
      ),
    });
    return;
  }
  const wanted = functionSignature(db, declared);
  const own = method.generics.parameters.slice(method.generics.inherited);
  const typeArguments = [...boundArguments(impl.implemented), ...own];
  if (!agrees(resolver, method, wanted, typeArguments, impl) && !isDamaged(db, declared)) {
    const asWanted = [
      ...boundArguments(impl.implemented),
      ...wanted.generics.parameters.slice(wanted.generics.inherited),
    ];
    resolver.report(
      "E0605",
      `\`${name.text}\` differs from its declaration in \`${trait.name}\``,
      name,
      {
        notes: [`It must be \`${showFunction(name.text, wanted, asWanted)}\`.`],
      },
    );
  }
  const extra = header.parameters.find((parameter) => parameter.defaultValue)?.defaultValue;
  if (extra) resolver.report("E0605", "only the trait can give this parameter a default", extra);
}

function agrees(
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

/** Otherwise two packages could each write the same impl, and no program could use both. */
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
  const rival = candidateImpls(db, implemented, !isLibrary).find((other) => {
    const isEarlier =
      isStandard(other.module) === isLibrary ? other.key < item.key : isStandard(other.module);
    if (!isEarlier || !overlaps(impl, implSignature(db, other))) return false;
    const [narrower, wider] = [isAsSpecific(db, item, other), isAsSpecific(db, other, item)];
    return narrower === wider && (narrower || !isLibrary);
  });
  if (!rival) return;
  resolver.report(
    "E0609",
    `${quoted(impl.target)} already implements \`${showTrait(implemented)}\``,
    header,
    {
      secondary: [{ at: nameLocation(db, rival), text: "through this impl" }],
    },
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
  if (variantNames(db, target.item).includes(item.name) && !method.hasReceiver) {
    resolver.report(
      "E0207",
      `\`${target.item.name}\` already has a variant \`${item.name}\``,
      header.name,
    );
  }
  const namesakes = inherentMethods(db, target.item).get(item.name) ?? [];
  const position = namesakes.findIndex((other) => other.key === item.key);
  const rival = namesakes.slice(0, Math.max(0, position)).find((other) => {
    const { owner } = functionSignature(db, other);
    return owner && owner.key !== method.owner?.key && overlaps(impl, implSignature(db, owner));
  });
  if (!rival) return;
  resolver.report(
    "E0207",
    `\`${target.item.name}\` already has a method \`${item.name}\``,
    header.name,
    {
      secondary: [{ at: nameLocation(db, rival), text: "first here" }],
    },
  );
}

function reportMissingMethods(
  resolver: Resolver,
  header: ImplHeader,
  impl: ImplSignature,
  implemented: Bound,
): void {
  const { db } = resolver;
  const declared = traitSignature(db, implemented.trait).methods;
  const written = impl.methods.map((method) => method.name);
  const strays = written.filter((name) => !declared.some((method) => method.name === name));
  // A misspelt method is reported by itself.
  const missing = declared.filter(
    (method) =>
      functionSignature(db, method).implementation === "required" &&
      !written.includes(method.name) &&
      !closestName(method.name, strays),
  );
  if (missing.length === 0) return;
  const notes = missing.map((method) => {
    const wanted = functionSignature(db, method);
    const own = wanted.generics.parameters.slice(wanted.generics.inherited);
    return `Add \`${showFunction(method.name, wanted, [...boundArguments(implemented), ...own])}\`.`;
  });
  resolver.report(
    "E0603",
    `this impl of \`${implemented.trait.name}\` lacks ${listNames(missing.map((method) => method.name))}`,
    header,
    { notes },
  );
}

function overlaps(impl: ImplSignature, other: ImplSignature): boolean {
  const unknowns = impl.generics.parameters.map(() => typeVariable(false));
  const header = substituteAll(headerOf(impl), unknowns);
  return (
    !headerOf(other).some((part) => part.flags & HAS_ERROR) &&
    matchHeader(new Unifier(), other, header) !== null
  );
}

function contains(type: Type, part: Type): boolean {
  return type.key === part.key || type.args.some((each) => contains(each, part));
}
