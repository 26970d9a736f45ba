/** A statement's columns, against the type that they are read as. It follows `db.internal.row_decoder`. */
import type { Database } from "@nexacore/query";
import { ERROR, type hir, isNamed, known, type Type, variantsOf } from "@nexacore/semantics";
import type { Column } from "../description.ts";
import type { Run } from "../source/sites.ts";
import { canHoldNull, canRead } from "./conversions.ts";
import { unreadLabels } from "./labels.ts";
import { shapeWhenRead } from "./shapes.ts";

export type RowMismatch =
  | { readonly kind: "count"; readonly wanted: number }
  | { readonly kind: "missing"; readonly field: string }
  | { readonly kind: "repeated"; readonly column: Column }
  | ({ readonly kind: "type" } & ColumnBinding)
  | ({ readonly kind: "labels"; readonly unread: readonly string[] } & ColumnBinding)
  | ({ readonly kind: "null"; readonly reason: string } & ColumnBinding);

export interface ColumnBinding {
  readonly column: Column;
  readonly type: Type;
  /** Null unless the row is read as a struct. */
  readonly field: string | null;
}

export function findRowMismatches(
  db: Database,
  row: Type,
  columns: readonly Column[],
  run: Run,
): RowMismatch[] {
  const check = (pairing: ColumnBinding): RowMismatch[] => checkColumn(db, pairing, run);
  const type = withoutOptions(row);
  const shape = shapeWhenRead(db, type);
  if (shape === "opaque") return [];
  if (shape === "map") {
    const value = type.args[1] ?? ERROR;
    return columns.flatMap((column) =>
      isRepeat(column, columns)
        ? [{ kind: "repeated", column }]
        : check({ column, type: value, field: null }),
    );
  }
  const fields = shape === "struct" ? (variantsOf(db, type)[0]?.fields ?? []) : [];
  const [only, second] = columns;
  const isDocument =
    only?.type.kind === "json" && !second && !fields.some(({ name }) => name === only.name);
  if (shape === "struct" && !isDocument) {
    return fields.flatMap(({ name: field, type, hasDefault }): RowMismatch[] => {
      const [column, repeat] = columns.filter((each) => each.name === field);
      if (repeat) return [{ kind: "repeated", column: repeat }];
      if (column) return check({ column, type, field });
      return hasDefault || isNamed(type, known.option) ? [] : [{ kind: "missing", field }];
    });
  }
  const parts = shape === "tuple" ? type.args : [row];
  if (parts.length !== columns.length) return [{ kind: "count", wanted: parts.length }];
  return columns.flatMap((column, index) =>
    check({ column, type: parts[index] ?? ERROR, field: null }),
  );
}

export function withoutOptions(type: Type): Type {
  return isNamed(type, known.option) ? withoutOptions(type.args[0] ?? ERROR) : type;
}

function checkColumn(db: Database, pairing: ColumnBinding, run: Run): RowMismatch[] {
  const { column, type } = pairing;
  if (!canRead(db, type, column.type)) return [{ kind: "type", ...pairing }];
  const unread = unreadLabels(db, type, column.type);
  if (unread.length > 0) return [{ kind: "labels", unread, ...pairing }];
  const reason = canHoldNull(db, type) ? null : reasonForNull(column, run);
  return reason === null ? [] : [{ kind: "null", reason, ...pairing }];
}

function reasonForNull({ nullability }: Column, { parameters }: Run): string | null {
  if (nullability.kind === "possible") return nullability.reason;
  if (nullability.kind !== "withParameters") return null;
  const number = nullability.numbers.find((each) => mayBeNone(parameters?.values[each - 1]));
  return number === undefined ? null : `\`$${number}\` is given an Option`;
}

/** Whether a parameter's value may be `none`, judging by its type and its expression. */
function mayBeNone(value: hir.Expression | undefined): boolean {
  if (!value || !isNamed(value.type, known.option)) return false;
  return value.kind !== "construct" || value.fields.length === 0;
}

function isRepeat(column: Column, columns: readonly Column[]): boolean {
  return columns.find((each) => each.name === column.name) !== column;
}
