import { type Instruction, type Local, type MirFunction, nth, suspends } from "../mir/mir.ts";
import { Liveness } from "./liveness.ts";
import { idsIn, NO_LOCALS, union } from "./local-set.ts";

/** Marks the locals of an async function that its heap frame must hold. The rest stay in C's. */
export function assignFrameSlots(fn: MirFunction): void {
  fn.hasFrame = true;
  const liveness = new Liveness(fn, ({ role }) => role !== "result");
  for (const parameter of fn.parameters) parameter.isInFrame = true;
  let kept = NO_LOCALS;
  for (const block of fn.blocks) {
    if (!block.instructions.some(suspends)) continue;
    let after = liveness.beforeExit(block.exit);
    for (const instruction of block.instructions.toReversed()) {
      if (suspends(instruction)) {
        kept = union(kept, liveness.across(instruction, after));
        for (const local of passedByAddress(instruction)) local.isInFrame = true;
      }
      after = liveness.before(instruction, after);
    }
  }
  for (const id of idsIn(kept)) nth(fn.locals, id).isInFrame = true;
}

/** The callee uses these addresses until it ends. It copies a consumed argument at once. */
function passedByAddress({ operands, result }: Instruction): Local[] {
  const locals = result ? [result] : [];
  for (const { access, value } of operands) {
    if (value.kind !== "place" || access === "consume") continue;
    if (access === "mutate" || value.layout.representation === "inline") locals.push(value.local);
  }
  return locals;
}
