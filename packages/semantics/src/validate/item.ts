/** The rules for declarations themselves, as opposed to the code inside them. */
import type { EnumHeader, FunctionHeader, Header, Parameter, StructHeader } from "@nexacore/syntax";
import { isStandard } from "../ids.ts";
import { referencedConstants } from "../items/constant-references.ts";
import { type References, reportDefinitionCycle } from "../items/cycles.ts";
import { traitSignature } from "../items/lookup.ts";
import { signature as signatureOf } from "../items/lower-signature.ts";
import { expandedItems } from "../items/lower-types.ts";
import type { Resolver } from "../items/resolver.ts";
import type { FunctionSignature, Signature } from "../items/signature.ts";
import type { ItemSyntax } from "../source/item-syntax.ts";
import { validateAttributes } from "./attributes.ts";
import { validateEffectAttributes } from "./effect-attributes.ts";
import { validateForeign } from "./foreign.ts";
import { validateImplMethod } from "./impl-methods.ts";
import { validateImpl } from "./impls.ts";
import { isMain, validateMain } from "./main.ts";
import { reportEndlessType } from "./recursive-types.ts";
import { reportRedeclaration, reportRepeats } from "./repeats.ts";
import { validateTypeParameters } from "./type-parameters.ts";
import { validateVisibility } from "./visibility.ts";

export function validateItem(resolver: Resolver, syntax: ItemSyntax, signature: Signature): void {
  const { header } = syntax;
  if (syntax.clause || header.kind === "use") return;
  if (header.kind !== "impl") {
    reportRedeclaration(resolver, header.name, syntax);
    const references = referencesOf(resolver, header);
    if (references) reportDefinitionCycle(resolver, header.name, references);
  }
  if ("typeParameters" in header && header.typeParameters.length > 0)
    validateTypeParameters(resolver, header);
  if ("parameters" in header) reportRepeats(resolver, header.parameters, "parameter");
  validateAttributes(resolver, header);
  validateVisibility(resolver, syntax, signature);

  if (header.kind === "function" && signature.kind === "function")
    validateFunction(resolver, syntax, header, signature);
  else if (header.kind === "struct" || header.kind === "enum") validateType(resolver, header);
  else if (header.kind === "impl" && signature.kind === "impl")
    validateImpl(resolver, syntax, header, signature);
  else if (header.kind === "trait" && header.supertraits.length > 0) {
    reportDefinitionCycle(resolver, header.name, (item) =>
      traitSignature(resolver.db, item).supertraits.map((bound) => bound.trait),
    );
  }
}

/**
 * The references that could form a cycle: a constant's, an alias's or a default type's. Or null.
 */
function referencesOf({ db }: Resolver, header: Header): References | null {
  if (header.kind === "constant") return (item) => referencedConstants(db, item);
  if (header.kind === "function" || !("typeParameters" in header)) return null;
  if (header.kind === "alias" || header.typeParameters.some((each) => each.defaultType))
    return (item) => expandedItems(db, item);
  return null;
}

function validateFunction(
  resolver: Resolver,
  syntax: ItemSyntax,
  header: FunctionHeader,
  signature: FunctionSignature,
): void {
  const owner = syntax.owner && signatureOf(resolver.db, syntax.owner);
  header.parameters.forEach((parameter, index) => {
    validateParameter(resolver, parameter, owner !== null && index === 0);
  });
  if (header.linkage && !syntax.isDamaged) validateForeign(resolver, header, signature);
  if (isStandard(syntax.id.module)) validateEffectAttributes(resolver, header, signature);
  if (signature.implementation === "required" && owner?.kind !== "trait" && !syntax.isDamaged) {
    resolver.report("E0212", `\`${header.name.text}\` has no body`, header.name, {
      notes: ["End the signature with `:`, and indent the body below it."],
    });
  }
  if (owner?.kind === "impl" && header.name.text !== "" && !syntax.isDamaged)
    validateImplMethod(resolver, header, signature, owner);
  if (isMain(resolver.db, syntax.id)) validateMain(resolver, header, signature);
}

function validateParameter(resolver: Resolver, parameter: Parameter, mayBeSelf: boolean): void {
  if (parameter.name.text === "self" && !mayBeSelf) {
    resolver.report("E0212", "`self` can only be the first parameter of a method", parameter, {
      notes: ["Methods go in an `impl` block."],
    });
  }
  if (parameter.isVar && parameter.defaultValue) {
    const message = "a `var` parameter is the caller's variable, so it has no default";
    resolver.report("E0212", message, parameter.defaultValue);
  }
}

function validateType(resolver: Resolver, header: StructHeader | EnumHeader): void {
  if (header.kind === "struct") reportRepeats(resolver, header.fields, "field");
  else {
    reportRepeats(resolver, header.variants, "variant");
    for (const { fields } of header.variants) reportRepeats(resolver, fields, "field");
  }
  if (header.typeParameters.length > 0 && !isStandard(resolver.item.module))
    reportEndlessType(resolver, header.name);
}
