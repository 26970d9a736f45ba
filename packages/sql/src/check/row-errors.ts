/** Puts into words how a statement's rows do not fit a type. */
import type { Database } from "@nexacore/query";
import {
  closestName,
  counted,
  type ItemId,
  isStandard,
  listNames,
  showType,
  type Type,
} from "@nexacore/semantics";
import { createDiagnostic, type Diagnostic, type DiagnosticDetails } from "@nexacore/syntax";
import type { Accepted, Column } from "../description.ts";
import { inside, type SqlLocation } from "../source/positions.ts";
import type { Reading, Run } from "../source/sites.ts";
import { fieldSyntax, locateSpan, locateToken } from "../source/spans.ts";
import { codeTokens, nameOf, rangeAt } from "../text/tokens.ts";
import { naturalType } from "./conversions.ts";
import { type ColumnBinding, findRowMismatches, type RowMismatch, withoutOptions } from "./rows.ts";
import { shapeWhenRead } from "./shapes.ts";

type Problem = Diagnostic<SqlLocation>;
type Details = DiagnosticDetails<SqlLocation>;

interface Site {
  readonly db: Database;
  readonly run: Run;
  readonly row: Type;
  readonly columns: readonly Column[];
  /** Where the rows are read. */
  readonly call: SqlLocation;
  /** Whether the statement is written in the item that reads it, and so is the place to point at. */
  readonly isLocal: boolean;
}

/** Statements whose columns depend on a cursor or a prepared statement of the session. */
const COLUMNS_UNKNOWN: readonly (string | null)[] = ["fetch", "execute"];

export function checkReading(
  db: Database,
  item: ItemId,
  run: Run,
  { type, at }: Reading,
  { columns }: Accepted,
): Problem[] {
  const call = locateToken(item, at);
  const row = withoutOptions(type);
  if (columns === null) {
    const takesAnything = ["map", "opaque"].includes(shapeWhenRead(db, row));
    if (takesAnything || COLUMNS_UNKNOWN.includes(nameOf(codeTokens(run.literal.text)[0])))
      return [];
    const message = `this statement gives no rows to read as \`${showType(type)}\``;
    return [
      createDiagnostic("E0805", message, call, {
        notes: ["Add `returning` to it, or run it with `exec`."],
      }),
    ];
  }
  const site = { db, run, row, columns, call, isLocal: run.literal.item.key === item.key };
  const mismatches = findRowMismatches(db, type, columns, run);
  const missing = mismatches.flatMap((each) => (each.kind === "missing" ? each.field : []));
  const others = mismatches.flatMap((each) => (each.kind === "missing" ? [] : explain(site, each)));
  return missing.length > 0 ? [missingFields(site, missing), ...others] : others;
}

function explain(site: Site, mismatch: Exclude<RowMismatch, { kind: "missing" }>): Problem {
  switch (mismatch.kind) {
    case "count": {
      const counts = `${counted(mismatch.wanted, "column")}, but the query gives ${site.columns.length}`;
      const message = `\`${showType(site.row)}\` is read from ${counts}`;
      return createDiagnostic("E0805", message, site.call, { notes: listColumns(site) });
    }
    case "repeated": {
      const message = `two columns are called \`${mismatch.column.name}\``;
      return createDiagnostic("E0805", message, placeOf(site, mismatch.column), {
        notes: ["Rename one with `as`, or list the columns instead of `*`."],
      });
    }
    case "type":
      return wrongType(site, mismatch);
    case "labels": {
      const message = `the column \`${mismatch.column.name}\` can be ${listNames(mismatch.unread)}, which ${readerOf(site, mismatch)} cannot hold`;
      const cast = mismatch.column.type.element ? "text[]" : "text";
      return createDiagnostic("E0806", message, placeOf(site, mismatch.column), {
        label: `this is \`${mismatch.column.type.name}\``,
        notes: [
          `Add a variant for each label. If the query gives no such rows, cast it with \`::${cast}\`.`,
        ],
        ...aboutField(site, mismatch, null),
      });
    }
    case "null": {
      const message = `the column \`${mismatch.column.name}\` can be NULL, which ${readerOf(site, mismatch)} cannot hold`;
      const optional = `Option<${showType(mismatch.type)}>`;
      return createDiagnostic("E0807", message, placeOf(site, mismatch.column), {
        label: `because ${mismatch.reason}`,
        notes: [
          `Read it as \`${optional}\`, give it a default with \`coalesce\`, or filter out the NULLs.`,
        ],
        ...aboutField(site, mismatch, optional),
      });
    }
  }
}

function missingFields(site: Site, fields: readonly string[]): Problem {
  const message = `the query has no column for ${listNames(fields)} of \`${showType(site.row)}\``;
  const names = site.columns.map((column) => column.name);
  const secondary = fields.flatMap((field) => {
    const similar = site.columns.find((column) => column.name === closestName(field, names));
    const text = `did you mean to call this \`${field}\`?`;
    return similar?.offset ? [{ at: insideAt(site, similar.offset), text }] : [];
  });
  return createDiagnostic("E0805", message, site.call, {
    secondary,
    notes: [...listColumns(site), "A field with a default, or an Option, needs no column."],
  });
}

function wrongType(site: Site, pairing: ColumnBinding): Problem {
  const { name, type } = pairing.column;
  const message = `the column \`${name}\` is \`${type.name}\`, which ${readerOf(site, pairing)} cannot hold`;
  const place = placeOf(site, pairing.column);
  if ((type.element ?? type).kind === "other") {
    const label = `cast it with \`::${type.element ? "text[]" : "text"}\` to read it`;
    return createDiagnostic("E0806", message, place, { label, ...aboutField(site, pairing, null) });
  }
  const { text, importPath } = naturalType(type);
  const isOptional =
    pairing.type !== withoutOptions(pairing.type) || pairing.column.nullability.kind === "possible";
  const notes = [
    ...(type.labels ? [`Its labels are ${listNames(type.labels)}.`] : []),
    ...(type.kind === "numeric" ? ["To read it as a Float, round it with `::float8`."] : []),
  ];
  const replacement = isOptional ? `Option<${text}>` : text;
  return createDiagnostic("E0806", message, place, {
    label: `this is read as \`${text}\``,
    notes,
    ...aboutField(site, pairing, importPath === null ? replacement : null),
  });
}

function readerOf({ row }: Site, { type, field }: ColumnBinding): string {
  const holder = field === null ? "" : `${showType(row)}.${field}: `;
  return `\`${holder}${showType(type)}\``;
}

/** Shows the field's declaration, and offers to change its type. */
function aboutField(
  { db, row }: Site,
  { field: name }: ColumnBinding,
  replacement: string | null,
): Details {
  const found = name === null ? null : fieldSyntax(db, row, name);
  if (!found || isStandard(found.item.module)) return {};
  const at = locateSpan(found.item, found.field.type);
  const secondary = [{ at, text: "declared here" }];
  // A generic struct's field may owe its type to an argument.
  if (replacement === null || row.args.length > 0) return { secondary };
  const title = `Change the type of \`${name}\` to \`${replacement}\``;
  return { secondary, fixes: [{ title, edits: [{ at, text: replacement }] }] };
}

function placeOf(site: Site, { offset }: Column): SqlLocation {
  return site.isLocal && offset !== null ? insideAt(site, offset) : site.call;
}

function insideAt({ run: { literal } }: Site, offset: number): SqlLocation {
  return inside(literal, rangeAt(literal.text, offset));
}

function listColumns({ columns }: Site): string[] {
  const names = columns.map((column) => column.name);
  return names.length > 0 ? [`It gives ${listNames(names, 12)}.`] : [];
}
