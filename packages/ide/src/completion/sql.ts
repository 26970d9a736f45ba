/** Table and column names inside a query. It is half written, so this goes by its words alone. */
import type { Database } from "@nexacore/query";
import { PROGRAM } from "@nexacore/semantics";
import { nameOf, type SqlToken, schemaTables, type Table, tokenize } from "@nexacore/sql";
import { literalAt } from "../source/sql-literal.ts";
import type { FilePosition } from "../source/tokens.ts";
import { type Completion, type Completions, Nearness, plainCandidate } from "./completion.ts";

const BEFORE_TABLE = new Set<string | null>("from join into update table truncate".split(" "));

export function completeInSql(db: Database, position: FilePosition): Completions | null {
  const found = literalAt(db, position);
  if (!found) return null;
  const { literal, map } = found;
  const cursor = map.toValue(position.offset);
  const tokens = tokenize(literal.text);
  const current = tokens.find(({ start, end }) => start < cursor && cursor <= end);
  if (current && ["string", "comment", "number", "parameter", "quotedName"].includes(current.kind))
    return null;

  const word = current?.kind === "word" ? current : null;
  const others = tokens.filter((token) => token !== word && token.kind !== "comment");
  const before = others.filter((token) => token.end <= cursor);
  const items = candidates(schemaTables(db, PROGRAM), others, before).flatMap((item) => {
    // A quoted name has to be written the way its string needs.
    if (map.isRaw && item.text.includes('"')) return map.isLong ? [item] : [];
    const text = map.isRaw
      ? item.text
      : item.text.replace(/["\\]/g, "\\$&").replace(/[{}]/g, "$&$&");
    return [{ ...item, text }];
  });
  const start = word ? map.toFile(word).start : position.offset;
  return {
    range: { module: position.module, start, end: position.offset },
    items,
    isIncomplete: false,
  };
}

function candidates(
  tables: readonly Table[],
  tokens: readonly SqlToken[],
  before: readonly SqlToken[],
): Completion[] {
  const named = tablesNamedIn(tokens, tables);
  if (before.at(-1)?.text === ".") {
    const qualifier = nameOf(before.at(-2));
    const table = named.get(qualifier ?? "");
    if (table) return columnsOf(table);
    const inSchema = tables.filter(({ schema }) => (schema ?? "public") === qualifier);
    return inSchema.map((each) => tableCompletion(each, each.spelling.replace(/^[^."]+\./, "")));
  }
  const allTables = tables.map((table) => tableCompletion(table, table.spelling));
  if (BEFORE_TABLE.has(nameOf(before.at(-1)))) return allTables;
  // Before FROM is written, any table may be meant.
  const columns = [...(named.size > 0 ? new Set(named.values()) : tables)].flatMap(columnsOf);
  return [...new Map(columns.toReversed().map((each) => [each.label, each])).values()]
    .reverse()
    .concat(allTables);
}

/** By their names and by their aliases. */
function tablesNamedIn(tokens: readonly SqlToken[], tables: readonly Table[]): Map<string, Table> {
  const named = new Map<string, Table>();
  for (const [index, token] of tokens.entries()) {
    const schema = tokens[index - 1]?.text === "." ? nameOf(tokens[index - 2]) : null;
    const namesakes = tables.filter(({ name }) => name === nameOf(token));
    const table = namesakes.find((each) => each.schema === schema) ?? namesakes[0];
    if (!table || tokens[index + 1]?.text === ".") continue;
    const alias = nameOf(tokens[index + (nameOf(tokens[index + 1]) === "as" ? 2 : 1)]);
    named.set(table.name, table).set(alias ?? table.name, table);
    if (nameOf(tokens[index - 1]) === "into") named.set("excluded", table);
  }
  return named;
}

function tableCompletion({ spelling, columns }: Table, text: string): Completion {
  const detail = `${spelling} (${columns.map((column) => column.name).join(", ")})`;
  return { ...plainCandidate(text.replaceAll('"', ""), "struct", Nearness.Own), text, detail };
}

function columnsOf(table: Table): Completion[] {
  return table.columns.map(({ name, spelling, type, isNotNull }) => ({
    ...plainCandidate(name, "field", Nearness.Own),
    text: spelling,
    detail: `${table.name}.${name} ${type}${isNotNull ? " not null" : ""}`,
  }));
}
