import type { Database } from "@nexacore/query";
import type { FileRange } from "@nexacore/semantics";
import { occurrenceAt } from "../entities/occurrences.ts";
import { findOccurrencesIn } from "../entities/search.ts";
import type { FilePosition } from "../source/tokens.ts";

export interface Highlight {
  readonly range: FileRange;
  /** It is declared or changed here. */
  readonly isWrite: boolean;
}

/** The places in this file that name what the cursor is on. */
export function highlights(db: Database, position: FilePosition): Highlight[] {
  const origin = occurrenceAt(db, position);
  const found = origin ? findOccurrencesIn(db, origin, [position.module]) : [];
  return found.map(({ range, role }) => ({ range, isWrite: role !== "read" }));
}
