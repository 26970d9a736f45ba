/** The rules for declarations themselves, as opposed to the code inside them. */
import type { EnumHeader, FunctionHeader, Name, Parameter, StructHeader } from "@nexacore/syntax";
import { referencedConstants } from "../constants/types.ts";
import { type ItemId, isStandard, itemId } from "../ids.ts";
import { reportIllFounded } from "../items/cycles.ts";
import { traitSignature } from "../items/lookup.ts";
import { signature as signatureOf } from "../items/lower-signature.ts";
import { expandedItems } from "../items/lower-types.ts";
import type { Resolver } from "../items/resolver.ts";
import type { FunctionSignature, Signature } from "../items/signature.ts";
import type { ItemSyntax } from "../source/item-syntax.ts";
import { nameLocation } from "../source/locations.ts";
import { validateAttributes } from "./attributes.ts";
import { validateForeign } from "./foreign.ts";
import { validateImpl, validateImplMethod } from "./impls.ts";
import { isMain, validateMain } from "./main.ts";
import { reportEndlessType } from "./recursive-types.ts";
import { validateVisibility } from "./visibility.ts";

export function validateItem(resolver: Resolver, syntax: ItemSyntax, signature: Signature): void {
  const { db } = resolver;
  const { header } = syntax;
  if (syntax.clause || header.kind === "use") return;
  if (header.kind !== "impl") reportRedeclaration(resolver, header.name, syntax);
  if ("typeParameters" in header && header.typeParameters.length > 0) {
    reportRepeats(
      resolver,
      header.typeParameters.map((parameter) => parameter.name),
      "type parameter",
    );
  }
  if (
    header.kind === "alias" ||
    ("typeParameters" in header &&
      "name" in header &&
      header.typeParameters.some((each) => each.defaultType))
  ) {
    reportIllFounded(resolver, header.name, (item) => expandedItems(db, item));
  }
  validateAttributes(resolver, header);
  validateVisibility(resolver, syntax, signature);

  if (header.kind === "function" && signature.kind === "function")
    validateFunction(resolver, syntax, header, signature);
  else if (header.kind === "struct" || header.kind === "enum") validateType(resolver, header);
  else if (header.kind === "impl" && signature.kind === "impl")
    validateImpl(resolver, syntax, header, signature);
  else if (header.kind === "constant")
    reportIllFounded(resolver, header.name, (item) => referencedConstants(db, item));
  else if (header.kind === "trait" && header.supertraits.length > 0) {
    reportIllFounded(resolver, header.name, (item) =>
      traitSignature(db, item).supertraits.map((bound) => bound.trait),
    );
  }
}

function validateFunction(
  resolver: Resolver,
  syntax: ItemSyntax,
  header: FunctionHeader,
  signature: FunctionSignature,
): void {
  const owner = syntax.owner && signatureOf(resolver.db, syntax.owner);
  if (header.parameters.length > 1)
    reportRepeats(
      resolver,
      header.parameters.map((parameter) => parameter.name),
      "parameter",
    );
  header.parameters.forEach((parameter, index) => {
    validateParameter(resolver, parameter, owner !== null && index === 0);
  });
  if (header.linkage && !syntax.isDamaged) validateForeign(resolver, header, signature);
  if (signature.implementation === "required" && owner?.kind !== "trait" && !syntax.isDamaged) {
    resolver.report("E0212", `\`${header.name.text}\` has no body`, header.name, {
      notes: ["End the signature with `:`, and indent the body below it."],
    });
  }
  if (owner?.kind === "impl" && syntax.owner)
    validateImplMethod(resolver, syntax, header, signature, owner);
  if (isMain(resolver.db, syntax.id)) validateMain(resolver, header, signature);
}

function validateParameter(resolver: Resolver, parameter: Parameter, mayBeSelf: boolean): void {
  if (parameter.name.text === "self" && (!mayBeSelf || parameter.type)) {
    const message = mayBeSelf
      ? "`self` takes no type"
      : "`self` can only be the first parameter of a method";
    resolver.report("E0212", message, parameter, {
      notes: mayBeSelf ? [] : ["Methods go in an `impl` block."],
    });
  }
  if (parameter.isVar && parameter.defaultValue) {
    resolver.report(
      "E0212",
      "a `var` parameter is the caller's variable, so it has no default",
      parameter.defaultValue,
    );
  }
}

function validateType(resolver: Resolver, header: StructHeader | EnumHeader): void {
  if (header.kind === "struct")
    reportRepeats(
      resolver,
      header.fields.map((field) => field.name),
      "field",
    );
  else {
    reportRepeats(
      resolver,
      header.variants.map((variant) => variant.name),
      "variant",
    );
    for (const { fields } of header.variants)
      reportRepeats(
        resolver,
        fields.flatMap((field) => field.name ?? []),
        "field",
      );
  }
  if (header.typeParameters.length > 0 && !isStandard(resolver.item.module))
    reportEndlessType(resolver, header.name);
}

/** The outline numbers an item whose path is taken. */
function reportRedeclaration(
  resolver: Resolver,
  name: Name,
  { id, header, owner }: ItemSyntax,
): void {
  if (id.path.endsWith(id.name) || name.text === "") return;
  const first: ItemId = itemId(id.module, id.path.slice(0, id.path.lastIndexOf("#")), id.name);
  // Methods of different impls may share a name; `validateImplMethod` decides whether these can.
  const firstSignature = signatureOf(resolver.db, first);
  if (owner && firstSignature.kind === "function" && firstSignature.owner?.key !== owner.key)
    return;
  const message =
    header.kind === "test" ? "another test has this name" : `\`${name.text}\` is declared twice`;
  resolver.report("E0207", message, name, {
    secondary: [{ at: nameLocation(resolver.db, first), text: "first here" }],
  });
}

function reportRepeats(resolver: Resolver, names: readonly Name[], noun: string): void {
  const seen = new Map<string, Name>();
  for (const name of names) {
    const first = seen.get(name.text);
    if (!first) seen.set(name.text, name);
    else if (name.text !== "" && name.text !== "_") {
      resolver.report("E0207", `the ${noun} \`${name.text}\` is declared twice`, name, {
        secondary: [{ at: first, text: "first here" }],
      });
    }
  }
}
