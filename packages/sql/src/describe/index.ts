// Asks PostgreSQL, through a `Connection` that the caller opens. Loaded only on a cache miss.
export { type CatalogRows, listTables } from "./catalog.ts";
export type { Connection, Message } from "./connection.ts";
export { applySchema } from "./schema.ts";
export { Describer } from "./statement.ts";
