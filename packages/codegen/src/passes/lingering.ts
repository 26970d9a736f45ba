/**
 * Keeps a function with very many live values linear in size. Releasing each of them on each edge
 * where it dies would take a release for every pair of a value and an edge. So the ownership pass
 * lets the locals of a crowded edge linger, and here they come to hold either a value or nothing:
 * they start vacant, are vacated when moved or released, and are released before they are set
 * again and when the function ends.
 */
import {
  consume,
  type Instruction,
  type Local,
  type MirFunction,
  mutate,
  NO_POSITION,
  newBlock,
  newLocal,
  nth,
  numberBlocks,
  type Operand,
  placeOf,
} from "../mir/mir.ts";
import { releaseOf } from "./pads.ts";

/** `moves` are the operands that take the reference of their local. */
export function sweepLingering(
  fn: MirFunction,
  lingering: ReadonlySet<Local>,
  moves: ReadonlySet<Operand>,
): void {
  for (const block of fn.blocks) {
    block.instructions = block.instructions.flatMap((each) => vacating(fn, each, lingering, moves));
  }
  const entry = nth(fn.blocks, 0);
  const variables = [...lingering].filter((local) => local.id >= fn.parameters.length);
  entry.instructions = variables.map(vacate).concat(entry.instructions);

  for (const kind of ["return", "unwind"] as const) {
    const leaving = fn.blocks.filter(({ exit }) => exit.kind === kind);
    if (leaving.length === 0) continue;
    const sweep = newBlock();
    sweep.instructions = [...lingering].map(releaseOf);
    sweep.exit = { kind };
    for (const block of leaving) block.exit = { kind: "jump", target: sweep };
    fn.blocks.push(sweep);
  }
  numberBlocks(fn.blocks);
}

function vacating(
  fn: MirFunction,
  instruction: Instruction,
  lingering: ReadonlySet<Local>,
  moves: ReadonlySet<Operand>,
): Instruction[] {
  const { operation, result, at } = instruction;
  const before: Instruction[] = [];
  const after: Instruction[] = [];
  const operands = instruction.operands.map((operand) => {
    const { value } = operand;
    if (value.kind !== "place" || !lingering.has(value.local)) return operand;
    if (operation === "release") after.push(vacate(value.local));
    if (!moves.has(operand)) return operand;
    // Taken out first, since an instruction consumes its operands even when it unwinds.
    const moved = newLocal(fn.locals, value.local.layout, "owned");
    const whole = [mutate(placeOf(value.local))];
    before.push({ operation: "take", operands: whole, result: moved, unwind: null, at });
    return consume({ ...value, local: moved });
  });
  if (result && lingering.has(result)) before.push(releaseOf(result), vacate(result));
  return [...before, { ...instruction, operands }, ...after];
}

function vacate(result: Local): Instruction {
  return { operation: "vacant", operands: [], result, unwind: null, at: NO_POSITION };
}
