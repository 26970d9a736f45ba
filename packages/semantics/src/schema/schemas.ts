/** Describes a type's JSON in JSON Schema 2020-12, for `json.schema<T>()` and for OpenAPI. */
import type { Database } from "@nexacore/query";
import { checkItem } from "../check/item.ts";
import { structOf } from "../items/lookup.ts";
import { attributesOf, isOptional, jsonOption } from "../json/names.ts";
import { type DataField, type DataVariant, dataVariants } from "../json/shape.ts";
import { type JsonObject, parseJsonObject } from "../json/text.ts";
import { known, standardItem } from "../known.ts";
import { documentationOf } from "../source/documentation.ts";
import { ERROR, type NamedType, type Type, typeArgument } from "../types/type.ts";
import { clauseKeywords } from "./clause-keywords.ts";
import { constantJson } from "./constants.ts";
import { hasFields, isDerivedFor } from "./known-shapes.ts";

const SCALARS: ReadonlyMap<string, JsonObject> = new Map([
  [known.bool.key, { type: "boolean" }],
  [known.int.key, { type: "integer", format: "int64" }],
  [known.float.key, { type: "number" }],
  [known.string.key, { type: "string" }],
  [known.bytes.key, { type: "string", contentEncoding: "base64" }],
  [known.json.key, {}],
  [standardItem("core/uuid", "Uuid").key, { type: "string", format: "uuid" }],
  [known.decimal.key, { type: ["string", "number"], format: "decimal" }],
  [standardItem("core/time/timestamp", "Timestamp").key, { type: "string", format: "date-time" }],
  [standardItem("core/time/date", "Date").key, { type: "string", format: "date" }],
  [known.duration.key, { type: "string", examples: ["1m30s"] }],
]);

export interface Property {
  readonly name: string;
  readonly isRequired: boolean;
  readonly schema: JsonObject;
}

/** The schemas of one document. Each struct and enum is defined once, and referred to. */
export class Schemas {
  readonly definitions: JsonObject = Object.create(null);
  private readonly references = new Map<string, string>();

  constructor(
    private readonly db: Database,
    private readonly prefix: string,
  ) {}

  of(type: Type): JsonObject {
    if (type.kind === "tuple") return this.ofData(type);
    if (type.kind !== "named") return {};
    return SCALARS.get(type.item.key) ?? this.ofContainer(type) ?? { $ref: this.reference(type) };
  }

  /** The type's schema inline, with no `$ref` to it. A recursive mention refers to the document. */
  asRoot(type: Type): JsonObject {
    this.references.set(type.key, "#");
    const schema = this.of(type);
    return type.kind === "named" && schema.$ref === "#" ? this.define(type) : schema;
  }

  /** The fields of a struct whose `Decode` is derived; null for any other type. */
  propertiesOf(type: Type): Property[] | null {
    const [variant] = hasFields(this.db, type) ? dataVariants(this.db, type) : [];
    return variant ? this.properties(type, variant) : null;
  }

  private ofContainer(type: NamedType): JsonObject | null {
    const part = (index: number): JsonObject => this.of(typeArgument(type, index));
    switch (type.item.key) {
      case known.option.key:
        return { anyOf: [part(0), { type: "null" }] };
      case known.list.key:
        return { type: "array", items: part(0) };
      case known.set.key:
        return { type: "array", items: part(0), uniqueItems: true };
      case known.map.key:
        return { type: "object", additionalProperties: part(1) };
      default:
        return null;
    }
  }

  private reference(type: NamedType): string {
    const existing = this.references.get(type.key);
    if (existing) return existing;
    const stem = nameOf(type);
    let name = stem;
    for (let count = 2; name in this.definitions; count++) name = `${stem}${count}`;
    // Entered before it is filled in, since a type may contain itself.
    this.references.set(type.key, this.prefix + name);
    this.definitions[name] = {};
    this.definitions[name] = this.define(type);
    return this.prefix + name;
  }

  private define(type: NamedType): JsonObject {
    const { db } = this;
    const stated = parseJsonObject(jsonOption(attributesOf(db, type), "schema") ?? "");
    const isDerived = isDerivedFor(db, type, "encode") && isDerivedFor(db, type, "decode");
    const description = documentationOf(db, type.item).own || undefined;
    return { title: type.item.name, description, ...(stated ?? (isDerived && this.ofData(type))) };
  }

  private ofData(type: Type): JsonObject {
    const variants = dataVariants(this.db, type);
    const [first] = variants;
    if (first?.tag === null) return this.ofFields(type, first);
    const comments = type.kind === "named" ? documentationOf(this.db, type.item).members : [];
    if (variants.every(({ form, index }) => form === "nothing" && !comments[index]))
      return { type: "string", enum: variants.map(({ tag }) => tag) };
    const oneOf = variants.map((variant) => ({
      description: comments[variant.index] || undefined,
      ...this.ofVariant(type, variant),
    }));
    return { oneOf };
  }

  private ofVariant(type: Type, variant: DataVariant): JsonObject {
    const tag = variant.tag ?? "";
    if (variant.form === "nothing") return { type: "string", const: tag };
    const properties = { [tag]: this.ofFields(type, variant) };
    return { type: "object", properties, required: [tag], additionalProperties: false };
  }

  private ofFields(type: Type, variant: DataVariant): JsonObject {
    const { form, fields } = variant;
    if (form === "nothing") return { type: "null" };
    if (form === "single") return this.of(fields[0]?.type ?? ERROR);
    if (form === "list") {
      const prefixItems = fields.map((field) => this.of(field.type));
      return { type: "array", prefixItems, minItems: fields.length, maxItems: fields.length };
    }
    const properties = this.properties(type, variant);
    const required = properties.flatMap(({ name, isRequired }) => (isRequired ? [name] : []));
    return {
      type: "object",
      properties: Object.fromEntries(properties.map(({ name, schema }) => [name, schema])),
      required: required.length > 0 ? required : undefined,
    };
  }

  private properties(type: Type, variant: DataVariant): Property[] {
    return variant.fields
      .filter((field) => !field.isSkipped)
      .map((field) => ({
        name: field.jsonName,
        isRequired: !isOptional(field),
        schema: this.ofField(type, field),
      }));
  }

  /** A struct's field says more than its type does: it has a comment, a default and a clause. */
  private ofField(type: Type, field: DataField): JsonObject {
    const { db } = this;
    const ofType = this.of(field.type);
    const struct = structOf(db, type);
    if (!struct || type.kind !== "named") return ofType;
    const clause = struct.constraints.find((each) => each.field === field.index);
    const { keywords, isComplete } = clause
      ? clauseKeywords(db, clause)
      : { keywords: {}, isComplete: true };
    const sentences = [
      documentationOf(db, type.item).members[field.index],
      !isComplete && `Must satisfy \`${clause?.text}\`.`,
    ];
    const fallback = field.hasDefault ? checkItem(db, type.item).defaults[field.index] : null;
    const isClashing = Object.keys(keywords).some((keyword) => keyword in ofType);
    return {
      ...ofType,
      description: sentences.filter(Boolean).join("\n\n") || undefined,
      default: fallback ? constantJson(db, type.item, fallback.value) : undefined,
      ...(isClashing ? { allOf: [keywords] } : keywords),
    };
  }
}

/** `Page<User>` is `Page_User`. OpenAPI allows few characters in the name of a schema. */
function nameOf(type: Type): string {
  const head = type.kind === "named" ? type.item.name.replace(/\W/g, "_") : "Tuple";
  return [head, ...type.args.map(nameOf)].join("_");
}
