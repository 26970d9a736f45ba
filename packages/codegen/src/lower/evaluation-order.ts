/**
 * Lowering an expression such as `xs` or `user.name` copies nothing: it gives the place. While the
 * operands to its right are lowered that place is held, and should one of them turn out to write
 * there, a copy is slipped in back where the place was named.
 */
import type { hir } from "@nexacore/semantics";
import { type Block, consume, type Local, NO_POSITION, placeOf, type Value } from "../mir/mir.ts";
import type { Builder } from "./builder.ts";
import { lowerValue } from "./expressions.ts";

export interface Held {
  value: Value;
  readonly block: Block | null;
  /** Where in the block a copy would go. */
  position: number;
}

/** Stands for the fields of every `@shared` struct. */
export const SHARED_STATE = "shared state";

/** Evaluates expressions left to right. */
export function lowerInOrder(b: Builder, expressions: readonly hir.Expression[]): Value[] {
  const mark = b.held.length;
  const held = expressions.map((expression) => hold(b, lowerValue(b, expression)));
  letGo(b, mark);
  return held.map((each) => each.value);
}

export function hold(b: Builder, value: Value): Held {
  const held = { value, block: b.current, position: b.current?.instructions.length ?? 0 };
  if (canChange(value)) b.held.push(held);
  return held;
}

/** Ends every hold since `b.held` had this length. */
export function letGo(b: Builder, mark: number): void {
  if (b.held.length > mark) b.held.length = mark;
}

export function noteWrite(b: Builder, root: Local | typeof SHARED_STATE): void {
  for (const held of b.held) {
    const { value } = held;
    if (value.kind !== "place") continue;
    if (root === SHARED_STATE ? value.isShared : value.local === root) snapshot(b, held);
  }
}

export function canChange(value: Value): boolean {
  return value.kind === "place" && (value.local.isMutable || value.isShared);
}

/** The value as it is now, whatever is written later. */
export function frozen(b: Builder, value: Value): Value {
  return canChange(value) ? b.materialise(value) : value;
}

function snapshot(b: Builder, held: Held): void {
  const result = b.newTemporary(held.value.layout);
  const { block, position } = held;
  const operands = [consume(held.value)];
  block?.instructions.splice(position, 0, {
    operation: "copy",
    operands,
    result,
    unwind: null,
    at: NO_POSITION,
  });
  for (const other of b.held)
    if (other.block === block && other.position > position) other.position++;
  held.value = placeOf(result);
}
