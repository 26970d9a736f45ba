/** What PostgreSQL says about a schema and its statements, as plain data that a cache can hold. */
import type { TextRange } from "@nexacore/syntax";

export type Description = Accepted | Refused | Undecided;

export interface Accepted {
  readonly kind: "accepted";
  readonly parameters: readonly Parameter[];
  /** Null for a statement that gives no rows. */
  readonly columns: readonly Column[] | null;
}

export interface Refused {
  readonly kind: "refused";
  readonly error: ServerError;
}

/** The server gave up without showing the statement to be wrong, as when it nests too deeply. */
export interface Undecided {
  readonly kind: "undecided";
}

export interface ServerError {
  /** The SQLSTATE. */
  readonly code: string;
  readonly message: string;
  readonly detail: string | null;
  readonly hint: string | null;
  /** The C function that raised it, which unlike the message is never translated. */
  readonly routine: string;
  /** Into the statement, in UTF-16 units. */
  readonly offset: number | null;
}

export interface Parameter {
  readonly type: SqlType;
  /** The column that the parameter is compared with or stored in. */
  readonly column: string | null;
}

export interface Column {
  readonly name: string;
  readonly type: SqlType;
  readonly nullability: Nullability;
  /** Where the column's expression starts in the statement. */
  readonly offset: number | null;
}

export type Nullability =
  | { readonly kind: "never" }
  /** `reason` is worded to follow "because" in a message. */
  | { readonly kind: "possible"; readonly reason: string }
  /** NULL when one of these parameters is, counted from 1. */
  | { readonly kind: "withParameters"; readonly numbers: readonly number[] }
  | { readonly kind: "unknown" };

/** A domain has its own name, and is otherwise its base type. */
export interface SqlType {
  readonly name: string;
  readonly kind: SqlKind;
  /** Of an array. */
  readonly element?: SqlType;
  /** Of an enum. */
  readonly labels?: readonly string[];
}

/** Types of one kind convert alike at run time. */
export type SqlKind =
  | "bool"
  | "integer"
  | "float"
  | "numeric"
  | "text"
  | "enum"
  | "bytes"
  | "uuid"
  | "date"
  | "time"
  | "timestamp"
  | "interval"
  | "json"
  | "array"
  | "void"
  | "other";

/** A table or a view. */
export interface Table {
  /** Null when the search path finds the table by its name alone. */
  readonly schema: string | null;
  readonly name: string;
  /** The name as a statement must write it, in quotes if need be. */
  readonly spelling: string;
  readonly columns: readonly TableColumn[];
}

export interface TableColumn {
  readonly name: string;
  readonly spelling: string;
  readonly type: string;
  readonly isNotNull: boolean;
}

export interface SchemaScripts {
  /** A dump describes a whole server, of which only the database's own objects matter. */
  readonly kind: "migrations" | "dump";
  readonly texts: readonly string[];
}

export type AppliedSchema =
  { readonly kind: "ready"; readonly tables: readonly Table[] } | BrokenSchema;

export interface BrokenSchema {
  readonly kind: "broken";
  /** An index into `SchemaScripts.texts`. */
  readonly script: number;
  readonly range: TextRange;
  readonly error: ServerError;
}
