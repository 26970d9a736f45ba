/** What `@json(...)` makes of fields and variants. */
import type { Database } from "@nexacore/query";
import { signature } from "../items/lower-signature.ts";
import type { AttributeValue, FieldSignature } from "../items/signature.ts";
import { known } from "../known.ts";
import { isNamed, type Type } from "../types/type.ts";

type Attributes = readonly AttributeValue[];

interface Member {
  readonly name: string;
  readonly attributes: Attributes;
}

/** Each joins the words of a name. */
export const CASES: ReadonlyMap<string, (words: readonly string[]) => string> = new Map([
  ["camel", (words) => words.map((word, index) => (index > 0 ? capitalised(word) : word)).join("")],
  ["pascal", (words) => words.map(capitalised).join("")],
  ["snake", (words) => words.join("_")],
  ["kebab", (words) => words.join("-")],
  ["upper", (words) => words.join("_").toUpperCase()],
]);

/** `owner` holds the attributes of the struct, enum or variant that the member belongs to. */
export function jsonName(member: Member, owner: Attributes): string {
  const join = CASES.get(jsonOption(owner, "case") ?? "");
  return jsonOption(member.attributes, "name") ?? join?.(wordsOf(member.name)) ?? member.name;
}

export function isSkipped(field: Member): boolean {
  return jsonOption(field.attributes, "skip") !== undefined;
}

/** Whether decoding can do without the field. */
export function isOptional(field: FieldSignature): boolean {
  return field.hasDefault || (field.name !== "" && isNamed(field.type, known.option));
}

export function jsonOption(attributes: Attributes, option: string): string | undefined {
  const args = attributes.flatMap((each) => (each.name === "json" ? each.args : []));
  return args.find(([name]) => name === option)?.[1];
}

export function attributesOf(db: Database, type: Type): Attributes {
  const found = type.kind === "named" ? signature(db, type.item) : null;
  return found && "attributes" in found ? found.attributes : [];
}

function wordsOf(name: string): string[] {
  const words = name.replace(/(\p{Ll}|\d)(\p{Lu})/gu, "$1_$2").split("_");
  return words.filter((word) => word !== "").map((word) => word.toLowerCase());
}

function capitalised(word: string): string {
  return word.replace(/^./u, (first) => first.toUpperCase());
}
