import type { Attribute, Header } from "@nexacore/syntax";
import { isStandard } from "../ids.ts";
import type { Resolver } from "../items/resolver.ts";
import { nearMiss } from "../source/reporter.ts";
import { validateJsonAttributes } from "./json-attributes.ts";

type Site = Header["kind"] | "field" | "variant";

/** Where each attribute may stand. */
export const PUBLIC_ATTRIBUTES: ReadonlyMap<string, readonly Site[]> = new Map([
  ["json", ["struct", "enum", "field", "variant"]],
]);

const LIBRARY_ATTRIBUTES: ReadonlyMap<string, readonly Site[]> = new Map([
  ...PUBLIC_ATTRIBUTES,
  ["builtin", ["struct"]],
  ["shared", ["struct"]],
  ["error", ["struct"]],
  ["from_encodable", ["struct"]],
  ["from_literal", ["struct"]],
  ["hint", ["trait"]],
  ["intrinsic", ["function"]],
  ["runtime", ["function"]],
  ["effect", ["function"]],
  ["masks", ["function"]],
  ["per_call_site", ["function"]],
  ["track_caller", ["function"]],
]);

export function validateAttributes(resolver: Resolver, header: Header): void {
  if ("attributes" in header) validateAt(resolver, header.attributes, header.kind);
  if (header.kind === "struct")
    for (const field of header.fields) validateAt(resolver, field.attributes, "field");
  if (header.kind === "enum")
    for (const variant of header.variants) validateAt(resolver, variant.attributes, "variant");
  if (header.kind === "struct" || header.kind === "enum") validateJsonAttributes(resolver, header);
}

function validateAt(resolver: Resolver, attributes: readonly Attribute[], site: Site): void {
  const available = isStandard(resolver.item.module) ? LIBRARY_ATTRIBUTES : PUBLIC_ATTRIBUTES;
  for (const { name } of attributes) {
    const sites = available.get(name.text);
    if (name.text === "" || sites?.includes(site)) continue;
    if (sites) resolver.report("E0214", `\`@${name.text}\` does not apply to this ${site}`, name);
    else {
      const notes =
        name.text === "derive"
          ? ["Eq, Ord, Hash, Show, Encode and Decode come free, with no attribute."]
          : [];
      resolver.report("E0214", `there is no attribute \`@${name.text}\``, name, {
        notes,
        ...nearMiss(name, available.keys()),
      });
    }
  }
}
