/**
 * What a build must know about the program's own units. It is saved, so that a later process emits
 * only what an edit has changed. Profiles share the saved graph, so each key starts with the options.
 */
import {
  type CodegenOptions,
  codegenOptions,
  type Definition,
  type EmittedUnit,
  emitDefinitions,
  emitUnit,
  homeOf,
  referencesOf,
  type UnitId,
} from "@nexacore/codegen";
import { comparedByHash, type Database, neverEqual, query, storedValue } from "@nexacore/query";
import { hashText, PROGRAM } from "@nexacore/semantics";
import { hashOf } from "@nexacore/system";

/** A short stand-in for a definition's C name. */
export type DefinitionId = string;

export interface UnitSummary {
  readonly codeHash: string;
  readonly components: readonly string[];
}

/** All that a unit leads to, by way of specialised definitions alone. */
export interface Reach<Each = DefinitionId> {
  readonly units: readonly UnitId[];
  readonly specialised: readonly Each[];
  readonly library: readonly Each[];
}

/**
 * A declared unit or, with `without`, the unit of the specialised definitions that it reaches, less
 * those that have another home.
 */
export interface UnitName {
  readonly unit: UnitId;
  readonly without?: readonly DefinitionId[];
}

/** A change of options makes other keys, so to the saved graph they never seem to change. */
export function provideCodegenOptions(db: Database, options: CodegenOptions): void {
  db.provide(codegenOptions, { load: () => options, fingerprint: () => "", isDurable: () => true });
}

export function idOf({ key }: Definition): DefinitionId {
  return hashText(key);
}

export function summaryOf(db: Database, name: UnitName): UnitSummary {
  return unitSummary(db, keyFor(db, name));
}

export function reachOf(db: Database, unit: UnitId): Reach {
  return unitReach(db, keyFor(db, { unit }));
}

/** `reachOf` in full, which may have to lower all that it lists. */
export function definitionsReachedBy(db: Database, unit: UnitId): Reach<Definition> {
  return reachedDefinitions(db, keyFor(db, { unit }));
}

export function codeOf(db: Database, name: UnitName): string {
  return emitNamed(db, keyFor(db, name)).code;
}

function keyFor(db: Database, { unit, without }: UnitName): string {
  const options = hashText(JSON.stringify(codegenOptions(db, PROGRAM)));
  return [options, unit, ...(without ? [without.join(" ")] : [])].join("\0");
}

function nameIn(key: string): UnitName {
  const [, unit = "", without] = key.split("\0");
  return { unit, without: without?.split(" ") };
}

const emitNamed = query(
  "emitNamed",
  (db: Database, key: string): EmittedUnit => {
    const { unit, without } = nameIn(key);
    if (!without) return emitUnit(db, unit);
    const elsewhere = new Set(without);
    const { specialised } = definitionsReachedBy(db, unit);
    return emitDefinitions(
      db,
      specialised.filter((each) => !elsewhere.has(idOf(each))),
    );
  },
  { equals: neverEqual },
);

const unitSummary = query(
  "unitSummary",
  (db: Database, key: string): UnitSummary => {
    const { code, components } = emitNamed(db, key);
    return { codeHash: hashOf(code), components };
  },
  { persist: storedValue() },
);

/** Stops an edit that calls nothing new, so that the unit's specialised code is not lowered again. */
const unitExternals = query(
  "unitExternals",
  (db: Database, key: string): { definitions: readonly Definition[]; hash: string } => {
    // The code's hash covers the names in it, and this spares saving the same edges twice.
    unitSummary(db, key);
    const { externals } = db.peek(emitUnit, nameIn(key).unit);
    const definitions = externals.toSorted((left, right) => (left.key < right.key ? -1 : 1));
    return { definitions, hash: hashOf(definitions.map((each) => each.key).join()) };
  },
  comparedByHash(),
);

const reachedDefinitions = query(
  "reachedDefinitions",
  (db: Database, key: string): Reach<Definition> => {
    const found = new Map(unitExternals(db, key).definitions.map((each) => [each.key, each]));
    const units = new Set<UnitId>();
    const specialised: Definition[] = [];
    const library: Definition[] = [];
    for (const definition of found.values()) {
      const home = homeOf(db, definition);
      if (home.kind === "declared") units.add(home.unit);
      else if (home.kind === "library") library.push(definition);
      else {
        specialised.push(definition);
        for (const each of referencesOf(db, definition).externals) found.set(each.key, each);
      }
    }
    return { units: [...units], specialised, library };
  },
  { equals: neverEqual },
);

const unitReach = query(
  "unitReach",
  (db: Database, key: string): Reach => {
    const { units, specialised, library } = reachedDefinitions(db, key);
    return { units, specialised: specialised.map(idOf), library: library.map(idOf) };
  },
  { persist: storedValue() },
);
