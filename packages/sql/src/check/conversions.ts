/**
 * Which NexaCore types convert to and from which SQL types. Reading mirrors
 * `db.internal.cell_decoder`, and sending `db.internal.arguments`. A test runs every pair against
 * PostgreSQL to keep them in step. The labels of enums are left to `labels.ts`.
 */
import type { Database } from "@nexacore/query";
import { ERROR, type Type } from "@nexacore/semantics";
import type { Column, SqlKind, SqlType } from "../description.ts";
import { type Shape, shapeWhenRead, shapeWhenSent } from "./shapes.ts";

type Conversions = Readonly<Partial<Record<Shape, readonly SqlKind[]>>>;

/** Besides these, any type can be read from `json` and `jsonb`. */
const READ_FROM: Conversions = {
  bool: ["bool"],
  int: ["integer", "numeric"],
  float: ["float", "integer"],
  decimal: ["numeric", "integer"],
  string: ["text", "enum", "uuid", "time", "interval"],
  bytes: ["bytes"],
  uuid: ["uuid"],
  date: ["date"],
  timestamp: ["timestamp"],
  duration: ["interval", "text"],
  enum: ["enum", "text"],
  tuple: ["array"],
};

/** A parameter goes as text, so these are the types whose literals the value can spell. */
const SENT_AS: Conversions = {
  bool: ["bool", "json"],
  int: ["integer", "float", "numeric", "interval", "json"],
  float: ["float", "numeric", "interval", "json"],
  decimal: ["integer", "float", "numeric", "interval", "json"],
  string: [
    "text",
    "enum",
    "bytes",
    "numeric",
    "uuid",
    "date",
    "time",
    "timestamp",
    "interval",
    "json",
  ],
  bytes: ["bytes", "json"],
  uuid: ["uuid", "text"],
  date: ["date", "timestamp", "text"],
  timestamp: ["timestamp", "date", "text"],
  duration: ["interval", "text"],
  enum: ["enum", "text", "json"],
  map: ["json", "text"],
  tuple: ["json", "text"],
  struct: ["json", "text"],
  list: ["json"],
};

export function canRead(db: Database, type: Type, from: SqlType): boolean {
  const shape = shapeWhenRead(db, type);
  const content = type.args[0] ?? ERROR;
  if (shape === "opaque" || from.kind === "json" || from.kind === "void") return true;
  if (shape === "option") return canRead(db, content, from);
  if (shape === "json") return (from.element ?? from).kind !== "other";
  if (shape === "list" && from.element) {
    // An array's type does not say how many dimensions it has.
    return canRead(db, content, from.element) || canRead(db, content, from);
  }
  return READ_FROM[shape]?.includes(from.kind) ?? false;
}

export function canHoldNull(db: Database, type: Type): boolean {
  return ["option", "json", "opaque"].includes(shapeWhenRead(db, type));
}

/** `textConversions` says which conversions through text the statement shows to be meant. */
export function canSend(
  db: Database,
  type: Type,
  to: SqlType,
  textConversions: TextConversions,
): boolean {
  const shape = shapeWhenSent(db, type);
  const content = type.args[0] ?? ERROR;
  if (shape === "option") return canSend(db, content, to, textConversions);
  if (shape === "list" && to.element) {
    return (
      canSend(db, content, to.element, textConversions) ||
      (shapeWhenSent(db, content) === "list" && canSend(db, content, to, textConversions))
    );
  }
  if (shape === "opaque" || shape === "json") return true;
  if (SENT_AS[shape]?.includes(to.kind)) return true;
  if (shape === "list" || shape === "bytes") return false;
  if (to.kind === "other") return true;
  return shape === "string"
    ? textConversions.parsesText
    : to.kind === "text" && textConversions.takesAnyText;
}

export interface TextConversions {
  /** A String may be meant to be parsed, as in `$1::int`. */
  readonly parsesText: boolean;
  /** A number may be meant as its digits, as in `$1 || ' days'`. */
  readonly takesAnyText: boolean;
}

export interface TypeSpelling {
  readonly text: string;
  /** The `use` path that the type's text needs, if it has a name from outside the prelude. */
  readonly importPath: string | null;
}

const NATURAL_TYPES: Readonly<Partial<Record<SqlKind, string>>> = {
  bool: "Bool",
  integer: "Int",
  float: "Float",
  numeric: "core.decimal.Decimal",
  bytes: "Bytes",
  uuid: "core.uuid.Uuid",
  date: "core.time.Date",
  timestamp: "core.time.Timestamp",
  interval: "core.time.Duration",
  json: "Json",
  void: "Void",
};

/** What to read a column as: an Option, unless it is known never to be NULL. */
export function fieldTypeFor({ type, nullability }: Column): TypeSpelling {
  const { text, importPath } = naturalType(type);
  return { text: nullability.kind === "never" ? text : `Option<${text}>`, importPath };
}

export function naturalType({ kind, element }: SqlType): TypeSpelling {
  if (element) {
    const { text, importPath } = naturalType(element);
    return { text: `List<${text}>`, importPath };
  }
  const path = NATURAL_TYPES[kind] ?? "String";
  return {
    text: path.slice(path.lastIndexOf(".") + 1),
    importPath: path.includes(".") ? path : null,
  };
}
