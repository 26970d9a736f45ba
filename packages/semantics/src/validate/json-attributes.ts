/** What `@json(...)` may say, and that no two fields or variants end up with one name. */
import type { Attribute, EnumHeader, Name, StructHeader } from "@nexacore/syntax";
import type { Resolver } from "../items/resolver.ts";
import { CASES, isOptional } from "../json/names.ts";
import { type DataField, dataVariants } from "../json/shape.ts";
import { parseJsonObject } from "../json/text.ts";
import { didYouMean, nearMiss } from "../source/reporter.ts";
import { closestName, listNames } from "../spelling.ts";
import { HAS_ERROR, namedType } from "../types/type.ts";

type Site = "type" | "field" | "variant";
type Argument = Attribute["args"][number];

export const JSON_OPTIONS: Readonly<Record<Site, readonly string[]>> = {
  type: ["case", "schema"],
  field: ["name", "skip"],
  variant: ["name", "case"],
};

export function validateJsonAttributes(
  resolver: Resolver,
  header: StructHeader | EnumHeader,
): void {
  const members = header.kind === "struct" ? header.fields : header.variants;
  const isMarked = ({ attributes }: { attributes: readonly Attribute[] }): boolean =>
    attributes.some(({ name }) => name.text === "json");
  if (![header, ...members].some(isMarked)) return;

  validateOptions(resolver, header.attributes, "type");
  for (const { attributes } of members)
    validateOptions(resolver, attributes, header.kind === "struct" ? "field" : "variant");

  const variants = dataVariants(resolver.db, namedType(resolver.item));
  if (header.kind === "struct") {
    const names = header.fields.map((field) => field.name);
    validateFields(resolver, variants[0]?.fields ?? [], names);
    return;
  }
  const tags = variants.map(({ tag }) => tag);
  const names = header.variants.map((variant) => variant.name);
  reportClashes(resolver, tags, names);
  for (const { index, fields } of variants)
    validateFields(resolver, fields, header.variants[index]?.fields.map(({ name }) => name) ?? []);
}

function validateOptions(resolver: Resolver, attributes: readonly Attribute[], site: Site): void {
  const seen = new Set<string>();
  const notes = [`On a ${site}, \`@json\` takes ${listNames([...JSON_OPTIONS[site]])}.`];
  for (const attribute of attributes.filter(({ name }) => name.text === "json")) {
    if (attribute.args.length === 0)
      resolver.report("E0215", "this `@json` says nothing", attribute, { notes });
    for (const argument of attribute.args) {
      const option = argument.name ?? (argument.value.kind === "name" ? argument.value : null);
      if (!option) {
        resolver.report("E0215", "this option of `@json` has no name", argument.value, { notes });
      } else if (!JSON_OPTIONS[site].includes(option.text)) {
        const message = `\`@json\` has no option \`${option.text}\` on a ${site}`;
        resolver.report("E0215", message, option, {
          notes,
          ...nearMiss(option, JSON_OPTIONS[site]),
        });
      } else if (seen.has(option.text)) {
        resolver.report("E0215", `\`${option.text}\` is given twice`, option);
      } else {
        seen.add(option.text);
        validateValue(resolver, option.text, argument);
      }
    }
  }
}

function validateValue(resolver: Resolver, option: string, { name, value }: Argument): void {
  if (option === "skip") {
    if (name) resolver.report("E0215", "`skip` takes no value: write `@json(skip)`", value);
    return;
  }
  if (value.kind !== "string" || value.parts.some((part) => typeof part !== "string")) {
    resolver.report("E0215", `\`${option}\` needs a string with nothing interpolated`, value);
    return;
  }
  const text = value.parts.join("");
  if (option === "case" && !CASES.has(text)) {
    const closest = [...CASES.keys()].find((each) => text.toLowerCase().startsWith(each));
    const suggestion = closest ?? closestName(text, CASES.keys());
    resolver.report("E0215", `there is no case called \`${text}\``, value, {
      notes: [`The cases are ${listNames([...CASES.keys()])}.`],
      ...didYouMean(value, suggestion && `"${suggestion}"`),
    });
  }
  if (option === "schema" && !parseJsonObject(text))
    resolver.report("E0215", "`schema` must be the text of a JSON object", value);
}

function validateFields(
  resolver: Resolver,
  fields: readonly DataField[],
  names: readonly (Name | null)[],
): void {
  const keys = fields.map((field) => (field.isSkipped ? null : field.jsonName));
  reportClashes(resolver, keys, names);
  for (const field of fields) {
    const name = names[field.index];
    if (!name || !field.isSkipped || isOptional(field) || field.type.flags & HAS_ERROR) continue;
    resolver.report("E0215", `the skipped field \`${field.name}\` needs a default`, name, {
      notes: ["Decoding has no other value to give it. An Option needs none."],
    });
  }
}

function reportClashes(
  resolver: Resolver,
  keys: readonly (string | null)[],
  names: readonly (Name | null)[],
): void {
  names.forEach((name, index) => {
    const key = keys[index] ?? null;
    const first = names[keys.indexOf(key)];
    // A name that is declared twice has been reported as that.
    if (key === null || !name || !first || first.text === name.text) return;
    const message = `\`${first.text}\` and \`${name.text}\` are both \`${key}\` in JSON`;
    resolver.report("E0215", message, name, { secondary: [{ at: first, text: "" }] });
  });
}
