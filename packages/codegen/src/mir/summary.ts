/** What decides whether a function is worth inlining, and where. */
import { orderBlocks, targetsOf } from "./graph.ts";
import type { Block, Instruction, MirFunction } from "./mir.ts";

export interface MirSummary {
  /** In instructions. */
  readonly size: number;
  /** The keys of the instances that it calls from a loop. */
  readonly calledInLoops: ReadonlySet<string>;
  /** It has a loop, or it is not async and does arithmetic: the C optimiser has work to do there. */
  readonly computes: boolean;
  readonly isAsync: boolean;
}

/** Of a function and its closures. */
export function summarise(functions: readonly MirFunction[]): MirSummary {
  const calledInLoops = new Set<string>();
  for (const { operation } of functions
    .flatMap(blocksInLoops)
    .flatMap((block) => block.instructions)) {
    if (typeof operation === "string" || operation.kind !== "call") continue;
    if (operation.target.kind === "instance") calledInLoops.add(operation.target.instance.key);
  }
  return {
    size: functions.reduce((sum, fn) => sum + sizeOf(fn), 0),
    calledInLoops,
    computes: functions.some(computes),
    isAsync: functions.some((fn) => fn.convention.isAsync),
  };
}

function computes(fn: MirFunction): boolean {
  if (orderBlocks(fn).hasLoop) return true;
  return !fn.convention.isAsync && fn.blocks.some((block) => block.instructions.some(isArithmetic));
}

function isArithmetic({ operation, operands, result }: Instruction): boolean {
  const givesNumber =
    result?.layout.representation === "int" || result?.layout.representation === "float";
  const isBinary = operands.length === 2 && operands.some(({ value }) => value.kind === "place");
  return typeof operation === "string" && isBinary && givesNumber;
}

export function sizeOf({ blocks }: MirFunction): number {
  let size = 0;
  for (const block of blocks) size += block.instructions.length;
  return size;
}

/**
 * Taking away, again and again, the blocks that lead nowhere and then those that nothing leads to
 * leaves the loops, and what lies between two of them.
 */
export function blocksInLoops({ blocks }: MirFunction): Block[] {
  const edges = blocks.flatMap((block) => targetsOf(block).map((target): Edge => [block, target]));
  const onward = withoutLooseEnds(edges);
  return [
    ...new Set(
      withoutLooseEnds(onward.map(([from, to]): Edge => [to, from])).map(([block]) => block),
    ),
  ];
}

type Edge = readonly [from: Block, to: Block];

function withoutLooseEnds(edges: readonly Edge[]): Edge[] {
  const exits = new Map<Block, number>();
  const sources = new Map<Block, Block[]>();
  for (const [from, to] of edges) {
    exits.set(from, (exits.get(from) ?? 0) + 1);
    if (!sources.has(to)) sources.set(to, []);
    sources.get(to)?.push(from);
  }
  const loose = [...sources.keys()].filter((block) => !exits.has(block));
  for (const block of loose) {
    for (const source of sources.get(block) ?? []) {
      exits.set(source, (exits.get(source) ?? 0) - 1);
      if (exits.get(source) === 0) loose.push(source);
    }
  }
  return edges.filter(([, to]) => exits.get(to));
}
