import { cTable } from "@nexacore/project/c-table";
import {
  dependencyTable,
  EDITION,
  FIRST_PARTY_LIBRARIES,
  manifestDocument,
  packageTable,
  sqlTable,
} from "@nexacore/project/manifest-schema";
import { type Fact, fact } from "@nexacore/surface";
import * as z from "zod";

type Schema = z.core.JSONSchema.JSONSchema;

export function manifestFacts(): Fact[] {
  const tables: Record<string, z.ZodType> = {
    package: packageTable,
    dependencies: dependencyTable,
    c: cTable,
    sql: sqlTable,
  };
  const unlisted = Object.keys(manifestDocument.shape).find((name) => !(name in tables));
  if (unlisted) throw new Error(`add the schema of \`[${unlisted}]\` to manifestFacts`);
  return [
    ...tableFacts("nexa.toml", manifestDocument),
    ...Object.entries(tables).flatMap(([name, table]) => tableFacts(`nexa.toml [${name}]`, table)),
    fact("nexa.toml", "edition", EDITION),
    ...FIRST_PARTY_LIBRARIES.map((name) => fact("nexa.toml", "library", name)),
  ];
}

export function tableFacts(subject: string, table: z.ZodType): Fact[] {
  const { properties = {}, required = [] } = z.toJSONSchema(table, { io: "input" });
  const keys = Object.entries(properties).flatMap(([key, schema]) => {
    if (typeof schema === "boolean") return [fact(subject, "key", key)];
    const choices = (itemsOf(schema) ?? schema).enum;
    return [
      ...typesOf(schema).map((type) => fact(subject, "key", key, type)),
      ...(choices ? [fact(subject, "choices", key, choices.toSorted().join(" "))] : []),
    ];
  });
  return [...keys, ...required.map((key) => fact(subject, "required", key))];
}

/** One for each form that the value may take, so that a key can gain a form. */
function typesOf(schema: Schema): string[] {
  if (schema.anyOf) return schema.anyOf.flatMap(typesOf);
  const items = itemsOf(schema);
  return items ? typesOf(items).map((type) => `array of ${type}`) : [schema.type ?? "any"].flat();
}

function itemsOf({ items }: Schema): Schema | null {
  return typeof items === "object" && !Array.isArray(items) ? items : null;
}
