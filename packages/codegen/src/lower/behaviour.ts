/**
 * What a small function can do to its caller, found by looking a few calls deep. An optimised build
 * leaves out the checks around a call that this proves needless.
 */
import { type Database, query } from "@nexacore/query";
import { isLinked } from "@nexacore/semantics";
import { type Instance, instanceConvention } from "../specialise/instances.ts";
import { lowerInstance } from "./functions.ts";

export type Behaviour =
  /** It always returns. */
  | "harmless"
  /** It may panic, but it is no part of a recursion. */
  | "shallow"
  | "unknown";

/** A recursion is deeper than any limit, so it comes out as unknown without being looked for. */
const DEEPEST_CALL = 3;

/** In MIR instructions. It bounds the stack that unchecked calls can use. */
const LARGEST_FUNCTION = 96;

export function behaviourOf(db: Database, instance: Instance): Behaviour {
  return behaviourAt(db, instance, DEEPEST_CALL);
}

function behaviourAt(db: Database, instance: Instance, depth: number): Behaviour {
  // The library's code is shared by projects, each with its own text for a linked module.
  if (isLinked(instance.item.module)) return "unknown";
  const { isAsync, result } = instanceConvention(db, instance);
  if (depth === 0 || isAsync || result.type.kind === "never") return "unknown";
  return behaviour(db, { key: `${instance.key} ${depth}`, instance, depth });
}

const behaviour = query(
  "behaviour",
  (db: Database, { instance, depth }: { key: string; instance: Instance; depth: number }) => {
    const { own, callees } = outline(db, instance);
    let worst = own;
    for (const callee of callees) {
      if (worst === "unknown") break;
      const found = behaviourAt(db, callee, depth - 1);
      if (found !== "harmless") worst = found;
    }
    return worst;
  },
);

interface Outline {
  /** Were all its callees harmless. */
  readonly own: Behaviour;
  readonly callees: readonly Instance[];
}

const UNKNOWN: Outline = { own: "unknown", callees: [] };

const outline = query("outline", (db: Database, instance: Instance): Outline => {
  const [fn] = lowerInstance(db, instance, null);
  const instructions = fn?.blocks.flatMap((block) => block.instructions);
  if (!instructions || instructions.length > LARGEST_FUNCTION) return UNKNOWN;
  let own: Behaviour = "harmless";
  const callees: Instance[] = [];
  for (const { operation, unwind } of instructions) {
    // Its own check of the stack goes when its callees turn out to be shallow.
    if (!unwind || operation === "check_stack") continue;
    if (typeof operation === "string" || operation.kind !== "call") own = "shallow";
    else if (operation.target.kind !== "instance") return UNKNOWN;
    // A function that never returns checks the stack before any call, whatever it calls.
    else if (operation.target.convention.result.type.kind === "never") own = "shallow";
    else callees.push(operation.target.instance);
  }
  return { own, callees };
});
