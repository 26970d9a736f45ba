/**
 * MIR: one concrete function as a graph of blocks. Lowering says only how each operand is
 * accessed; the ownership pass then adds the retains and releases that make this true.
 */
import type { hir, Type } from "@nexacore/semantics";
import type { Access, Convention } from "../specialise/convention.ts";
import type { Layout } from "../specialise/layout.ts";
import type { Target } from "../specialise/targets.ts";
import type { Primitive } from "./primitives.ts";

export interface MirFunction {
  readonly symbol: string;
  /** As a panic's trace shows it. */
  readonly name: string;
  readonly convention: Convention;
  readonly parameters: readonly Local[];
  /** Indexed by `Local.id`. */
  readonly locals: Local[];
  /** The first is the entry, and nothing jumps to it. */
  blocks: Block[];
  readonly at: Position;
  /** A panic inside is reported at the caller's position. */
  readonly isTransparent: boolean;
  /** Its calls suspend it. An async function without a frame only pushes that of its callee. */
  hasFrame: boolean;
}

/** A token of the item, as in HIR. */
export type Position = number;
export const NO_POSITION: Position = -1;

export type Role =
  /** Owns its value up to its last use; the ownership pass releases it. */
  | "owned"
  /** Owns its value until its block ends; lowering releases it. */
  | "scoped"
  /** A parameter that the caller keeps alive and unchanged. */
  | "borrowed"
  /** A `var` parameter: the caller's place. */
  | "reference"
  /** Where the caller wants a result that is given by address. Set once nothing can unwind. */
  | "result";

export interface Local {
  readonly id: number;
  readonly layout: Layout;
  readonly role: Role;
  /** Empty unless it is a variable of the source. */
  name: string;
  /** The program can assign to it. */
  isMutable: boolean;
  /** The fresh result of an expression, which whoever asked for it may take over. */
  isTemporary: boolean;
  /** It must outlive a suspension. */
  isInFrame: boolean;
}

export type Value = Place | Constant;

export interface Place {
  readonly kind: "place";
  readonly layout: Layout;
  readonly local: Local;
  readonly path: readonly Projection[];
  /** The path enters a `@shared` struct, so any call may change what is there. */
  readonly isShared: boolean;
}

export type Projection =
  | {
      readonly kind: "field";
      readonly of: Layout;
      readonly variant: number;
      readonly index: number;
      /** Nothing else in the value is counted, so moving this field moves it all. */
      readonly isSoleContent: boolean;
    }
  /** `index` is in range, and is a constant or a whole local that does not change. */
  | { readonly kind: "element"; readonly index: Value; readonly layout: Layout }
  /** What a closure captured, or what a `dyn` value holds. */
  | { readonly kind: "payload"; readonly layout: Layout };

/** Lives in static data, and is never freed. */
export type Constant = { readonly layout: Layout } & (
  | { readonly kind: "scalar"; readonly value: hir.Scalar }
  | { readonly kind: "record"; readonly variant: number; readonly fields: readonly Constant[] }
  | { readonly kind: "list"; readonly items: readonly Constant[] }
  | { readonly kind: "closure"; readonly symbol: string }
);

export interface Operand {
  readonly access: Access;
  readonly value: Value;
}

export type Operation =
  | Primitive
  | { readonly kind: "construct"; readonly variant: number }
  | { readonly kind: "is_variant"; readonly variant: number }
  | { readonly kind: "call"; readonly target: Target; readonly suspends: boolean }
  /** Moves the operand to the heap, beside the code that knows its type. */
  | { readonly kind: "make_closure"; readonly symbol: string }
  | { readonly kind: "make_dyn"; readonly type: Type }
  /** Gives a `dyn` value storage of its own. */
  | { readonly kind: "unshare_payload"; readonly layout: Layout };

export interface Instruction {
  readonly operation: Operation;
  readonly operands: readonly Operand[];
  /** Is not written when the instruction unwinds, though its operands are still consumed. */
  result: Local | null;
  /** Where a panic or a cancellation goes on; null when there can be none. */
  unwind: Block | null;
  readonly at: Position;
}

export interface Block {
  /** Its place in `MirFunction.blocks`. */
  index: number;
  instructions: Instruction[];
  exit: Exit;
  /** How many jumps, branches and unwind edges lowering led here. */
  entries: number;
}

export type Exit =
  | { readonly kind: "jump"; readonly target: Block }
  /** `test` gives a Bool, has no effect and no result. */
  | { readonly kind: "branch"; readonly test: Instruction; yes: Block; no: Block }
  /** With the value last given to `set_result`. */
  | { readonly kind: "return" }
  /** Leaves the function, still unwinding. */
  | { readonly kind: "unwind" }
  | { readonly kind: "unreachable" };

export const UNREACHABLE: Exit = { kind: "unreachable" };

const WHOLE: readonly Projection[] = [];

export function placeOf(local: Local): Place {
  return { kind: "place", layout: local.layout, local, path: WHOLE, isShared: false };
}

export function isWholeLocal(value: Value): value is Place & { readonly path: readonly [] } {
  return value.kind === "place" && value.path.length === 0;
}

/** A `var` parameter too may be a part of a `@shared` struct. */
export function mayBeShared({ isShared, local }: Place): boolean {
  return isShared || local.role === "reference";
}

export const borrow = (value: Value): Operand => ({ access: "borrow", value });
export const consume = (value: Value): Operand => ({ access: "consume", value });
export const mutate = (value: Place): Operand => ({ access: "mutate", value });

export function suspends({ operation }: Instruction): boolean {
  return typeof operation !== "string" && operation.kind === "call" && operation.suspends;
}

/** Adds it to `locals`. */
export function newLocal(locals: Local[], layout: Layout, role: Role): Local {
  const id = locals.length;
  const local = {
    id,
    layout,
    role,
    name: "",
    isMutable: false,
    isTemporary: false,
    isInFrame: false,
  };
  locals.push(local);
  return local;
}

export function newBlock(): Block {
  return { index: -1, instructions: [], exit: UNREACHABLE, entries: 0 };
}

export function numberBlocks(blocks: Block[]): Block[] {
  blocks.forEach((block, index) => {
    block.index = index;
  });
  return blocks;
}

/** `items[index]`, for an index that the compiler itself worked out. */
export function nth<Item>(items: readonly Item[], index: number): Item {
  const item = items[index];
  if (item === undefined) throw new Error(`there is no item ${index} among ${items.length}`);
  return item;
}
