import type { Database } from "@nexacore/query";
import type { FileRange } from "@nexacore/semantics";
import { occurrenceAt } from "../entities/occurrences.ts";
import { findOccurrences } from "../entities/search.ts";
import type { FilePosition } from "../source/tokens.ts";

export function references(
  db: Database,
  position: FilePosition,
  includesDeclarations: boolean,
): FileRange[] {
  const origin = occurrenceAt(db, position);
  return (origin ? findOccurrences(db, origin) : [])
    .filter(({ role }) => includesDeclarations || role !== "declaration")
    .map(({ range }) => range);
}
