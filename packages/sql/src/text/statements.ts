/** Splits a script into statements, as `psql` does. */
import type { TextRange } from "@nexacore/syntax";
import { nameOf, type SqlToken, tokenFrom } from "./tokens.ts";

/** The range leaves out the semicolon, and the comments on either side. */
export interface Statement extends TextRange {
  readonly tokens: readonly SqlToken[];
}

const END_OF_LINE = /$/gm;
const END_OF_COPY_DATA = /^\\\.$/gm;

/** Leaves out `psql`'s own commands, such as `\restrict`, and the rows after `COPY … FROM stdin`. */
export function splitStatements(script: string): Statement[] {
  const statements: Statement[] = [];
  let tokens: SqlToken[] = [];
  let depth = 0;
  let offset = 0;
  const finish = (): void => {
    const [first, last] = [tokens[0], tokens.at(-1)];
    if (!first || !last) return;
    const statement = { start: first.start, end: last.end, tokens };
    if (copiesFromInput(statement)) offset = endOfMatch(END_OF_COPY_DATA, script, offset);
    statements.push(statement);
    tokens = [];
  };
  for (let token = tokenFrom(script, 0); token; token = tokenFrom(script, offset)) {
    offset = token.end;
    if (token.text === "\\" && tokens.length === 0)
      offset = endOfMatch(END_OF_LINE, script, offset);
    else if (token.text === ";" && depth === 0) finish();
    else if (token.kind !== "comment") {
      depth = Math.max(0, depth + depthChange(token, tokens.at(-1), depth));
      tokens.push(token);
    }
  }
  finish();
  return statements;
}

/** The statement on one line, in lower case and with its strings emptied, for patterns to match. */
export function outline({ tokens }: Statement): string {
  return tokens
    .map((token) => (token.kind === "string" ? "''" : token.text.toLowerCase()))
    .join(" ");
}

export function copiesFromInput(statement: Statement): boolean {
  return nameOf(statement.tokens[0]) === "copy" && / from stdin\b/.test(outline(statement));
}

/** A semicolon ends nothing inside a rule's parentheses, or in a `BEGIN ATOMIC` body. */
function depthChange(token: SqlToken, previous: SqlToken | undefined, depth: number): number {
  if (token.text === "(") return 1;
  if (token.text === ")") return -1;
  if (token.kind !== "word" || previous?.text === "." || nameOf(previous) === "as") return 0;
  const word = nameOf(token);
  if (word === "atomic") return nameOf(previous) === "begin" ? 1 : 0;
  if (depth === 0) return 0;
  return word === "case" ? 1 : word === "end" ? -1 : 0;
}

function endOfMatch(pattern: RegExp, text: string, from: number): number {
  pattern.lastIndex = from;
  return pattern.test(text) ? pattern.lastIndex : text.length;
}
