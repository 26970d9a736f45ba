/**
 * A named async function becomes a closure, and an async method fills a `dyn` value's table, through
 * a wrapper that only awaits it. Such a wrapper needs no frame: it pushes its callee's instead.
 */
import { isStandard } from "@nexacore/semantics";
import { type Instruction, type MirFunction, newBlock, nth, numberBlocks } from "../mir/mir.ts";

/** For a closure or a thunk. A function that awaits only itself would never push a frame. */
export function forwardWithoutFrame(fn: MirFunction): boolean {
  const { instructions, exit } = nth(fn.blocks, 0);
  const [call, ...others] = instructions.filter(({ operation }) => operation !== "check_stack");
  if (!call || others.length > 0 || exit.kind !== "return" || !isPlainAwait(fn, call)) return false;
  const block = newBlock();
  block.instructions.push({ ...call, unwind: null });
  block.exit = exit;
  fn.blocks = numberBlocks([block]);
  return true;
}

function isPlainAwait(
  fn: MirFunction,
  { operation, operands, result, unwind }: Instruction,
): boolean {
  if (typeof operation === "string" || operation.kind !== "call" || !operation.suspends)
    return false;
  const { target } = operation;
  if (target.kind !== "instance") return false;
  // A closure with no arguments may start a task, and its frame is what notices an early cancellation.
  if (fn.parameters.length < 2) return false;
  // A panic in the library is reported at the nearest call in the user's code, which may be this one.
  if (!fn.isTransparent && isStandard(target.instance.item.module)) return false;
  const releasesNothing = unwind?.instructions.length === 0 && unwind.exit.kind === "unwind";
  const givesOwnResult = result
    ? result.role === "result"
    : target.convention.result.representation === "unit";
  // What is lent must outlive the wrapper.
  const lendsOnlyWhatItIsLent = operands.every(
    ({ access, value }) =>
      access === "consume" ||
      value.kind !== "place" ||
      ["borrowed", "reference"].includes(value.local.role),
  );
  return releasesNothing && givesOwnResult && lendsOnlyWhatItIsLent;
}
