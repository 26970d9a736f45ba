/** Follows calls through specialised code, for the checks that need to know what a function does. */
import type { Database } from "@nexacore/query";
import type { walk } from "../hir/walk.ts";
import { type ItemId, isStandard, type ModuleId } from "../ids.ts";
import { moduleItems } from "../items/lookup.ts";
import { type Location, locate } from "../source/locations.ts";
import { tokenAt } from "../source/reporter.ts";
import { type Call, type Code, callsIn, codeOf, codeOfItem } from "./code.ts";

/** Code, and the way by which it was reached. */
export interface Step {
  readonly code: Code;
  /** Null for a root. */
  readonly caller: Step | null;
  /** The token of the call, in the caller's code. */
  readonly at: number;
  /** What `Search.contextOf` gave for this step. */
  readonly context: readonly string[];
}

export interface Search {
  follows?(call: Call): boolean;
  /** Code is visited once for each context that it is reached in. A root's context is empty. */
  contextOf?(code: Code, caller: Step): readonly string[];
  /** Which nodes of a body count; by default, all. */
  readonly traverse?: typeof walk;
}

/** Breadth first, so that each callee is reached by a shortest path. */
export function* reachable(
  db: Database,
  roots: readonly Code[],
  search: Search = {},
): Iterable<Step> {
  const seen = new Set<string>();
  const queue = roots.map((code): Step => ({ code, caller: null, at: 0, context: [] }));
  for (const step of queue) {
    yield step;
    for (const call of callsIn(db, step.code, search)) {
      if (search.follows?.(call) === false) continue;
      const code = codeOf(db, call);
      const context = search.contextOf?.(code, step) ?? [];
      const key = `${call.key} ${context.join()}`;
      if (!seen.has(key)) queue.push({ code, caller: step, at: call.at, context });
      seen.add(key);
    }
  }
}

export function codeOfModule(db: Database, module: ModuleId): Code[] {
  return moduleItems(db, module).flatMap((item) => codeOfItem(db, item));
}

/** The steps from a root to `last`, in order. */
export function pathTo(last: Step): Step[] {
  const path: Step[] = [];
  for (let step: Step | null = last; step; step = step.caller) path.push(step);
  return path.reverse();
}

/** How to tell a user the way from a root to a step. */
export interface CallPath {
  /** The first call. */
  readonly at: Location;
  /** Ends at the library function that the user's code calls: the library's insides are no help. */
  readonly items: readonly ItemId[];
}

/** `inRoot` is the token to point to if the step is the root itself. */
export function callPathTo(last: Step, inRoot = 0): CallPath {
  const path = pathTo(last);
  const items = path.map((step) => step.code.item);
  return {
    at: locate(items[0] ?? last.code.item, tokenAt(path[1]?.at ?? inRoot)),
    items: items.slice(0, items.findLastIndex((item) => !isStandard(item.module)) + 2),
  };
}
