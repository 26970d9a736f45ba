import { type Block, type MirFunction, nth } from "./mir.ts";

export interface BlockOrder {
  /** Each follows the blocks that it leads to, unless the edge closes a loop. */
  readonly postorder: readonly Block[];
  readonly hasLoop: boolean;
}

/** Where control can go from a block, by its exit or by unwinding. */
export function successorsOf({ instructions, exit }: Block): Block[] {
  const successors: Block[] = [];
  for (const { unwind } of instructions) {
    if (unwind && unwind !== successors.at(-1)) successors.push(unwind);
  }
  if (exit.kind === "jump") successors.push(exit.target);
  else if (exit.kind === "branch") successors.push(exit.yes, exit.no);
  return successors;
}

/** Of the blocks that can be reached. The stack is explicit, as a chain of blocks can be long. */
export function orderBlocks({ blocks }: MirFunction): BlockOrder {
  const postorder: Block[] = [];
  let hasLoop = false;
  const unvisited: (Block[] | null)[] = blocks.map(() => null);
  const isFinished = blocks.map(() => false);
  const open = [nth(blocks, 0)];
  for (let block = open.at(-1); block; block = open.at(-1)) {
    const successors = unvisited[block.index] ?? successorsOf(block);
    unvisited[block.index] = successors;
    const next = successors.pop();
    if (!next) {
      isFinished[block.index] = true;
      postorder.push(block);
      open.pop();
    } else if (!unvisited[next.index]) open.push(next);
    else if (!isFinished[next.index]) hasLoop = true;
  }
  return { postorder, hasLoop };
}
