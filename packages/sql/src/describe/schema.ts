/** Builds a schema in an empty database, a statement at a time so that each error has its line. */
import type { TextRange } from "@nexacore/syntax";
import type { AppliedSchema, SchemaScripts, ServerError } from "../description.ts";
import { copiesFromInput, outline, type Statement, splitStatements } from "../text/statements.ts";
import { nameOf, rangeAt } from "../text/tokens.ts";
import { listTables } from "./catalog.ts";
import { type Connection, command, errorIn } from "./connection.ts";

interface Failure {
  readonly range: TextRange;
  readonly error: ServerError;
}

/** These concern the server around the database, and change no statement's meaning. */
const SERVER_LEVEL_STATEMENT =
  /^(?:(?:create|alter|drop|comment on) (?:database|subscription|tablespace)|alter system|security label|set default_tablespace)\b/;
/** A dump's owners and rights are left out too, since it never brings its roles along. */
const SKIPPED_IN_DUMP =
  /^(?:grant|revoke|drop|alter default privileges|set session authorization|alter .* owner to|create schema public$)/;
const TRANSACTION_CONTROL = /^(?:begin|start transaction|commit|end)\b/;
const PERSISTENT_SEARCH_PATH = /^alter (?:database|role|user) .* set search_path /;

/** `CREATE INDEX CONCURRENTLY`, and the use of an enum's label that is not yet committed. */
const NEEDS_NO_TRANSACTION: readonly string[] = ["25001", "55P04"];
const MISSING_ROLE = /^role "(.*)" does not exist$/s;

export async function applySchema(
  connection: Connection,
  { kind, texts }: SchemaScripts,
): Promise<AppliedSchema> {
  let searchPath = "";
  for (const [script, text] of texts.entries()) {
    const statements = splitStatements(text);
    const wanted = statements.filter((statement) => shouldRun(statement, kind));
    const failure =
      kind === "dump"
        ? await runWithoutTransaction(connection, text, wanted)
        : await runMigration(connection, text, wanted);
    if (failure) return { kind: "broken", script, ...failure };
    // What a script sets, such as a dump's empty search path, is not set for the program.
    await command(connection, "reset session authorization; reset role; reset all");
    searchPath = persistentSearchPath(text, statements) ?? searchPath;
    await connection.run(searchPath);
  }
  return { kind: "ready", tables: await listTables(connection) };
}

function shouldRun(statement: Statement, kind: SchemaScripts["kind"]): boolean {
  const words = outline(statement);
  if (kind === "dump" && SKIPPED_IN_DUMP.test(words)) return false;
  const skipped = [SERVER_LEVEL_STATEMENT, TRANSACTION_CONTROL, PERSISTENT_SEARCH_PATH];
  return !copiesFromInput(statement) && !skipped.some((pattern) => pattern.test(words));
}

/** In a transaction if it can be, as `db.migrate` runs it. */
async function runMigration(
  connection: Connection,
  text: string,
  statements: readonly Statement[],
): Promise<Failure | null> {
  const last = statements.at(-1);
  if (!last) return null;
  for (;;) {
    await command(connection, "begin");
    let failure: Failure | null = null;
    for (const statement of statements) failure ??= await runOne(connection, text, statement);
    // A deferred constraint fails only now.
    const error = errorIn(await connection.run(failure ? "rollback" : "commit"), "");
    if (!failure) return error && { range: firstLineOf(text, last), error };
    if (NEEDS_NO_TRANSACTION.includes(failure.error.code))
      return runWithoutTransaction(connection, text, statements);
    if (!(await createMissingRole(connection, failure.error))) return failure;
  }
}

async function runWithoutTransaction(
  connection: Connection,
  text: string,
  statements: readonly Statement[],
): Promise<Failure | null> {
  for (const statement of statements) {
    let failure = await runOne(connection, text, statement);
    while (failure && (await createMissingRole(connection, failure.error))) {
      failure = await runOne(connection, text, statement);
    }
    if (failure) return failure;
  }
  return null;
}

async function runOne(
  connection: Connection,
  text: string,
  statement: Statement,
): Promise<Failure | null> {
  const sql = text.slice(statement.start, statement.end);
  const error = errorIn(await connection.run(sql), sql);
  if (!error) return null;
  if (error.offset === null) return { range: firstLineOf(text, statement), error };
  const { start, end } = rangeAt(sql, error.offset);
  return { range: { start: statement.start + start, end: statement.start + end }, error };
}

/** Roles belong to the server, so a script may well name one that it does not create. */
async function createMissingRole(connection: Connection, error: ServerError): Promise<boolean> {
  const role = MISSING_ROLE.exec(error.message)?.[1];
  if (role === undefined) return false;
  const sql = `create role "${role.replaceAll('"', '""')}" superuser`;
  return errorIn(await connection.run(sql), sql) === null;
}

/** `ALTER DATABASE … SET search_path` holds for later sessions, and here there is only this one. */
function persistentSearchPath(text: string, statements: readonly Statement[]): string | null {
  const statement = statements.findLast((each) => PERSISTENT_SEARCH_PATH.test(outline(each)));
  const setting = statement?.tokens.find((token) => nameOf(token) === "search_path");
  return statement && setting ? `set ${text.slice(setting.start, statement.end)}` : null;
}

function firstLineOf(text: string, { start, end }: Statement): TextRange {
  const length = text.slice(start, end).search(/[\r\n]|$/);
  return { start, end: start + length };
}
