import { type Database, query } from "@nexacore/query";
import { type ModuleId, PROGRAM } from "@nexacore/semantics";
import { behaviourOf } from "./lower/behaviour.ts";
import { isTransparent, lowerInstance } from "./lower/functions.ts";
import { dumpFunction } from "./mir/dump.ts";
import type { MirFunction } from "./mir/mir.ts";
import { codegenOptions } from "./options.ts";
import { forwardWithoutFrame } from "./passes/forwarding.ts";
import { assignFrameSlots } from "./passes/frames.ts";
import { inlineCalls, isWorthInlining } from "./passes/inlining.ts";
import { shortenJumps } from "./passes/jumps.ts";
import { countReferences } from "./passes/ownership.ts";
import { shareReturns } from "./passes/returns.ts";
import { removeRepeatedUnsharing } from "./passes/uniqueness.ts";
import type { Instance } from "./specialise/instances.ts";
import { instancesOfUnit, testUnitOf } from "./specialise/units.ts";

/** The finished MIR of an instance, followed by that of the closures inside it. */
export function compileToMir(db: Database, instance: Instance): readonly MirFunction[] {
  const { keepsVariables, optimises } = codegenOptions(db, PROGRAM);
  const functions = lowerAndCount(db, instance);
  for (const fn of functions) {
    if (optimises) removeRepeatedUnsharing(fn);
    if (!keepsVariables) shareReturns(fn);
    if (optimises) shortenJumps(fn);
    const isWrapper = instance.kind === "thunk" || fn.symbol !== instance.key;
    if (fn.convention.isAsync && !(optimises && isWrapper && forwardWithoutFrame(fn)))
      assignFrameSlots(fn);
  }
  return functions;
}

function lowerAndCount(db: Database, instance: Instance): readonly MirFunction[] {
  const { optimises } = codegenOptions(db, PROGRAM);
  const functions = lowerInstance(db, instance, optimises ? behaviourOf : null);
  for (const fn of functions) {
    countReferences(db, fn);
    if (optimises) inlineCalls(fn, (callee) => bodyToInline(db, callee));
  }
  return functions;
}

const bodyToInline = query(
  "bodyToInline",
  (db: Database, instance: Instance): MirFunction | null => {
    // A constant's body runs only once, and an unknown one may lead back here.
    if (instance.kind === "constant" || !isTransparent(db, instance)) return null;
    if (behaviourOf(db, instance) === "unknown") return null;
    const [fn, ...closures] = lowerAndCount(db, instance);
    if (!fn || closures.length > 0) return null;
    return isWorthInlining(fn) ? fn : null;
  },
  { equals: Object.is },
);

/** A generic function has MIR only where it is specialised, so it does not appear here. */
export function dumpMir(db: Database, module: ModuleId): string {
  return [...instancesOfUnit(db, module), ...instancesOfUnit(db, testUnitOf(module))]
    .filter((instance) => instance.kind !== "entry")
    .flatMap((instance) => compileToMir(db, instance))
    .map(dumpFunction)
    .join("\n");
}
