/** The parts of the standard library that the checker refers to. */
import { type ItemId, memberId, standardItem } from "@nexacore/semantics";

const executor = standardItem("db/postgres/executor", "Executor");

export const library = {
  sql: standardItem("db/postgres/sql", "Sql"),
  toSql: standardItem("db/postgres/values", "ToSql"),
  rows: standardItem("db/postgres/rows", "Rows"),
  decimal: standardItem("core/decimal", "Decimal"),
  uuid: standardItem("core/uuid", "Uuid"),
  date: standardItem("core/time/date", "Date"),
  timestamp: standardItem("core/time/timestamp", "Timestamp"),
  duration: standardItem("core/time/duration", "Duration"),
  json: standardItem("core/json", "Json"),
} as const;

/** What a function that runs SQL makes of the result. */
export type Runner = "script" | "count" | "rows" | "typed";

/** Each takes an executor, the SQL and, but for a script, the parameters. */
const RUNNERS: ReadonlyMap<string, Runner> = new Map([
  [memberId(executor, "exec_script").key, "script"],
  [memberId(executor, "exec").key, "count"],
  [memberId(executor, "rows").key, "rows"],
  [standardItem("db/postgres/executor", "query").key, "rows"],
  [memberId(executor, "query").key, "typed"],
  [memberId(executor, "query_one").key, "typed"],
  [memberId(executor, "query_optional").key, "typed"],
]);

export function runnerOf(callee: ItemId): Runner | null {
  return RUNNERS.get(callee.key) ?? null;
}
