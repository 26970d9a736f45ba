import type { Database } from "@nexacore/query";
import { type ModuleId, PROGRAM } from "@nexacore/semantics";
import { lowerInstance } from "./lower/functions.ts";
import { dumpFunction } from "./mir/dump.ts";
import type { MirFunction } from "./mir/mir.ts";
import { codegenOptions } from "./options.ts";
import { assignFrameSlots } from "./passes/frames.ts";
import { countReferences } from "./passes/ownership.ts";
import { shareReturns } from "./passes/returns.ts";
import type { Instance } from "./specialise/instances.ts";
import { instancesOfUnit, testUnitOf } from "./specialise/units.ts";

/** The finished MIR of an instance, followed by that of the closures inside it. */
export function compileToMir(db: Database, instance: Instance): readonly MirFunction[] {
  const functions = lowerInstance(db, instance);
  const { keepsVariables } = codegenOptions(db, PROGRAM);
  for (const fn of functions) {
    countReferences(db, fn);
    if (!keepsVariables) shareReturns(fn);
    if (fn.convention.isAsync) assignFrameSlots(fn);
  }
  return functions;
}

/** A generic function has MIR only where it is specialised, so it does not appear here. */
export function dumpMir(db: Database, module: ModuleId): string {
  return [...instancesOfUnit(db, module), ...instancesOfUnit(db, testUnitOf(module))]
    .filter((instance) => instance.kind !== "entry")
    .flatMap((instance) => compileToMir(db, instance))
    .map(dumpFunction)
    .join("\n");
}
