/**
 * Divides a program into C files, so that each function is defined once. A module has a unit for
 * what is written in it, and one for the specialised code that it is the first to need. Of the
 * standard library, only what is reached is in the program. The plan depends on the program alone,
 * and never on what happens to be cached.
 */
import type { UnitId } from "@nexacore/codegen";
import type { Database } from "@nexacore/query";
import type { LibraryIndex } from "./library-index.ts";
import {
  codeOf,
  type DefinitionId,
  definitionsReachedBy,
  reachOf,
  summaryOf,
  type UnitName,
  type UnitSummary,
} from "./unit-queries.ts";

export interface PlannedUnit extends UnitSummary {
  /** For people. */
  readonly title: string;
  /** Other programs may have the very same unit. */
  readonly isLibrary: boolean;
  code(): string;
}

/** Its methods are lazy, so that compiling can overlap emitting, and never give anything twice. */
export class Planner {
  /** What the planned units call in the library, and one unit that calls each. */
  private readonly libraryRoots = new Map<DefinitionId, UnitId>();

  constructor(
    private readonly db: Database,
    private readonly index: LibraryIndex,
    private readonly planned = new Set<UnitId | DefinitionId>(),
  ) {}

  /** A planner that goes on from here, and can be dropped if what it plans cannot be used. */
  fork(): Planner {
    return new Planner(this.db, this.index, new Set(this.planned));
  }

  *allUnits(entry: UnitId): Iterable<PlannedUnit> {
    yield* this.ownUnits(entry);
    yield* this.libraryUnits();
  }

  /** The entry, even if it has been planned before, and what it leads to outside the library. */
  *ownUnits(entry: UnitId): Iterable<PlannedUnit> {
    const units = [entry];
    this.planned.add(entry);
    for (const unit of units) {
      yield this.ownUnit({ unit }, unit);
      const reach = reachOf(this.db, unit);
      const without = reach.specialised.filter((id) => this.planned.has(id));
      if (this.claim(reach.specialised).length > 0)
        yield this.ownUnit({ unit, without }, `${unit} specialised`);
      for (const id of reach.library) this.libraryRoots.set(id, unit);
      units.push(...this.claim(reach.units));
    }
  }

  /** What `ownUnits` have led to in the library, and the linked modules that it calls. */
  *libraryUnits(): Iterable<PlannedUnit> {
    const { db, index } = this;
    const groups = new Map<string, { ids: DefinitionId[]; components: Set<string> }>();
    // A linked module adds roots, which this loop still meets.
    for (const [root, caller] of this.libraryRoots) {
      if (!index.entry(root)) index.learn(definitionsReachedBy(db, caller).library);
      const ids = this.claim([root]);
      for (const id of ids) {
        const entry = index.entry(id);
        if (!entry) throw new Error(`the library's index lacks ${id}`);
        const group = groups.get(entry.group) ?? { ids: [], components: new Set() };
        groups.set(entry.group, group);
        group.ids.push(id);
        for (const component of entry.components) group.components.add(component);
        ids.push(...this.claim(entry.calls));
        for (const unit of this.claim(entry.units)) yield* this.ownUnits(unit);
      }
    }
    this.libraryRoots.clear();
    for (const [title, { ids, components }] of [...groups].sort(([a], [b]) => (a < b ? -1 : 1))) {
      ids.sort();
      const codeHash = index.codeHashOf(ids);
      yield {
        title,
        isLibrary: true,
        codeHash,
        components: [...components],
        code: () => index.codeOf(ids),
      };
    }
  }

  private ownUnit(name: UnitName, title: string): PlannedUnit {
    const code = (): string => codeOf(this.db, name);
    return { ...summaryOf(this.db, name), title, isLibrary: false, code };
  }

  /** Gives those that are new. */
  private claim(names: readonly string[]): string[] {
    return names.filter((name) => !this.planned.has(name) && this.planned.add(name));
  }
}
