import { orderBlocks, redirect } from "../mir/graph.ts";
import { type Block, type MirFunction, numberBlocks } from "../mir/mir.ts";

/** Leads each edge past the blocks that only jump on, and drops those that nothing then reaches. */
export function shortenJumps(fn: MirFunction): void {
  const destinations = new Map<Block, Block>();
  const destinationOf = (block: Block): Block => destinations.get(block) ?? block;
  for (const block of orderBlocks(fn).postorder) {
    const { instructions, exit } = block;
    if (instructions.length === 0 && exit.kind === "jump")
      destinations.set(block, destinationOf(exit.target));
  }
  for (const block of fn.blocks) redirect(block, destinationOf);
  const reached = new Set(orderBlocks(fn).postorder);
  fn.blocks = numberBlocks(fn.blocks.filter((block) => reached.has(block)));
}
