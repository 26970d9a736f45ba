import { type Input, input } from "@nexacore/query";
import type { Description, Table } from "./description.ts";

/**
 * By a statement's text. Null with no schema, and while the answer is on its way: queries never
 * wait for PostgreSQL. After a migration, only the descriptions that differ cause any work.
 */
export const descriptionOf: Input<Description | null> = input("descriptionOf");

/** By `PROGRAM`. Empty until the schema is known. */
export const schemaTables: Input<readonly Table[]> = input("schemaTables");
