/**
 * Puts the bodies of small library functions in place of their calls. The C compiler would too, but
 * it cannot tell that their way out for a panic leads to the caller's, nor what `xs.swap(i, j)`
 * does to the uniqueness of `xs`. Both bodies already count their references, so none is added.
 */

import { copyBlocks, orderBlocks } from "../mir/graph.ts";
import {
  type Block,
  type Instruction,
  isWholeLocal,
  type Local,
  type MirFunction,
  newBlock,
  newLocal,
  nth,
  numberBlocks,
  type Operand,
  type Place,
  type Projection,
  placeOf,
  UNREACHABLE,
  type Value,
} from "../mir/mir.ts";
import { sizeOf } from "../mir/summary.ts";
import type { Instance } from "../specialise/instances.ts";

/** In MIR instructions, with its own callees inlined. */
const LARGEST_INLINED = 16;

/** Building a text, which is mostly a panic's message, takes much code and gains nothing. */
export function isWorthInlining(fn: MirFunction): boolean {
  const buildsText = ({ instructions }: Block): boolean =>
    instructions.some(({ operation }) => operation === "string_with_capacity");
  return sizeOf(fn) <= LARGEST_INLINED && !fn.blocks.some(buildsText) && !orderBlocks(fn).hasLoop;
}

/** `bodyOf` gives only transparent functions, whose panics are reported at the call anyway. */
export function inlineCalls(
  fn: MirFunction,
  bodyOf: (callee: Instance) => MirFunction | null,
): void {
  const blocks: Block[] = [];
  for (let block of fn.blocks) {
    const { instructions, exit } = block;
    block.instructions = [];
    blocks.push(block);
    for (const instruction of instructions) {
      const { operation } = instruction;
      const target = typeof operation !== "string" && operation.kind === "call" && operation.target;
      const callee = target && target.kind === "instance" && bodyOf(target.instance);
      if (!callee) {
        block.instructions.push(instruction);
        continue;
      }
      const rest = newBlock();
      const body = expand(fn, instruction, callee, block, rest);
      block.exit = { kind: "jump", target: nth(body, 0) };
      blocks.push(...body, rest);
      block = rest;
    }
    block.exit = exit;
  }
  fn.blocks = numberBlocks(blocks);
}

/** Passes the arguments at the end of `before`, and gives the blocks that then lead to `rest`. */
function expand(
  fn: MirFunction,
  call: Instruction,
  callee: MirFunction,
  before: Block,
  rest: Block,
): Block[] {
  const { at } = call;
  const places = new Map<Local, Place>();
  const literals = new Map<Local, Value>();
  const placeFor = (local: Local): Place => {
    const given = local.role === "result" ? call.result : null;
    const place = places.get(local) ?? placeOf(given ?? newLocal(fn.locals, local.layout, "owned"));
    places.set(local, place);
    return place;
  };
  callee.parameters.forEach((parameter, index) => {
    const operand = nth(call.operands, index);
    const { value } = operand;
    const lent = lentPlace(operand);
    if (lent) places.set(parameter, lent);
    else if (value.kind === "scalar" && parameter.role === "borrowed")
      literals.set(parameter, value);
    else {
      const result = placeFor(parameter).local;
      before.instructions.push({
        operation: "copy",
        operands: [operand],
        result,
        unwind: null,
        at,
      });
    }
  });

  const renameStep = (step: Projection): Projection =>
    step.kind === "element" ? { ...step, index: rename(step.index) } : step;
  const rename = (value: Value): Value => {
    if (value.kind !== "place") return value;
    const literal = literals.get(value.local);
    if (literal) return literal;
    const { local, path, isShared } = placeFor(value.local);
    const whole = [...path, ...value.path.map(renameStep)];
    return { ...value, local, path: whole, isShared: isShared || value.isShared };
  };
  const body = copyBlocks(callee.blocks, ({ operation, operands, result, unwind }) => {
    const renamed = operands.map(({ access, value }) => ({ access, value: rename(value) }));
    if (operation === "set_result")
      return { operation: "copy", operands: renamed, result: call.result, unwind, at };
    return { operation, operands: renamed, result: result && placeFor(result).local, unwind, at };
  });
  for (const block of body) {
    if (block.exit.kind === "return") block.exit = { kind: "jump", target: rest };
    else if (block.exit.kind === "unwind")
      block.exit = call.unwind ? { kind: "jump", target: call.unwind } : UNREACHABLE;
  }
  return body;
}

/** The caller's place, if the callee can use it as its own. An index must be a whole local. */
function lentPlace({ access, value }: Operand): Place | null {
  if (value.kind !== "place" || access === "consume") return null;
  const { isManaged, representation } = value.layout;
  if (access === "mutate" || isManaged || representation === "inline") return value;
  return isWholeLocal(value) && value.local.role !== "reference" ? value : null;
}
