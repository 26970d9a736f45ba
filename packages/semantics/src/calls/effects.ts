/** What code does besides computing a value. `where` clauses and constants may do none of it. */
import type { Database } from "@nexacore/query";
import { isStandard } from "../ids.ts";
import { type Capability, declaredEffect, type Effect } from "../items/effect-attributes.ts";
import { signature } from "../items/lower-signature.ts";
import type { Code } from "./code.ts";
import type { CallPath } from "./graph.ts";

interface DirectEffect {
  readonly effect: Effect | "unknown";
  readonly capability: Capability | null;
}

const PURE: DirectEffect = { effect: "pure", capability: null };
const UNKNOWN_C: DirectEffect = { effect: "unknown", capability: "ffi" };

const DESCRIPTIONS: Readonly<Record<DirectEffect["effect"], string | null>> = {
  pure: null,
  io: "does I/O",
  clock: "reads the clock",
  random: "draws random numbers",
  tasks: "works with tasks",
  shared: "changes a Shared cell",
  unknown: "calls C, which could do anything",
};

/** What the code does by itself, leaving aside the functions that it calls. */
export function directEffect(db: Database, { kind, item }: Code): DirectEffect {
  const found = signature(db, item);
  if (kind !== "own" || found.kind !== "function") return PURE;
  const declared = isStandard(item.module) ? declaredEffect(found.attributes) : null;
  // A build reports no errors in the library, so an undeclared `@runtime` must not pass for pure.
  const isC = found.implementation === "extern" || found.implementation === "runtime";
  return declared ?? (isC ? UNKNOWN_C : PURE);
}

/** Completes a sentence about the code's direct effect: "this constant …". Null if it has none. */
export function describeEffect(db: Database, code: Code): string | null {
  return DESCRIPTIONS[directEffect(db, code).effect];
}

/** The note that names the calls on the way to an effect, if there are any. */
export function noteOfCalls({ items }: CallPath): string[] {
  const names = items.slice(1).map((item) => `\`${item.path}\``);
  return names.length > 0 ? [`It calls ${names.join(", which calls ")}.`] : [];
}
