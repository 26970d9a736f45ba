/** Sorts NexaCore's types by how the run-time driver sends and reads them. */
import type { Database } from "@nexacore/query";
import {
  concreteContext,
  type ItemId,
  isStandard,
  isVoid,
  known,
  select,
  structOf,
  type Type,
} from "@nexacore/semantics";
import { library } from "../source/library.ts";

export type Shape =
  | "bool"
  | "int"
  | "float"
  | "decimal"
  | "string"
  | "bytes"
  | "uuid"
  | "date"
  | "timestamp"
  | "duration"
  | "json"
  | "option"
  | "list"
  | "map"
  | "tuple"
  | "struct"
  | "enum"
  /** A type parameter, or a type that converts itself. It may fit anything. */
  | "opaque";

const LIBRARY_SHAPES: ReadonlyMap<string, Shape> = new Map([
  [known.bool.key, "bool"],
  [known.int.key, "int"],
  [known.float.key, "float"],
  [known.string.key, "string"],
  [known.bytes.key, "bytes"],
  [known.option.key, "option"],
  [known.list.key, "list"],
  [known.set.key, "list"],
  [known.map.key, "map"],
  [library.decimal.key, "decimal"],
  [library.uuid.key, "uuid"],
  [library.date.key, "date"],
  [library.timestamp.key, "timestamp"],
  [library.duration.key, "duration"],
  [library.json.key, "json"],
]);

export function shapeWhenRead(db: Database, type: Type): Shape {
  return shapeOf(db, type, known.decode);
}

export function shapeWhenSent(db: Database, type: Type): Shape {
  if (type.kind !== "named") return shapeOf(db, type, known.encode);
  const sender = select(concreteContext(db), { subject: type, trait: library.toSql, args: [] });
  return sender.kind === "impl" && isStandard(sender.impl.module)
    ? shapeOf(db, type, known.encode)
    : "opaque";
}

function shapeOf(db: Database, type: Type, trait: ItemId): Shape {
  if (type.kind === "tuple") return isVoid(type) ? "opaque" : "tuple";
  if (type.kind !== "named") return "opaque";
  const shape = LIBRARY_SHAPES.get(type.item.key);
  if (shape) return shape;
  const { kind } = select(concreteContext(db), { subject: type, trait, args: [] });
  if (kind !== "derived" || isStandard(type.item.module)) return "opaque";
  return structOf(db, type) ? "struct" : "enum";
}
