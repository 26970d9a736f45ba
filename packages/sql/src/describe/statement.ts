/** Learns a statement's parameters and columns without running it. */
import type { Column, Description, Parameter, ServerError } from "../description.ts";
import { analyse, NO_ANALYSIS } from "../nullability/analysis.ts";
import { offsetOfByte } from "../text/offsets.ts";
import { Catalog, type CatalogRows } from "./catalog.ts";
import { type Connection, command, errorIn, type Message, messagesNamed } from "./connection.ts";

/**
 * With these settings the server sends the tree that it made of a statement: names resolved and
 * views expanded, but nothing planned. The transaction keeps them, and any lock, from lasting.
 */
const BEGIN = `
  begin read only;
  set local lock_timeout = '5s';
  set local client_min_messages = log;
  set local debug_pretty_print = off;
  set local debug_print_rewritten = on`;

/** Classes of SQLSTATE: a lost connection, a lack of resources, a lock, an interruption. */
const TRANSIENT_ERROR = /^(?:08|53|55P03|57)/;
/** Limits and internal errors differ from one server to the next. */
const SERVER_DEPENDENT_ERROR = /^(?:54001|XX)/;

const NUL_IN_TEXT: Omit<ServerError, "offset"> = {
  code: "42601",
  message: "a statement cannot hold a NUL character",
  detail: null,
  hint: null,
  routine: "",
};

/** A transaction holds its statements' locks, which on a real server keep a migration waiting. */
const BATCH_SIZE = 50;

interface Reply {
  readonly sql: string;
  readonly messages: readonly Message[];
}

/** For a schema that no longer changes. */
export class Describer {
  private readonly catalog: Catalog;

  constructor(
    private readonly connection: Connection,
    known: CatalogRows | null = null,
  ) {
    this.catalog = new Catalog(connection, known);
  }

  get catalogRows(): CatalogRows {
    return this.catalog.rows;
  }

  /** In the order of `texts`. */
  async describeAll(texts: readonly string[]): Promise<Description[]> {
    const descriptions: Description[] = [];
    while (descriptions.length < texts.length) {
      const batch = texts.slice(descriptions.length, descriptions.length + BATCH_SIZE);
      const replies = await this.prepareUntilError(batch);
      await this.catalog.loadFactsFor(replies.map(({ messages }) => treeIn(messages) ?? ""));
      for (const reply of replies) descriptions.push(await this.describe(reply));
    }
    return descriptions;
  }

  /** An error ends the transaction, and so the batch. */
  private async prepareUntilError(texts: readonly string[]): Promise<Reply[]> {
    const replies: Reply[] = [];
    await command(this.connection, BEGIN);
    for (const sql of texts) {
      // The protocol would take a NUL for the end of the text.
      const messages = sql.includes("\0") ? [] : await this.connection.prepare(sql);
      replies.push({ sql, messages });
      if (errorIn(messages, sql)) break;
    }
    await command(this.connection, "rollback");
    return replies;
  }

  private async describe({ sql, messages }: Reply): Promise<Description> {
    const offset = sql.indexOf("\0");
    if (offset >= 0) return { kind: "refused", error: { ...NUL_IN_TEXT, offset } };
    const error = errorIn(messages, sql);
    if (!error) return this.accept(sql, messages);
    if (TRANSIENT_ERROR.test(error.code)) throw new Error(error.message);
    // Out of stack, PGlite drops the Parse without a word, and the Describe finds nothing.
    const wasDropped = error.routine === "exec_describe_statement_message";
    return wasDropped || SERVER_DEPENDENT_ERROR.test(error.code)
      ? { kind: "undecided" }
      : { kind: "refused", error };
  }

  private async accept(sql: string, messages: readonly Message[]): Promise<Description> {
    const tree = treeIn(messages);
    const analysis = tree ? analyse(tree, this.catalog.facts) : NO_ANALYSIS;

    const parameters: Parameter[] = [];
    for (const oid of messagesNamed(messages, "parameterDescription")[0]?.dataTypeIDs ?? []) {
      const column = analysis.parameterColumns.get(parameters.length + 1) ?? null;
      parameters.push({ type: await this.catalog.typeOf(oid), column });
    }

    const [rows] = messagesNamed(messages, "rowDescription");
    if (!rows) return { kind: "accepted", parameters, columns: null };
    const columns: Column[] = [];
    for (const { name, dataTypeID } of rows.fields) {
      const { nullability = { kind: "unknown" }, byte = null } =
        analysis.columns[columns.length] ?? {};
      const offset = byte === null ? null : offsetOfByte(sql, byte);
      columns.push({ name, type: await this.catalog.typeOf(dataTypeID), nullability, offset });
    }
    return { kind: "accepted", parameters, columns };
  }
}

/** Any trees before the last are those of functions that the statement calls. */
function treeIn(messages: readonly Message[]): string | undefined {
  const notices = messagesNamed(messages, "notice");
  return notices.findLast((notice) => notice.routine === "elog_node_display")?.detail;
}
