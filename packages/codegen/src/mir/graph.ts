import { type Block, type Instruction, type MirFunction, nth } from "./mir.ts";

export interface BlockOrder {
  /** Each follows the blocks that it leads to, unless the edge closes a loop. */
  readonly postorder: readonly Block[];
  readonly hasLoop: boolean;
}

/** Where control can go from a block by its exit. */
export function targetsOf({ exit }: Block): Block[] {
  if (exit.kind === "branch") return [exit.yes, exit.no];
  return exit.kind === "jump" ? [exit.target] : [];
}

/** Where control can go from a block, by its exit or by unwinding. */
export function successorsOf(block: Block): Block[] {
  const successors: Block[] = [];
  for (const { unwind } of block.instructions) {
    if (unwind && unwind !== successors.at(-1)) successors.push(unwind);
  }
  for (const target of targetsOf(block)) successors.push(target);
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

/** Changes where each of the block's edges leads. */
export function redirect(block: Block, destinationOf: (target: Block) => Block): void {
  for (const instruction of block.instructions) {
    if (instruction.unwind) instruction.unwind = destinationOf(instruction.unwind);
  }
  const { exit } = block;
  if (exit.kind === "jump") block.exit = { kind: "jump", target: destinationOf(exit.target) };
  else if (exit.kind === "branch")
    block.exit = { ...exit, yes: destinationOf(exit.yes), no: destinationOf(exit.no) };
}

/** The copies lead to each other wherever the originals do. `copy` must give a new instruction. */
export function copyBlocks(
  blocks: readonly Block[],
  copy: (instruction: Instruction) => Instruction,
): Block[] {
  const copies = new Map<Block, Block>();
  for (const block of blocks) {
    const { instructions, exit } = block;
    const copiedExit = exit.kind === "branch" ? { ...exit, test: copy(exit.test) } : exit;
    copies.set(block, { ...block, instructions: instructions.map(copy), exit: copiedExit });
  }
  for (const block of copies.values()) redirect(block, (target) => copies.get(target) ?? target);
  return [...copies.values()];
}
