/**
 * An optimised build compiles each unit by itself, so a unit has static copies of the callees that
 * are worth inlining. Each copy is compiled again, so only loops and the library, which is
 * compiled once, get more than the very smallest.
 */
import { type Database, neverEqual, query } from "@nexacore/query";
import { isLinked, PROGRAM } from "@nexacore/semantics";
import { codegenOptions } from "../options.ts";
import { type Definition, homeOf } from "../specialise/definitions.ts";
import { instanceConvention } from "../specialise/instances.ts";
import { layoutOf } from "../specialise/layout.ts";
import { definedFunction } from "./definitions.ts";

/** In MIR instructions, for one call, with the copies that the copy brings along. */
const BUDGET = { anywhere: 8, inLibrary: 32, inLoop: 64 };

/** In words. Passing a value to a helper that is out of sight keeps it out of registers. */
const LARGEST_SMALL_VALUE = 4;

/** The keys of the definitions that a unit has copies of, because it holds this one. */
export function copiesFor(db: Database, definition: Definition): readonly string[] {
  return codegenOptions(db, PROGRAM).optimises ? chosenCopies(db, definition) : [];
}

const chosenCopies = query(
  "chosenCopies",
  (db: Database, caller: Definition): string[] => {
    // The loop of a derived method goes over a few fields, and calls something else for each.
    const isDerived = caller.kind === "instance" && caller.instance.kind === "derived";
    const { mir } = definedFunction(db, caller);
    const inLoops = isDerived ? null : mir?.calledInLoops;
    const usual = homeOf(db, caller).kind === "library" ? BUDGET.inLibrary : BUDGET.anywhere;
    const onlyWaits = mir?.isAsync && !mir.computes;
    return calleesOf(db, caller)
      .filter((callee) => callee.kind === "instance" || !onlyWaits)
      .flatMap((callee) =>
        copiesWithin(db, callee, inLoops?.has(callee.key) ? BUDGET.inLoop : usual),
      );
  },
  { equals: neverEqual },
);

/** Nearest first, as far as the budget goes. */
function copiesWithin(db: Database, callee: Definition, budget: number): string[] {
  const copies: string[] = [];
  const met = new Map([[callee.key, callee]]);
  let left = budget;
  for (const definition of met.values()) {
    const size = inlinedSize(db, definition);
    if (size > left) continue;
    left -= size;
    copies.push(definition.key);
    for (const next of calleesOf(db, definition)) met.set(next.key, next);
  }
  return copies;
}

/** Infinite for what cannot be inlined, or would gain nothing. */
function inlinedSize(db: Database, definition: Definition): number {
  if (definition.kind !== "instance") {
    const isCalled = definition.kind === "retain" || definition.kind === "release";
    return isCalled && layoutOf(db, definition.type).words <= LARGEST_SMALL_VALUE ? 1 : Infinity;
  }
  const { kind, item } = definition.instance;
  // A constant's copy would have a value of its own, and the library's units are every project's.
  if (kind === "constant" || isLinked(item.module)) return Infinity;
  const { isAsync, result } = instanceConvention(db, definition.instance);
  if (isAsync || result.type.kind === "never") return Infinity;
  return definedFunction(db, definition).mir?.size ?? Infinity;
}

function calleesOf(db: Database, definition: Definition): Definition[] {
  const { needs } = definedFunction(db, definition).fragment;
  return needs.filter((need) => need.kind !== "given" && need.kind !== "struct");
}
