/** Finds small loops, and gives them a copy of their first turn. */
import { copyBlocks, orderBlocks, redirect, successorsOf } from "../mir/graph.ts";
import { type Block, type MirFunction, nth, numberBlocks } from "../mir/mir.ts";

/** In blocks and instructions together. */
const LARGEST_LOOP = 80;

export interface Loop {
  readonly header: Block;
  /** In the function's order. */
  readonly blocks: readonly Block[];
  /** The blocks that no turn can finish without. */
  readonly onEveryTurn: readonly Block[];
  /** The blocks outside that lead to the header. */
  readonly entrances: readonly Block[];
}

/** Those with no other loop inside. */
export function smallLoops(fn: MirFunction): Loop[] {
  const { postorder, hasLoop } = orderBlocks(fn);
  if (!hasLoop) return [];
  const rank = new Map(postorder.map((block, position) => [block, position]));
  const predecessors = fn.blocks.map((): Block[] => []);
  const closers = new Map<Block, Block[]>();
  for (const [block, position] of rank) {
    for (const next of new Set(successorsOf(block))) {
      nth(predecessors, next.index).push(block);
      if ((rank.get(next) ?? 0) < position) continue;
      const others = closers.get(next);
      if (others) others.push(block);
      else closers.set(next, [block]);
    }
  }
  return [...closers].flatMap(([header, lastBlocks]) => {
    const inside = new Set([header, ...lastBlocks]);
    let size = 0;
    for (const block of inside) {
      size += block.instructions.length + 1;
      if (size > LARGEST_LOOP || block.index === 0) return [];
      if (block === header) continue;
      if (closers.has(block)) return [];
      for (const previous of nth(predecessors, block.index)) inside.add(previous);
    }
    const blocks = [...inside].sort((left, right) => left.index - right.index);
    const onEveryTurn = blocks.filter((block) => !canTurnWithout(block, header, inside));
    const entrances = nth(predecessors, header.index).filter((block) => !inside.has(block));
    return [{ header, blocks, onEveryTurn, entrances }];
  });
}

function canTurnWithout(avoided: Block, header: Block, inside: ReadonlySet<Block>): boolean {
  if (avoided === header) return false;
  const reached = new Set(successorsOf(header));
  for (const block of reached) {
    if (block === avoided || !inside.has(block)) continue;
    for (const next of successorsOf(block)) reached.add(next);
  }
  return reached.has(header);
}

export function peel(fn: MirFunction, loops: readonly Loop[]): void {
  const firstTurns = new Map<Block, Block[]>();
  for (const { header, blocks, entrances } of loops) {
    const copies = copyBlocks(blocks, (instruction) => ({ ...instruction }));
    const start = nth(copies, blocks.indexOf(header));
    for (const copy of copies) redirect(copy, (target) => (target === start ? header : target));
    for (const block of entrances)
      redirect(block, (target) => (target === header ? start : target));
    firstTurns.set(header, copies);
  }
  fn.blocks = numberBlocks(fn.blocks.flatMap((block) => [...(firstTurns.get(block) ?? []), block]));
}
