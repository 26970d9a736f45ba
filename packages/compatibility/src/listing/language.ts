import { CAPABILITIES, JSON_CASES, JSON_OPTIONS, PUBLIC_ATTRIBUTES } from "@nexacore/semantics";
import { type Fact, fact } from "@nexacore/surface";
import { KEYWORDS } from "@nexacore/syntax";

export function languageFacts(): Fact[] {
  const attributes = [...PUBLIC_ATTRIBUTES].flatMap(([name, sites]) =>
    sites.map((site) => fact(`@${name}`, "site", site)),
  );
  const jsonOptions = Object.entries(JSON_OPTIONS).flatMap(([site, options]) =>
    options.map((option) => fact("@json", "option", `${option} on a ${site}`)),
  );
  return [
    ...[...KEYWORDS.keys()].map((word) => fact("the language", "reserved", word)),
    ...CAPABILITIES.map((name) => fact("the language", "capability", name)),
    ...attributes,
    ...jsonOptions,
    fact("@json", "choices", "case", [...JSON_CASES.keys()].sort().join(" ")),
  ];
}
