import type { ItemId } from "../ids.ts";
import { MAX_DEFINITION_DEPTH } from "../limits.ts";
import type { Anchor, Reporter } from "../source/reporter.ts";

/**
 * The items that an item's definition needs, such as the constants that a constant mentions. They
 * are found from syntax alone, so asking for them never enters a cycle of queries.
 */
export type References = (item: ItemId) => readonly ItemId[];

/** Whether queries may follow the references from `start`: no cycle, and no chain too long. */
export function hasBoundedReferences(start: ItemId, references: References): boolean {
  return depthOf(start, references) <= MAX_DEFINITION_DEPTH;
}

/** Reports a cycle or an overlong chain of definitions. Only one of the items in it does so. */
export function reportDefinitionCycle(
  reporter: Reporter,
  at: Anchor,
  references: References,
): void {
  const { item } = reporter;
  const depth = depthOf(item, references);
  if (depth <= MAX_DEFINITION_DEPTH) return;
  if (depth === MAX_DEFINITION_DEPTH + 1) {
    const message = `\`${item.name}\` is defined through more than ${MAX_DEFINITION_DEPTH} other definitions`;
    reporter.report("E0209", message, at);
    return;
  }
  const cycle = cycleThrough(item, references);
  if (!cycle || cycle.some((other) => other.key < item.key)) return;
  const chain = [...cycle, item].map((each) => each.name).join(" -> ");
  reporter.report("E0209", `\`${item.name}\` is defined in terms of itself`, at, {
    notes: [chain],
  });
}

/** The longest path from `start`, counted no further than two past the limit. */
function depthOf(start: ItemId, references: References): number {
  let frontier = references(start);
  let depth = 0;
  while (frontier.length > 0 && depth < MAX_DEFINITION_DEPTH + 2) {
    depth++;
    const next = frontier.flatMap((item) => references(item));
    frontier = [...new Map(next.map((item) => [item.key, item])).values()];
  }
  return depth;
}

function cycleThrough(start: ItemId, references: References): ItemId[] | null {
  const cameFrom = new Map<string, ItemId>();
  const queue = [start];
  for (const item of queue) {
    for (const next of references(item)) {
      if (next.key === start.key) {
        const cycle = [item];
        for (let step = cameFrom.get(item.key); step; step = cameFrom.get(step.key))
          cycle.push(step);
        return cycle.reverse();
      }
      if (cameFrom.has(next.key)) continue;
      cameFrom.set(next.key, item);
      queue.push(next);
    }
  }
  return null;
}
