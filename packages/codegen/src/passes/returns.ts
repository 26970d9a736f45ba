/** Lets the returns of a function share the releases that they end with. */
import {
  type Block,
  type Instruction,
  isWholeLocal,
  type Local,
  type MirFunction,
  mayBeShared,
  newBlock,
  nth,
  numberBlocks,
} from "../mir/mir.ts";
import { Pads } from "./pads.ts";

export function shareReturns(fn: MirFunction): void {
  let returns = 0;
  for (const block of fn.blocks) if (hasEnding(fn, block)) returns++;
  if (returns < 2) return;
  const pads = new Pads();
  const blocks: Block[] = [];
  let end: Block | null = null;
  for (const block of fn.blocks) {
    blocks.push(block);
    if (!hasEnding(fn, block)) continue;
    const isFirst = end === null;
    end ??= { ...newBlock(), exit: block.exit };
    let target: Block = end;
    for (const local of takeLastReleases(block)) target = pads.before(target, local);
    block.exit = { kind: "jump", target };
    for (const pad of pads.takeFresh()) blocks.push(pad);
    if (isFirst) blocks.push(end);
  }
  fn.blocks = numberBlocks(blocks);
}

/** Whether it returns, and with code worth sharing: an async function also frees its frame. */
function hasEnding(fn: MirFunction, block: Block): boolean {
  if (block.exit.kind !== "return") return false;
  return fn.convention.isAsync || block.instructions.some((each) => releasedBy(each) !== null);
}

/** Removes the releases after which nothing is left that could notice them, and gives the last first. */
function takeLastReleases({ instructions }: Block): Local[] {
  const released: Local[] = [];
  const written: (Local | null)[] = [];
  for (let index = instructions.length - 1; index >= 0; index--) {
    const instruction = nth(instructions, index);
    const local = releasedBy(instruction);
    if (local && !written.includes(local)) {
      released.push(local);
      instructions.splice(index, 1);
    } else if (onlyBuildsResult(instruction)) written.push(instruction.result);
    else break;
  }
  return released;
}

function releasedBy({ operation, operands }: Instruction): Local | null {
  if (operation !== "release") return null;
  const { value } = nth(operands, 0);
  return isWholeLocal(value) ? value.local : null;
}

/** A `drop` may write to a `@shared` struct, so reading one must stay after the release. */
function onlyBuildsResult({ operation, operands }: Instruction): boolean {
  const isPlain =
    typeof operation === "string"
      ? operation === "copy" || operation === "retain" || operation === "set_result"
      : operation.kind === "construct";
  return isPlain && operands.every(({ value }) => value.kind !== "place" || !mayBeShared(value));
}
