/** Gathers fragments into the text of one C file. */

import { type Database, neverEqual, query } from "@nexacore/query";
import { PROGRAM } from "@nexacore/semantics";
import type { Fragment, Need } from "../c/fragment.ts";
import { GENERATED_FILE } from "../c/source-lines.ts";
import { structFragment } from "../c/types.ts";
import { libraryEntry } from "../foreign/exports.ts";
import { codegenOptions } from "../options.ts";
import { type Definition, homeOf, instanceDefinition } from "../specialise/definitions.ts";
import {
  instancesOfUnit,
  LIBRARY_ENTRY,
  PROGRAM_ENTRY,
  TEST_ENTRY,
  type UnitId,
} from "../specialise/units.ts";
import { copiesFor } from "./copies.ts";
import { definedFunction, defineFunction, prototypeFragment } from "./definitions.ts";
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
    if (unit === TEST_ENTRY) return assemble(db, [], [testEntry(db)]);
    if (unit.startsWith(LIBRARY_ENTRY))
      return assemble(db, [], libraryEntry(db, unit.slice(LIBRARY_ENTRY.length)));
    const isEntry = unit === PROGRAM_ENTRY;
    const own = (isEntry ? [mainEntry(db)] : instancesOfUnit(db, unit)).map(instanceDefinition);
    const define = codegenOptions(db, PROGRAM).optimises ? definedFunction : defineFunction;
    const fragments = own.map((each) => define(db, each).fragment);
    return assemble(db, own, isEntry ? [...fragments, programEntry(db)] : fragments);
  },
  { equals: neverEqual },
);

export function emitDefinitions(db: Database, definitions: readonly Definition[]): EmittedUnit {
  return assemble(
    db,
    definitions,
    definitions.map((each) => definedFunction(db, each).fragment),
  );
}

/** Those of `emitDefinitions` for this one alone, without the work of writing the text. */
export function referencesOf(db: Database, definition: Definition): References {
  const { fragment } = definedFunction(db, definition);
  return gather(db, [definition], [fragment], { declares: false }).references;
}

function assemble(
  db: Database,
  own: readonly Definition[],
  roots: readonly Fragment[],
): EmittedUnit {
  const { optimises } = codegenOptions(db, PROGRAM);
  // Without a prototype, a function that is marked `inline` would not be visible to the linker.
  const prototypes = optimises ? own.map((each) => prototypeFragment(db, each)) : [];
  const { fragments, references } = gather(db, own, [...prototypes, ...roots], { declares: true });
  const section = (part: "types" | "prototypes" | "data" | "code"): string =>
    fragments.map((fragment) => fragment[part]).join("");
  const declarations = section("types") + section("prototypes") + section("data");
  return {
    code: `${optimises && onlyWaits(db, own) ? "#define NX_ONLY_WAITS\n" : ""}#include "nexacore.h"\n${GENERATED_FILE}${declarations}${section("code")}`,
    ...references,
  };
}

/** True of a unit of handlers or queries, whose time goes to its callees and to I/O. */
function onlyWaits(db: Database, own: readonly Definition[]): boolean {
  // The library is compiled once, so it may as well be compiled in full.
  if (own.some((each) => homeOf(db, each).kind === "library")) return false;
  const summaries = own.flatMap((each) => definedFunction(db, each).mir ?? []);
  return summaries.some(({ isAsync }) => isAsync) && !summaries.some(({ computes }) => computes);
}

/** Each fragment follows those it needs. The stack is explicit, as a chain of needs can be long. */
function gather(
  db: Database,
  own: readonly Definition[],
  roots: readonly Fragment[],
  { declares }: { readonly declares: boolean },
): { fragments: Fragment[]; references: References } {
  const defined = new Set(own.map(({ key }) => key));
  const copies = new Set(own.flatMap((each) => copiesFor(db, each)));
  const externals: Definition[] = [];
  const fragments: Fragment[] = [];
  const seen = new Set<string>();
  const open: { fragment: Fragment; next: number }[] = [];
  const visit = (fragment: Fragment): void => {
    open.push({ fragment, next: 0 });
  };
  const meet = (need: Need): void => {
    if (need.kind === "given") visit(need.fragment);
    else if (need.kind === "struct") {
      if (declares) visit(structFragment(db, need.type));
    } else if (copies.has(need.key) && !defined.has(need.key)) {
      visit(definedFunction(db, need).fragment);
      if (declares) visit(asStatic(prototypeFragment(db, need)));
    } else {
      if (!defined.has(need.key)) externals.push(need);
      if (declares) visit(prototypeFragment(db, need));
    }
  };

  for (const root of roots.toReversed()) visit(root);
  for (let top = open.at(-1); top; top = open.at(-1)) {
    const need = top.fragment.needs[top.next++];
    if (!need) {
      fragments.push(top.fragment);
      open.pop();
    } else if (!seen.has(need.key)) {
      seen.add(need.key);
      meet(need);
    }
  }
  const components = [...new Set(fragments.flatMap(({ component }) => component ?? []))].sort();
  return { fragments, references: { externals, components } };
}

/** In C, a definition that says nothing of its linkage has that of its prototype. */
function asStatic(declaration: Fragment): Fragment {
  return { ...declaration, prototypes: `static ${declaration.prototypes}` };
}
