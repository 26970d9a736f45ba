/**
 * Compares NexaCore's enums with PostgreSQL's. Each label that is read needs a variant, and each
 * variant that is sent needs a label.
 */
import type { Database } from "@nexacore/query";
import { dataVariants, ERROR, type hir, type Type } from "@nexacore/semantics";
import type { SqlType } from "../description.ts";
import { type Shape, shapeWhenRead, shapeWhenSent } from "./shapes.ts";

/** Of an enum, or of the elements of an array. */
export function labelsOf(type: SqlType): readonly string[] | undefined {
  return (type.element ?? type).labels;
}

/** The labels that a column may hold, and for which the enum that reads it has no variant. */
export function unreadLabels(db: Database, reader: Type, column: SqlType): string[] {
  const variants = variantsWithin(db, reader, shapeWhenRead);
  if (!variants) return [];
  const readable = variants.filter(({ form }) => form === "nothing").map(({ tag }) => tag);
  return (labelsOf(column) ?? []).filter((label) => !readable.includes(label));
}

/** The names that a value may be sent as, and that are no labels of its parameter's enum. */
export function unknownLabels(db: Database, value: hir.Expression, parameter: SqlType): string[] {
  const labels = labelsOf(parameter);
  // The text may be that of a whole array: `{open,paid}`.
  if (!labels || (parameter.element && value.kind === "literal")) return [];
  return [...new Set(namesSentBy(db, value))].filter((name) => !labels.includes(name));
}

/**
 * A literal or a named variant sends one name. Any other value may send any variant of its type.
 */
function namesSentBy(db: Database, value: hir.Expression | null): string[] {
  if (!value) return [];
  const among = (parts: readonly (hir.Expression | null)[]): string[] =>
    parts.flatMap((part) => namesSentBy(db, part));
  if (value.kind === "literal") return typeof value.value === "string" ? [value.value] : [];
  if (value.kind === "list") return among(value.elements);
  if (value.kind === "block") return among([value.result]);
  if (value.kind === "if")
    return among([...value.branches.map(({ body }) => body), value.otherwise]);
  if (value.kind === "match") return among(value.arms.map(({ body }) => body));
  if (value.kind === "construct" && shapeWhenSent(db, value.type) === "option") {
    return among(value.fields.map((field) => field.value));
  }
  return (variantsWithin(db, value.type, shapeWhenSent) ?? [])
    .filter(({ index }) => value.kind !== "construct" || value.variant === index)
    .map(({ tag, form }) => (form === "nothing" ? `${tag}` : `${tag}(…)`));
}

/** Of the enum that a type is, or that its Options and Lists hold. */
function variantsWithin(
  db: Database,
  type: Type,
  shapeOf: (db: Database, type: Type) => Shape,
): ReturnType<typeof dataVariants> | null {
  const shape = shapeOf(db, type);
  if (shape === "enum") return dataVariants(db, type);
  const isWrapper = shape === "option" || shape === "list";
  return isWrapper ? variantsWithin(db, type.args[0] ?? ERROR, shapeOf) : null;
}
