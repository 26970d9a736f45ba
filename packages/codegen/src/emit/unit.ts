import { type Database, query } from "@nexacore/query";
import { helperFragment } from "../c/counting.ts";
import type { Fragment, Need } from "../c/fragment.ts";
import { GENERATED_FILE } from "../c/source-lines.ts";
import { structFragment } from "../c/types.ts";
import { libraryEntry } from "../foreign/exports.ts";
import {
  instancesOfUnit,
  LIBRARY_ENTRY,
  PROGRAM_ENTRY,
  TEST_ENTRY,
  type UnitId,
} from "../specialise/units.ts";
import { programEntry, testEntry } from "./entry.ts";
import { calleeFragment, definitionFragment } from "./instances.ts";

export interface EmittedUnit {
  readonly code: string;
  /** The other units that define something it calls. Sorted. */
  readonly references: readonly UnitId[];
  /** The runtime components that it calls, besides the core. Sorted. */
  readonly components: readonly string[];
}

export const emitUnit = query("emitUnit", (db: Database, unit: UnitId): EmittedUnit => {
  const fragments = withEverythingNeeded(db, rootsOf(db, unit));
  const section = (part: "types" | "prototypes" | "data" | "code"): string =>
    fragments.map((fragment) => fragment[part]).join("");
  const declarations = section("types") + section("prototypes") + section("data");
  return {
    code: `#include "nexacore.h"\n${GENERATED_FILE}${declarations}${section("code")}`,
    references: distinct(
      fragments.map((fragment) => (fragment.unit === unit ? null : fragment.unit)),
    ),
    components: distinct(fragments.map((fragment) => fragment.component)),
  };
});

function rootsOf(db: Database, unit: UnitId): Fragment[] {
  if (unit === PROGRAM_ENTRY) return programEntry(db);
  if (unit === TEST_ENTRY) return testEntry(db);
  if (unit.startsWith(LIBRARY_ENTRY)) return libraryEntry(db, unit.slice(LIBRARY_ENTRY.length));
  return instancesOfUnit(db, unit).map((instance) => definitionFragment(db, instance));
}

/** Each fragment follows those it needs. The stack is explicit, as a chain of calls can be long. */
function withEverythingNeeded(db: Database, roots: readonly Fragment[]): Fragment[] {
  const ordered: Fragment[] = [];
  const seen = new Set<string>();
  const open = roots.toReversed().map((fragment) => ({ fragment, next: 0 }));
  for (let top = open.at(-1); top; top = open.at(-1)) {
    const need = top.fragment.needs[top.next++];
    if (!need) {
      ordered.push(top.fragment);
      open.pop();
    } else if (!seen.has(need.key)) {
      seen.add(need.key);
      open.push({ fragment: fragmentFor(db, need), next: 0 });
    }
  }
  return ordered;
}

function fragmentFor(db: Database, need: Need): Fragment {
  switch (need.kind) {
    case "given":
      return need.fragment;
    case "instance":
      return calleeFragment(db, need.instance);
    case "struct":
      return structFragment(db, need.type);
    default:
      return helperFragment(db, { key: need.key, kind: need.kind, type: need.type });
  }
}

function distinct(names: readonly (string | null)[]): string[] {
  return [...new Set(names)].filter((name) => name !== null).sort();
}
