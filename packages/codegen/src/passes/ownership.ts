/**
 * Reference counting in the manner of Perceus. An owned local holds one reference exactly while it
 * is live. An operand that is consumed moves that reference when it is the last use, and is
 * retained first otherwise; a local that dies without moving is released, on whichever edge it dies.
 */
import {
  type Block,
  borrow,
  type Instruction,
  type Local,
  type MirFunction,
  NO_POSITION,
  newBlock,
  nth,
  numberBlocks,
  type Operand,
  type Place,
  placeOf,
} from "../mir/mir.ts";
import { Liveness } from "./liveness.ts";
import { difference, type LocalSet, withLocal, withoutLocal } from "./local-set.ts";

interface Pass {
  readonly fn: MirFunction;
  readonly liveness: Liveness;
  /** Blocks that release one local and go on: by where they go, then by the local. */
  readonly pads: Map<Block, Map<number, Block>>;
  readonly newBlocks: Block[];
}

export function countReferences(fn: MirFunction): void {
  const pass: Pass = { fn, liveness: new Liveness(fn, isCounted), pads: new Map(), newBlocks: [] };
  for (const block of fn.blocks) countInBlock(pass, block);
  for (const { exit } of fn.blocks) {
    if (exit.kind !== "branch") continue;
    const held = pass.liveness.beforeExit(exit);
    const yes = releaseOnEdge(pass, held, exit.yes);
    exit.no = releaseOnEdge(pass, held, exit.no);
    exit.yes = yes;
  }
  releaseUnusedParameters(pass);
  // Reversed, each pad falls through into the one that it goes on to.
  fn.blocks = numberBlocks(fn.blocks.concat(pass.newBlocks.reverse()));
}

function isCounted(local: Local): boolean {
  return local.role === "owned" && local.layout.isManaged;
}

function countInBlock(pass: Pass, block: Block): void {
  const { liveness } = pass;
  const reversed: Instruction[] = [];
  let after = liveness.beforeExit(block.exit);
  for (let index = block.instructions.length - 1; index >= 0; index--) {
    const instruction = nth(block.instructions, index);
    const { operands, result, unwind } = instruction;
    const needed = liveness.across(instruction, after);
    const before = liveness.withOperands(needed, instruction);

    let held = before;
    const retains: Instruction[] = [];
    for (const { access, value } of operands) {
      if (access !== "consume" || value.kind !== "place") continue;
      if (canMove(value, operands, needed)) held = withoutLocal(held, value.local.id);
      else if (value.layout.isManaged) retains.push(countChange("retain", value, instruction.at));
    }
    if (unwind)
      instruction.unwind = padFor(pass, difference(held, liveness.onEntry(unwind)), unwind);
    if (result && isCounted(result)) held = withLocal(held, result.id);

    for (const id of difference(held, after)) reversed.push(release(pass, id));
    reversed.push(instruction, ...retains);
    after = before;
  }
  block.instructions = reversed.reverse();
}

function canMove(place: Place, operands: readonly Operand[], needed: LocalSet): boolean {
  const { local, path } = place;
  return (
    isCounted(local) &&
    !needed.includes(local.id) &&
    path.every((step) => step.kind === "field" && step.isSoleContent) &&
    operands.filter(({ value }) => value.kind === "place" && value.local === local).length === 1
  );
}

/** Gives the block that the edge should now lead to. */
function releaseOnEdge(pass: Pass, held: LocalSet, target: Block): Block {
  const dying = difference(held, pass.liveness.onEntry(target));
  if (target.entries > 1) return padFor(pass, dying, target);
  releaseOnEntry(pass, dying, target);
  return target;
}

function releaseUnusedParameters(pass: Pass): void {
  const entry = nth(pass.fn.blocks, 0);
  const owned = pass.fn.parameters.filter(isCounted).map((local) => local.id);
  const live = pass.liveness.onEntry(entry);
  const [unset] = difference(live, owned);
  if (unset !== undefined) throw new Error(`${pass.fn.name} may read _${unset} before setting it`);
  releaseOnEntry(pass, difference(owned, live), entry);
}

function releaseOnEntry(pass: Pass, dying: LocalSet, block: Block): void {
  for (const id of dying) block.instructions.unshift(release(pass, id));
}

/** Newer locals go first, so the pads of nearby calls share their tails. */
function padFor(pass: Pass, dying: LocalSet, target: Block): Block {
  let next = target;
  for (const id of dying) {
    const pads = pass.pads.get(next) ?? new Map<number, Block>();
    pass.pads.set(next, pads);
    let pad = pads.get(id);
    if (!pad) {
      pad = newBlock();
      pad.instructions.push(release(pass, id));
      pad.exit = { kind: "jump", target: next };
      pads.set(id, pad);
      pass.newBlocks.push(pad);
    }
    next = pad;
  }
  return next;
}

function release(pass: Pass, id: number): Instruction {
  return countChange("release", placeOf(nth(pass.fn.locals, id)), NO_POSITION);
}

function countChange(operation: "retain" | "release", place: Place, at: number): Instruction {
  return { operation, operands: [borrow(place)], result: null, unwind: null, at };
}
