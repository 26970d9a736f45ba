/** Gathers fragments into the text of one C file. */

import { type Database, neverEqual, query } from "@nexacore/query";
import type { Fragment, Need } from "../c/fragment.ts";
import { GENERATED_FILE } from "../c/source-lines.ts";
import { structFragment } from "../c/types.ts";
import { libraryEntry } from "../foreign/exports.ts";
import { type Definition, instanceDefinition } from "../specialise/definitions.ts";
import {
  instancesOfUnit,
  LIBRARY_ENTRY,
  PROGRAM_ENTRY,
  TEST_ENTRY,
  type UnitId,
} from "../specialise/units.ts";
import { copiesFor } from "./copies.ts";
import { definedFunction, prototypeFragment } from "./definitions.ts";
import { mainEntry, programEntry, testEntry } from "./entry.ts";

/** What some C leaves to the linker. */
export interface References {
  /** The functions that other units must define, in the order of their first use. */
  readonly externals: readonly Definition[];
  /** The runtime components that it calls, besides the core. Sorted. */
  readonly components: readonly string[];
}

export interface EmittedUnit extends References {
  readonly code: string;
}

/** What is written in a module or in its tests, or what starts a program or a library. */
export const emitUnit = query(
  "emitUnit",
  (db: Database, unit: UnitId): EmittedUnit => {
    if (unit === PROGRAM_ENTRY)
      return assemble(db, [instanceDefinition(mainEntry(db))], [programEntry(db)]);
    if (unit === TEST_ENTRY) return assemble(db, [], [testEntry(db)]);
    if (unit.startsWith(LIBRARY_ENTRY))
      return assemble(db, [], libraryEntry(db, unit.slice(LIBRARY_ENTRY.length)));
    return emitDefinitions(db, instancesOfUnit(db, unit).map(instanceDefinition));
  },
  { equals: neverEqual },
);

export function emitDefinitions(db: Database, definitions: readonly Definition[]): EmittedUnit {
  return assemble(db, definitions, []);
}

export const referencesOf = query(
  "referencesOf",
  (db: Database, definition: Definition): References =>
    gather(db, [definition], [], { declares: false }).references,
  { equals: neverEqual },
);

function assemble(
  db: Database,
  own: readonly Definition[],
  more: readonly Fragment[],
): EmittedUnit {
  const { fragments, references } = gather(db, own, more, { declares: true });
  const section = (part: "types" | "prototypes" | "data" | "code"): string =>
    fragments.map((fragment) => fragment[part]).join("");
  const declarations = section("types") + section("prototypes") + section("data");
  return {
    code: `#include "nexacore.h"\n${GENERATED_FILE}${declarations}${section("code")}`,
    ...references,
  };
}

/** Each fragment follows those it needs. The stack is explicit, as a chain of needs can be long. */
function gather(
  db: Database,
  own: readonly Definition[],
  more: readonly Fragment[],
  { declares }: { readonly declares: boolean },
): { fragments: Fragment[]; references: References } {
  const seen = new Set(own.map(({ key }) => key));
  const copies = new Set(own.flatMap((each) => copiesFor(db, each)));
  const externals: Definition[] = [];
  const declaration = (definition: Definition): Fragment[] =>
    declares ? [prototypeFragment(db, definition)] : [];
  const fragmentsFor = (need: Need): Fragment[] => {
    if (need.kind === "given") return [need.fragment];
    if (need.kind === "struct") return declares ? [structFragment(db, need.type)] : [];
    if (copies.has(need.key))
      return [...declaration(need).map(asStatic), definedFunction(db, need).fragment];
    externals.push(need);
    return declaration(need);
  };

  const roots = [
    ...own.flatMap((each) => [...declaration(each), definedFunction(db, each).fragment]),
    ...more,
  ];
  const fragments: Fragment[] = [];
  const open = roots.toReversed().map((fragment) => ({ fragment, next: 0 }));
  for (let top = open.at(-1); top; top = open.at(-1)) {
    const need = top.fragment.needs[top.next++];
    if (!need) {
      fragments.push(top.fragment);
      open.pop();
    } else if (!seen.has(need.key)) {
      seen.add(need.key);
      for (const fragment of fragmentsFor(need).reverse()) open.push({ fragment, next: 0 });
    }
  }
  const components = [...new Set(fragments.flatMap(({ component }) => component ?? []))].sort();
  return { fragments, references: { externals, components } };
}

/** In C, a definition that says nothing of its linkage has that of its prototype. */
function asStatic(declaration: Fragment): Fragment {
  return { ...declaration, prototypes: `static ${declaration.prototypes}` };
}
