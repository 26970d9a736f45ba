/**
 * Checks a program's SQL against its schema. This entry is queries over the graph, which learn what
 * PostgreSQL said through two inputs. `./describe` does the asking. Neither does any I/O itself.
 */
export { fieldTypeFor, naturalType } from "./check/conversions.ts";
export { moduleSqlDiagnostics } from "./check/diagnostics.ts";
export { findRowMismatches } from "./check/rows.ts";
export { schemaDiagnostic } from "./check/server-errors.ts";
export type * from "./description.ts";
export * from "./inputs.ts";
export { type LiteralMap, literalMapOf } from "./source/positions.ts";
export { itemSql, type Literal, moduleStatements, type Run, sqlModules } from "./source/sites.ts";
export { nameOf, type SqlToken, tokenize } from "./text/tokens.ts";
