/** What is public may mention only what is public. */
import type { Span } from "@nexacore/syntax";
import type { ItemId } from "../ids.ts";
import { isStandard } from "../ids.ts";
import { signature as signatureOf } from "../items/lower-signature.ts";
import type { Resolver } from "../items/resolver.ts";
import type { Signature } from "../items/signature.ts";
import { definitionOf } from "../modules/definitions.ts";
import { makePublic } from "../modules/suggestions.ts";
import type { ItemSyntax } from "../source/item-syntax.ts";
import { headOf } from "../traits/impls.ts";
import type { Type } from "../types/type.ts";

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
    resolver.report(
      "E0208",
      `\`${item.name}\` is private, but the public \`${syntax.id.name}\` mentions it`,
      at,
      {
        notes:
          header.kind === "struct" || syntax.owner
            ? ["Fields and methods are as visible as their type, unless they are `priv`."]
            : [],
        fixes: makePublic(resolver.db, item),
      },
    );
  };
  const examine = (type: Type | null | undefined, at: Span | null | undefined): void => {
    if (!type || !at) return;
    const head = headOf(type);
    if (head) examineItem(head, at);
    for (const part of type.args) examine(part, at);
  };

  if (header.kind === "function" && signature.kind === "function") {
    for (const [index, { type }] of signature.parameters.entries())
      examine(type, header.parameters[index]?.type);
    examine(signature.returnType, header.returnType);
    if (!isStandard(syntax.id.module))
      for (const bound of signature.generics.bounds) examineItem(bound.trait, header.name);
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

/** Whatever this module could name in another one is public. */
function isPublicItem(resolver: Resolver, item: ItemId): boolean {
  return (
    item.module !== resolver.item.module || (definitionOf(resolver.db, item)?.isPublic ?? true)
  );
}
