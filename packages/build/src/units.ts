import { emitUnit, type UnitId } from "@nexacore/codegen";
import { type Database, type Query, query, storedValue } from "@nexacore/query";
import { hashOf } from "@nexacore/system";

export interface UnitSummary {
  readonly codeHash: string;
  readonly references: readonly UnitId[];
  readonly components: readonly string[];
}

/** All that a build must know about a unit whose object it already has. */
export const unitSummary: Query<UnitId, UnitSummary> = query(
  "unitSummary",
  (db: Database, unit: UnitId): UnitSummary => {
    const { code, references, components } = emitUnit(db, unit);
    return { codeHash: hashOf(code), references, components };
  },
  { persist: storedValue() },
);

/** The entry and every unit that it leads to. Lazy, so that compiling can overlap emitting. */
export function* reachableUnits(db: Database, entry: UnitId): Iterable<[UnitId, UnitSummary]> {
  const units = new Set([entry]);
  for (const unit of units) {
    const summary = unitSummary(db, unit);
    yield [unit, summary];
    for (const reference of summary.references) units.add(reference);
  }
}
