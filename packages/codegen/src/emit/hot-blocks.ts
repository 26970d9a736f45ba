import { targetsOf } from "../mir/graph.ts";
import type { Block, MirFunction } from "../mir/mir.ts";
import { blocksInLoops, sizeOf } from "../mir/summary.ts";

/** In MIR instructions. Such a function may well be inlined into a loop, or be a recursion's step. */
const LARGEST_SMALL_FUNCTION = 32;

/** The blocks that are worth inline releases and pushes. Those for unwinding never are. */
export function hotBlocks(fn: MirFunction): ReadonlySet<Block> {
  if (fn.convention.isAsync || sizeOf(fn) > LARGEST_SMALL_FUNCTION)
    return new Set(blocksInLoops(fn));
  const reached = new Set(fn.blocks.slice(0, 1));
  for (const block of reached) for (const target of targetsOf(block)) reached.add(target);
  return reached;
}
