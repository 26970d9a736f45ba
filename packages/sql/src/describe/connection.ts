import type { ServerError } from "../description.ts";
import { offsetOfPosition } from "../text/offsets.ts";

/** One session of PostgreSQL, embedded or real. A call rejects only when the session is lost. */
export interface Connection {
  /** Sends a simple query, and gives every message up to ReadyForQuery. */
  run(sql: string): Promise<readonly Message[]>;
  /** Sends Parse, Describe and Sync, which execute nothing. */
  prepare(sql: string): Promise<readonly Message[]>;
}

/** A message from the server, in the shape that both PGlite and node-postgres give it. */
export interface Message {
  readonly name: string;
}

interface Report {
  readonly code?: string;
  readonly message?: string;
  readonly detail?: string;
  readonly hint?: string;
  readonly routine?: string;
  readonly position?: string;
}

interface MessageBodies {
  readonly error: Report;
  readonly notice: Report;
  readonly parseComplete: unknown;
  readonly parameterDescription: { readonly dataTypeIDs: readonly number[] };
  readonly rowDescription: {
    readonly fields: readonly { readonly name: string; readonly dataTypeID: number }[];
  };
  readonly dataRow: { readonly fields: readonly (string | null)[] };
}

export function messagesNamed<Name extends keyof MessageBodies>(
  messages: readonly Message[],
  name: Name,
): MessageBodies[Name][] {
  return messages.filter(
    (message): message is Message & MessageBodies[Name] => message.name === name,
  );
}

export function errorIn(messages: readonly Message[], sql: string): ServerError | null {
  const [report] = messagesNamed(messages, "error");
  if (!report) return null;
  const { code = "", message = "", detail = null, hint = null, routine = "", position } = report;
  const offset = position === undefined ? null : offsetOfPosition(sql, Number(position));
  return { code, message, detail, hint, routine, offset };
}

/** Runs SQL of our own, whose failure is no fault of the user's statements. */
export async function command(connection: Connection, sql: string): Promise<readonly Message[]> {
  const messages = await connection.run(sql);
  const error = errorIn(messages, sql);
  if (error) throw new Error(error.message);
  return messages;
}

/** The rows of a query of our own, as objects. */
export async function selectRows<Row>(connection: Connection, sql: string): Promise<Row[]> {
  const messages = await command(connection, `select to_json(found) from (${sql}) found`);
  return messagesNamed(messages, "dataRow").map(({ fields }) => JSON.parse(fields[0] ?? "null"));
}
