import {
  type Block,
  borrow,
  type Instruction,
  type Local,
  NO_POSITION,
  newBlock,
  placeOf,
} from "../mir/mir.ts";

/** Blocks that release one local and go on. Paths that end with the same releases share them. */
export class Pads {
  /** By where they go, then by the local. */
  private readonly known = new Map<Block, Map<Local, Block>>();
  private fresh: Block[] = [];

  /** The block that releases `local` and goes on to `next`. */
  before(next: Block, local: Local): Block {
    let pads = this.known.get(next);
    if (!pads) {
      pads = new Map();
      this.known.set(next, pads);
    }
    let pad = pads.get(local);
    if (!pad) {
      pad = newBlock();
      pad.instructions.push(releaseOf(local));
      pad.exit = { kind: "jump", target: next };
      pads.set(local, pad);
      this.fresh.push(pad);
    }
    return pad;
  }

  /** Those made since the last call, in the order in which each falls into the next. */
  takeFresh(): Block[] {
    const { fresh } = this;
    this.fresh = [];
    return fresh.reverse();
  }
}

export function releaseOf(local: Local): Instruction {
  const operands = [borrow(placeOf(local))];
  return { operation: "release", operands, result: null, unwind: null, at: NO_POSITION };
}
