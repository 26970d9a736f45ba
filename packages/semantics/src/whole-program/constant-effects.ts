/**
 * A constant is computed when the program first uses it. Nobody can tell when that is, as long as
 * what it calls only computes, and does not need the constant itself.
 */
import { type Database, query, storedValue } from "@nexacore/query";
import { createDiagnostic, type Diagnostic } from "@nexacore/syntax";
import { type Code, codeOfItem } from "../calls/code.ts";
import { describeEffect, noteOfCalls } from "../calls/effects.ts";
import { callPathTo, pathTo, reachable, type Step } from "../calls/graph.ts";
import { constantValue } from "../constants/fold.ts";
import type * as hir from "../hir/hir.ts";
import { contains, forEachChild } from "../hir/walk.ts";
import type { ItemId, ModuleId } from "../ids.ts";
import { moduleConstants, structOf } from "../items/lookup.ts";
import { signature } from "../items/lower-signature.ts";
import { standardItem } from "../known.ts";
import { type Location, nameLocation } from "../source/locations.ts";
import { isNamed } from "../types/type.ts";

/** The one `@shared` struct that never changes. */
const COMPILED_REGEX = standardItem("core/internal/pcre", "Program");

/** At most one error for each constant. For a program that has no other errors. */
export const findConstantEffects = query(
  "findConstantEffects",
  (db: Database, module: ModuleId): Diagnostic<Location>[] =>
    moduleConstants(db, module).flatMap((item) => {
      const steps = stepsOf(db, item);
      const cycle = steps.find(({ caller, code }) => caller && code.item.key === item.key);
      return (cycle ? reportCycle(db, item, cycle) : reportEffect(db, steps)) ?? [];
    }),
  { persist: storedValue() },
);

/**
 * All the code that computing a constant may run. Closures count only if some function value is
 * called, so a constant that is just a table of handlers has no effect.
 */
function stepsOf(db: Database, item: ItemId): Step[] {
  if (constantValue(db, item) !== undefined) return [];
  const roots = codeOfItem(db, item);
  const direct = [...reachable(db, roots, { traverse: walkEvaluated })];
  return direct.some(({ code }) => callsValue(code)) ? [...reachable(db, roots)] : direct;
}

/** Like `walk`, but leaves out closures' bodies and `dyn` values' methods, which run only later. */
function walkEvaluated(node: hir.Statement | null, visit: (node: hir.Expression) => void): void {
  if (!node || node.kind === "closure") return;
  if (node.kind !== "let" && node.kind !== "defer" && node.kind !== "toDyn") visit(node);
  forEachChild(node, (child) => walkEvaluated(child, visit));
}

function callsValue({ kind, body }: Code): boolean {
  let found = kind === "virtual";
  walkEvaluated(body?.value ?? null, (node) => {
    found ||= node.kind === "callValue";
  });
  return found;
}

/** Of the constants in one cycle, the first in order reports it. */
function reportCycle(db: Database, item: ItemId, last: Step): Diagnostic<Location> | null {
  if (constantsOnPath(db, last).some((other) => other.key < item.key)) return null;
  const chain = pathTo(last).map(({ code }) => code.item.name);
  const message = `\`${item.name}\` is defined in terms of itself`;
  return createDiagnostic("E0209", message, nameLocation(db, item), {
    notes: [chain.join(" -> ")],
  });
}

function reportEffect(db: Database, steps: readonly Step[]): Diagnostic<Location> | null {
  const hasEffect = ({ code }: Step): boolean => effectInConstant(db, code) !== null;
  const step = steps.find(hasEffect);
  const reportsEffectItself = (other: ItemId): boolean => stepsOf(db, other).some(hasEffect);
  if (!step || constantsOnPath(db, step).some(reportsEffectItself)) return null;
  const path = callPathTo(step);
  return createDiagnostic("E0410", `this constant ${effectInConstant(db, step.code)}`, path.at, {
    notes: [
      ...noteOfCalls(path),
      "A constant may only compute. Make this value in `main` and pass it on, or write a function.",
    ],
  });
}

/** A value that every copy shares would be a global variable. */
function effectInConstant(db: Database, code: Code): string | null {
  const makesShared = ({ kind, type }: hir.Expression): boolean =>
    kind === "construct" &&
    structOf(db, type)?.semantics === "shared" &&
    !isNamed(type, COMPILED_REGEX);
  if (contains(code.body?.value ?? null, makesShared)) return "makes a value that can change";
  return describeEffect(db, code);
}

/** The constants that the path passes through, other than the one that it starts from. */
function constantsOnPath(db: Database, last: Step): ItemId[] {
  const items = pathTo(last).map(({ code }) => code.item);
  return items.slice(1).filter((item) => signature(db, item).kind === "constant");
}
