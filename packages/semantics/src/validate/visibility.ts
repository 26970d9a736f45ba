/** What is public may mention only what is public. */
import type { Span } from "@nexacore/syntax";
import { type ItemId, isStandard } from "../ids.ts";
import { genericsOf } from "../items/lookup.ts";
import { signature as signatureOf } from "../items/lower-signature.ts";
import type { Resolver } from "../items/resolver.ts";
import type { Signature } from "../items/signature.ts";
import { definitionOf } from "../modules/definitions.ts";
import { makePublic } from "../modules/suggestions.ts";
import type { ItemSyntax } from "../source/item-syntax.ts";
import { headOf } from "../traits/impls.ts";
import type { Type } from "../types/type.ts";

const MEMBERS_ARE_PUBLIC =
  "Fields and methods are as visible as their type, unless they are `priv`.";

export function validateVisibility(
  resolver: Resolver,
  syntax: ItemSyntax,
  signature: Signature,
): void {
  const { header } = syntax;
  if (!isPublic(resolver, syntax)) return;
  const reported = new Set<string>();
  const examineItem = (item: ItemId, at: Span): void => {
    if (isPublicItem(resolver, item) || reported.has(item.key)) return;
    reported.add(item.key);
    const message = `\`${item.name}\` is private, but the public \`${syntax.id.name}\` mentions it`;
    const notes = header.kind === "struct" || syntax.owner ? [MEMBERS_ARE_PUBLIC] : [];
    resolver.report("E0208", message, at, { notes, fixes: makePublic(resolver.db, item) });
  };
  const examine = (type: Type | null | undefined, at: Span | null | undefined): void => {
    if (!type || !at) return;
    const head = headOf(type);
    if (head) examineItem(head, at);
    for (const part of type.args) examine(part, at);
  };

  // The library's private traits keep its own sets of types closed.
  if ("name" in header && !isStandard(syntax.id.module)) {
    for (const { trait } of genericsOf(signature).bounds) examineItem(trait, header.name);
    if (signature.kind === "trait")
      for (const { trait } of signature.supertraits) examineItem(trait, header.name);
  }
  if (header.kind === "function" && signature.kind === "function") {
    for (const [index, { type }] of signature.parameters.entries())
      examine(type, header.parameters[index]?.type);
    examine(signature.returnType, header.returnType);
  } else if (header.kind === "struct" && signature.kind === "struct") {
    for (const [index, field] of signature.fields.entries())
      if (!field.isPrivate) examine(field.type, header.fields[index]?.type);
  } else if (header.kind === "enum" && signature.kind === "enum") {
    for (const [variant, { fields }] of signature.variants.entries()) {
      for (const [index, field] of fields.entries())
        examine(field.type, header.variants[variant]?.fields[index]?.type);
    }
  } else if (header.kind === "alias" && signature.kind === "alias")
    examine(signature.target, header.target);
  else if (header.kind === "constant" && signature.kind === "constant") {
    examine(signature.declaredType, header.type);
    if (!header.type && !syntax.isDamaged) {
      resolver.report("E0212", "a `pub let` must state its type", header.name, {
        notes: [`For example, \`pub let ${header.name.text}: Int = ...\`.`],
      });
    }
  }
}

function isPublic(resolver: Resolver, { header, owner }: ItemSyntax): boolean {
  if (!("visibility" in header)) return false;
  if (!owner) return header.visibility === "pub";
  const outer = signatureOf(resolver.db, owner);
  if (outer.kind === "trait") return isPublicItem(resolver, owner);
  // A trait's methods are examined where the trait declares them.
  const head = outer.kind === "impl" && !outer.implemented ? headOf(outer.target) : null;
  return head !== null && header.visibility !== "priv" && isPublicItem(resolver, head);
}

/** An item of another module counts as public, or this module could not have named it. */
function isPublicItem(resolver: Resolver, item: ItemId): boolean {
  return (
    item.module !== resolver.item.module || (definitionOf(resolver.db, item)?.isPublic ?? true)
  );
}
