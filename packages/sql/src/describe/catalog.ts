/** Reads the system catalogs: only the rows that statements turn out to need, and each once. */
import type { SqlKind, SqlType, Table } from "../description.ts";
import type { Facts, FunctionFacts, RelationFacts } from "../nullability/facts.ts";
import { type Connection, selectRows } from "./connection.ts";

interface TypeRow {
  readonly oid: number;
  readonly name: string;
  readonly sender: string;
  /** Zero unless it is a domain. */
  readonly base: number;
  readonly element: number;
  readonly labels: readonly string[] | null;
}

/** By the function that writes a type in binary, as `db.internal.types` sorts them at run time. */
const KINDS: Readonly<Record<string, SqlKind>> = {
  boolsend: "bool",
  int2send: "integer",
  int4send: "integer",
  int8send: "integer",
  oidsend: "integer",
  float4send: "float",
  float8send: "float",
  numeric_send: "numeric",
  textsend: "text",
  varcharsend: "text",
  bpcharsend: "text",
  charsend: "text",
  namesend: "text",
  xml_send: "text",
  citextsend: "text",
  enum_send: "enum",
  byteasend: "bytes",
  uuid_send: "uuid",
  date_send: "date",
  time_send: "time",
  timestamp_send: "timestamp",
  timestamptz_send: "timestamp",
  interval_send: "interval",
  json_send: "json",
  jsonb_send: "json",
  array_send: "array",
  void_send: "void",
};

const TYPES = `
  select t.oid::int8, format_type(t.oid, null) as name, coalesce(p.proname, '') as sender,
    t.typbasetype::int8 as base, t.typelem::int8 as element,
    (select json_agg(enumlabel order by enumsortorder) from pg_enum where enumtypid = t.oid) as labels
  from pg_type t left join pg_proc p on p.oid = t.typsend`;

// Unlike their namesakes for text, the `lower` and `upper` of a range can be NULL.
const FUNCTIONS = `
  select t.oid::int8, t.proisstrict as "isStrict", t.proretset as "givesRows",
    case when t.prosrc ~ 'range_(lower|upper)$' then t.prosrc else t.proname end as name,
    t.pronamespace = 'pg_catalog'::regnamespace as "isBuiltIn"
  from pg_proc t`;

// Bits 1 and 2 of `tgtype` are ROW and BEFORE.
const RELATIONS = `
  select t.oid::int8, t.relname as name,
    exists (select from pg_trigger where tgrelid = t.oid and tgtype & 3 = 3) as "hasRowTriggers",
    (select coalesce(json_agg(json_build_object('name', a.attname, 'nulls', case
        when a.attnotnull or d.typnotnull then 'refused'
        when t.relkind not in ('r', 'p') or t.relrowsecurity or a.attgenerated <> '' or exists (
          select from pg_constraint c
          where c.contype = 'c' and pg_get_constraintdef(c.oid) ~* 'null|coalesce|is true|distinct'
            and (c.conrelid = t.oid and a.attnum = any (c.conkey) or c.contypid = a.atttypid)
        ) then 'unknown'
        else 'allowed' end) order by a.attnum), '[]')
      from pg_attribute a left join pg_type d on d.oid = a.atttypid
      where a.attrelid = t.oid and a.attnum > 0) as columns
  from pg_class t`;

const TABLES = `
  select case when not pg_table_is_visible(t.oid) then n.nspname end as schema,
    t.relname as name, t.oid::regclass::text as spelling,
    (select coalesce(json_agg(json_build_object('name', attname, 'spelling', quote_ident(attname),
        'type', format_type(atttypid, atttypmod), 'isNotNull', attnotnull) order by attnum), '[]')
      from pg_attribute where attrelid = t.oid and attnum > 0 and not attisdropped) as columns
  from pg_class t join pg_namespace n on n.oid = t.relnamespace
  where t.relkind in ('r', 'p', 'v', 'm', 'f') and not t.relispartition
    and n.nspname !~ '^(pg_|information_schema$)'
  order by n.nspname, t.relname`;

const RELATION_IN_TREE = /:relid\s(\d+)/g;
const FUNCTION_IN_TREE = /:(?:funcid|opfuncid|aggfnoid|winfnoid)\s(\d+)/g;

export function listTables(connection: Connection): Promise<Table[]> {
  return selectRows(connection, TABLES);
}

/** What has been read so far, by oid. It holds for that one database, while its schema lasts. */
export interface CatalogRows {
  readonly types: readonly (readonly [number, TypeRow])[];
  readonly relations: readonly (readonly [number, RelationFacts])[];
  readonly functions: readonly (readonly [number, FunctionFacts])[];
}

export class Catalog {
  private readonly types: Map<number, TypeRow>;
  private readonly relations: Map<number, RelationFacts>;
  private readonly functions: Map<number, FunctionFacts>;
  readonly facts: Facts;

  constructor(
    private readonly connection: Connection,
    known: CatalogRows | null,
  ) {
    this.types = new Map(known?.types);
    this.relations = new Map(known?.relations);
    this.functions = new Map(known?.functions);
    this.facts = { relations: this.relations, functions: this.functions };
  }

  get rows(): CatalogRows {
    return {
      types: [...this.types],
      relations: [...this.relations],
      functions: [...this.functions],
    };
  }

  async typeOf(oid: number): Promise<SqlType> {
    await this.load(this.types, TYPES, [oid]);
    const row = this.types.get(oid);
    if (!row) return { name: `type ${oid}`, kind: "other" };
    const name = row.name.replace("timestamp with time zone", "timestamptz");
    if (row.base !== 0) return { ...(await this.typeOf(row.base)), name };
    const kind = KINDS[row.sender] ?? "other";
    if (kind === "array") return { name, kind, element: await this.typeOf(row.element) };
    return kind === "enum" ? { name, kind, labels: row.labels ?? [] } : { name, kind };
  }

  /** Adds to `facts` every table and function that the texts of these trees mention. */
  async loadFactsFor(trees: readonly string[]): Promise<void> {
    const oids = (pattern: RegExp): number[] =>
      trees.flatMap((tree) => [...tree.matchAll(pattern)].map((match) => Number(match[1])));
    await this.load(this.relations, RELATIONS, oids(RELATION_IN_TREE));
    await this.load(this.functions, FUNCTIONS, oids(FUNCTION_IN_TREE));
  }

  private async load<Row>(
    known: Map<number, Row>,
    select: string,
    oids: readonly number[],
  ): Promise<void> {
    const missing = [...new Set(oids)].filter((oid) => oid !== 0 && !known.has(oid));
    if (missing.length === 0) return;
    const sql = `${select} where t.oid = any ('{${missing.join()}}')`;
    for (const row of await selectRows<Row & { oid: number }>(this.connection, sql)) {
      known.set(row.oid, row);
    }
  }
}
