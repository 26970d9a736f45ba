/** PostgreSQL's own errors, as diagnostics. */
import type { Database } from "@nexacore/query";
import { closestName, PROGRAM } from "@nexacore/semantics";
import {
  createDiagnostic,
  type Diagnostic,
  type DiagnosticDetails,
  type TextRange,
} from "@nexacore/syntax";
import type { BrokenSchema, ServerError } from "../description.ts";
import { schemaTables } from "../inputs.ts";
import { inside, type SqlLocation, wholeOf } from "../source/positions.ts";
import type { Literal } from "../source/sites.ts";
import { codeTokens, nameOf, rangeAt } from "../text/tokens.ts";

const SYNTAX_ERROR = "42601";
const UNDEFINED_TABLE = "42P01";
const UNDEFINED_COLUMN = "42703";

/** A table, a column, a function, a type, a schema. */
export const UNDEFINED_NAMES: readonly string[] = [
  UNDEFINED_TABLE,
  UNDEFINED_COLUMN,
  "42883",
  "42704",
  "3F000",
];

const SCHEMA_WORKAROUNDS =
  "Name a schema file that does without it (`schema` under `[sql]` in nexa.toml), run " +
  "`nexacore check --database URL` against a real server, or set `check = false` under `[sql]`.";

export function statementDiagnostic(
  db: Database,
  literal: Literal,
  error: ServerError,
): Diagnostic<SqlLocation> {
  const range = error.offset === null ? null : rangeAt(literal.text, error.offset);
  const at = range ? inside(literal, range) : wholeOf(literal);
  if (holdsSeveralStatements(error)) {
    const notes = ["Run them one at a time, or all together with `exec_script`."];
    return createDiagnostic("E0802", "this is more than one statement", at, { notes });
  }
  const code =
    error.code === SYNTAX_ERROR
      ? "E0800"
      : UNDEFINED_NAMES.includes(error.code)
        ? "E0801"
        : "E0802";
  const suggestion = range && suggestName(db, literal, range, error);
  return createDiagnostic(code, error.message, at, suggestion ?? { notes: adviceIn(error) });
}

/** Whether the error is that the text holds several statements, each of which has parsed. */
export function holdsSeveralStatements({ code, routine }: ServerError): boolean {
  return code === SYNTAX_ERROR && routine === "exec_parse_message";
}

/** The range is in the script that failed. */
export function schemaDiagnostic(
  { error, range }: BrokenSchema,
  subject: string,
): Diagnostic<TextRange> {
  const extension = /^extension "(.*)" is not available$/.exec(error.message)?.[1];
  if (extension !== undefined) {
    const message = `the extension \`${extension}\` is not part of the embedded PostgreSQL that checks queries`;
    return createDiagnostic("E0809", message, range, { notes: [SCHEMA_WORKAROUNDS] });
  }
  const notes = [...adviceIn(error), "Queries are checked again once the schema can be built."];
  return createDiagnostic("E0808", `${subject} fails: ${error.message}`, range, { notes });
}

function suggestName(
  db: Database,
  literal: Literal,
  range: TextRange,
  error: ServerError,
): DiagnosticDetails<SqlLocation> | null {
  const last = codeTokens(literal.text.slice(0, range.end)).at(-1);
  const meant = meantName(db, nameOf(last) ?? "", error);
  // A name that needs quotes gets no fix, only the server's hint.
  if (last?.kind !== "word" || meant === null || !/^[a-z_][a-z\d_]*$/.test(meant)) return null;
  const edits = [{ at: inside(literal, last), text: meant }];
  const notes = error.code === UNDEFINED_COLUMN ? adviceIn(error) : [];
  return {
    label: `did you mean \`${meant}\`?`,
    notes,
    fixes: [{ title: `Change it to \`${meant}\``, edits }],
  };
}

function meantName(
  db: Database,
  written: string,
  { code, hint, routine }: ServerError,
): string | null {
  if (code === UNDEFINED_TABLE && routine === "parserOpenTable") {
    return closestName(
      written,
      schemaTables(db, PROGRAM).map((table) => table.name),
    );
  }
  const hinted =
    code === UNDEFINED_COLUMN ? /^[^"]*"[^".]+\.([^"]+)"\.$/.exec(hint ?? "")?.[1] : null;
  return hinted && hinted !== written ? hinted : null;
}

function adviceIn({ detail, hint }: ServerError): string[] {
  return [detail, hint].filter((sentence) => sentence !== null);
}
