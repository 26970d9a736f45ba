/**
 * Reference counting in the manner of Perceus. An owned local holds one reference exactly while it
 * is live. An operand that is consumed moves that reference when it is the last use, and is
 * retained first otherwise; a local that dies without moving is released, on whichever edge it dies.
 */
import type { Database } from "@nexacore/query";
import {
  type Block,
  borrow,
  type Instruction,
  type Local,
  type MirFunction,
  nth,
  numberBlocks,
  type Operand,
  type Place,
} from "../mir/mir.ts";
import { mayHoldResource } from "../specialise/layout.ts";
import { sweepLingering } from "./lingering.ts";
import { Liveness } from "./liveness.ts";
import {
  difference,
  hasLocal,
  hasMoreThan,
  idsIn,
  type LocalSet,
  NO_LOCALS,
  withLocal,
  withoutLocal,
} from "./local-set.ts";
import { Pads, releaseOf } from "./pads.ts";

/** If more die on one edge, they linger instead. */
const MOST_RELEASES_ON_AN_EDGE = 16;

interface Pass {
  readonly db: Database;
  readonly fn: MirFunction;
  readonly liveness: Liveness;
  readonly pads: Pads;
  readonly moves: Operand[];
  lingering: LocalSet;
}

export function countReferences(db: Database, fn: MirFunction): void {
  const liveness = new Liveness(fn, isCounted);
  const pass: Pass = { db, fn, liveness, pads: new Pads(), moves: [], lingering: NO_LOCALS };
  for (const block of fn.blocks) countInBlock(pass, block);
  for (const { exit } of fn.blocks) {
    if (exit.kind !== "branch") continue;
    const held = liveness.beforeExit(exit);
    const yes = releaseOnEdge(pass, held, exit.yes);
    exit.no = releaseOnEdge(pass, held, exit.no);
    exit.yes = yes;
  }
  releaseUnusedParameters(pass);
  fn.blocks = numberBlocks(fn.blocks.concat(pass.pads.takeFresh()));
  if (pass.lingering.length === 0) return;
  const lingering = idsIn(pass.lingering).map((id) => nth(fn.locals, id));
  sweepLingering(fn, new Set(lingering), new Set(pass.moves));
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
    for (const operand of operands) {
      const { access, value } = operand;
      if (access !== "consume" || value.kind !== "place") continue;
      if (canMove(value, operands, needed)) {
        held = withoutLocal(held, value.local.id);
        pass.moves.push(operand);
      } else if (value.layout.isManaged) retains.push(retainOf(value, instruction.at));
    }
    if (unwind) instruction.unwind = padFor(pass, dyingOnEdge(pass, held, unwind), unwind);
    if (result && isCounted(result)) held = withLocal(held, result.id);

    const isLastReached = reversed.length === 0 && block.exit.kind === "unreachable";
    if (!isLastReached)
      for (const id of idsIn(difference(held, after))) reversed.push(release(pass, id));
    reversed.push(instruction);
    for (const retain of retains) reversed.push(retain);
    after = before;
  }
  block.instructions = reversed.reverse();
}

function canMove(place: Place, operands: readonly Operand[], needed: LocalSet): boolean {
  const { local, path } = place;
  return (
    isCounted(local) &&
    !hasLocal(needed, local.id) &&
    path.every((step) => step.kind === "field" && step.isSoleContent) &&
    operands.filter(({ value }) => value.kind === "place" && value.local === local).length === 1
  );
}

/** The locals to release on the way to `target`. Nothing can tell that the others linger. */
function dyingOnEdge(pass: Pass, held: LocalSet, target: Block): readonly number[] {
  const dying = difference(held, pass.liveness.onEntry(target));
  if (!hasMoreThan(dying, MOST_RELEASES_ON_AN_EDGE)) return idsIn(dying);
  const urgent: number[] = [];
  for (const id of idsIn(difference(dying, pass.lingering))) {
    if (mayHoldResource(pass.db, nth(pass.fn.locals, id).layout.type)) urgent.push(id);
    else pass.lingering = withLocal(pass.lingering, id);
  }
  return urgent;
}

/** Gives the block that the edge should now lead to. */
function releaseOnEdge(pass: Pass, held: LocalSet, target: Block): Block {
  const dying = dyingOnEdge(pass, held, target);
  if (target.entries > 1) return padFor(pass, dying, target);
  releaseOnEntry(pass, dying, target);
  return target;
}

function releaseUnusedParameters(pass: Pass): void {
  const entry = nth(pass.fn.blocks, 0);
  let owned = NO_LOCALS;
  for (const local of pass.fn.parameters) if (isCounted(local)) owned = withLocal(owned, local.id);
  const live = pass.liveness.onEntry(entry);
  const [unset] = idsIn(difference(live, owned));
  if (unset !== undefined) throw new Error(`${pass.fn.name} may read _${unset} before setting it`);
  releaseOnEntry(pass, idsIn(difference(owned, live)), entry);
}

function releaseOnEntry(pass: Pass, dying: readonly number[], block: Block): void {
  for (const id of dying) block.instructions.unshift(release(pass, id));
}

/** Newer locals go first, so the pads of nearby calls share their tails. */
function padFor(pass: Pass, dying: readonly number[], target: Block): Block {
  let next = target;
  for (const id of dying) next = pass.pads.before(next, nth(pass.fn.locals, id));
  return next;
}

function release(pass: Pass, id: number): Instruction {
  return releaseOf(nth(pass.fn.locals, id));
}

function retainOf(place: Place, at: number): Instruction {
  return { operation: "retain", operands: [borrow(place)], result: null, unwind: null, at };
}
