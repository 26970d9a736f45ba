import type { Database } from "@nexacore/query";
import {
  constantValue,
  functionSignature,
  type ItemId,
  type ModuleId,
  moduleConstants,
  moduleFunctions,
  moduleTests,
} from "@nexacore/semantics";
import { type Instance, instanceOf } from "./instances.ts";

/** A module, the tests of a module, or an entry. */
export type UnitId = string;

export const PROGRAM_ENTRY: UnitId = "#main";
export const TEST_ENTRY: UnitId = "#tests";
/** Followed by the library's name. */
export const LIBRARY_ENTRY = "#library ";

export function testUnitOf(module: ModuleId): UnitId {
  return module + TEST_ENTRY;
}

/** What the unit of a module, or of its tests, declares. */
export function instancesOfUnit(db: Database, unit: UnitId): Instance[] {
  if (unit.endsWith(TEST_ENTRY)) {
    return moduleTests(db, unit.slice(0, -TEST_ENTRY.length)).flatMap((test) => [
      plainInstance("function", test),
      plainInstance("entry", test),
    ]);
  }
  const constants = moduleConstants(db, unit)
    .filter((item) => constantValue(db, item) === undefined)
    .map((item) => plainInstance("constant", item));
  const functions = moduleFunctions(db, unit)
    .filter((item) => functionSignature(db, item).generics.parameters.length === 0)
    .map((item) => plainInstance("function", item));
  return [...constants, ...functions];
}

export function plainInstance(kind: Instance["kind"], item: ItemId): Instance {
  return instanceOf(kind, { item, typeArguments: [] });
}
