import type { Database } from "@nexacore/query";
import { type hir, substitute, type Type, VOID } from "@nexacore/semantics";
import {
  type Block,
  borrow,
  type Constant,
  consume,
  type Exit,
  type Instruction,
  isWholeLocal,
  type Local,
  type MirFunction,
  NO_POSITION,
  newBlock,
  newLocal,
  numberBlocks,
  type Operand,
  type Operation,
  type Place,
  type Position,
  placeOf,
  type Role,
  type Value,
} from "../mir/mir.ts";
import { isPure } from "../mir/primitives.ts";
import type { Convention } from "../specialise/convention.ts";
import type { Instance } from "../specialise/instances.ts";
import { type Layout, layoutOf } from "../specialise/layout.ts";
import type { Behaviour } from "./behaviour.ts";
import type { Held } from "./evaluation-order.ts";
import type { Cleanup, LoopExits } from "./scopes.ts";

/** What an instance and the closures inside it have in common. */
export interface Lowering {
  readonly db: Database;
  readonly instance: Instance;
  /** Every variable has a local of its own, and keeps its value until its block ends. */
  readonly keepsVariables: boolean;
  /** By HIR id. These too keep their values until their blocks end. */
  readonly lentToC: ReadonlySet<number> | null;
  /** The steps that count how often they run. Null when coverage is not measured here. */
  readonly counted: ReadonlySet<hir.Statement> | null;
  /** Null when a function's code may not depend on its callees' bodies. */
  readonly behaviourOf: ((db: Database, callee: Instance) => Behaviour) | null;
  /** By HIR id. A closure in a `defer` is met once for each kind of way out, and lowered only once. */
  readonly closures: Map<number, MirFunction>;
}

/** One function under construction. Where control cannot reach, whatever is added is dropped. */
export class Builder {
  readonly db: Database;
  readonly unit: Constant;
  readonly locals: Local[] = [];
  /** By HIR id. A variable that never changes may be just another name for a value. */
  readonly variables = new Map<number, Value>();
  readonly held: Held[] = [];
  cleanup: Cleanup | null = null;
  loop: LoopExits | null = null;
  /** Where unwinding goes once no cleanup is left. */
  unwindExit: Block | null = null;
  /** Holds the result while the `defer`s run. */
  returned: Local | null = null;
  checksStack = false;
  at: Position = NO_POSITION;
  current: Block | null = newBlock();

  private readonly mainBlocks: Block[] = this.current ? [this.current] : [];
  private readonly coldBlocks: Block[] = [];
  private blocks = this.mainBlocks;

  constructor(
    readonly lowering: Lowering,
    readonly convention: Convention,
  ) {
    this.db = lowering.db;
    this.unit = { kind: "scalar", layout: layoutOf(this.db, VOID), value: null };
  }

  concrete(type: Type): Type {
    return substitute(type, this.lowering.instance.typeArguments);
  }

  layout(type: Type): Layout {
    return layoutOf(this.db, this.concrete(type));
  }

  scalar(type: Type, value: hir.Scalar): Constant {
    return { kind: "scalar", layout: layoutOf(this.db, type), value };
  }

  newLocal(layout: Layout, role: Role = "owned"): Local {
    return newLocal(this.locals, layout, role);
  }

  newTemporary(layout: Layout): Local {
    const local = this.newLocal(layout);
    local.isTemporary = true;
    return local;
  }

  emit(
    operation: Operation,
    operands: readonly Operand[],
    result: Local | null = null,
    unwind: Block | null = null,
  ): void {
    if (!this.current) return;
    if (unwind) unwind.entries++;
    this.current.instructions.push({ operation, operands, result, unwind, at: this.at });
  }

  /** Emits an instruction, and gives its result. */
  compute(
    operation: Operation,
    operands: readonly Operand[],
    layout: Layout,
    unwind: Block | null = null,
  ): Value {
    const result = layout.representation === "unit" ? null : this.newTemporary(layout);
    this.emit(operation, operands, result, unwind);
    return result ? placeOf(result) : { kind: "scalar", layout, value: null };
  }

  assign(local: Local, value: Value): void {
    this.emit("copy", [consume(value)], local);
  }

  /**
   * If the last instruction has just made `value`, which nothing else will read, gives that
   * instruction, so that it can put its result straight where it is wanted.
   */
  makerOf(value: Value): Instruction | null {
    const last = this.current?.instructions.at(-1);
    const isFresh = isWholeLocal(value) && value.local.isTemporary;
    return last && isFresh && last.result === value.local ? last : null;
  }

  /** Assigns a value that nothing else will read to a local that the value does not depend on. */
  initialise(local: Local, value: Value): void {
    const maker = this.makerOf(value);
    if (maker) maker.result = local;
    else this.assign(local, value);
  }

  /** The value in a temporary that nothing else refers to. */
  materialise(value: Value): Place {
    if (isWholeLocal(value) && value.local.isTemporary) return value;
    const copy = this.newTemporary(value.layout);
    this.assign(copy, value);
    return placeOf(copy);
  }

  /** Goes on in `block`, falling into it if the current block is still open. */
  enter(block: Block): void {
    this.jump(block);
    if (block.entries === 0) return;
    this.blocks.push(block);
    this.current = block;
  }

  jump(target: Block): void {
    if (!this.current) return;
    target.entries++;
    this.terminate({ kind: "jump", target });
  }

  branch(condition: Value, yes: Block, no: Block): void {
    if (!this.current) return;
    if (condition.kind === "scalar") {
      this.jump(condition.value ? yes : no);
      return;
    }
    yes.entries++;
    no.entries++;
    this.terminate({ kind: "branch", test: this.testFor(this.current, condition), yes, no });
  }

  /** Goes on only if `condition` holds. */
  require(condition: Value, otherwise: Block): void {
    const next = newBlock();
    this.branch(condition, next, otherwise);
    this.enter(next);
  }

  terminate(exit: Exit): void {
    if (this.current) this.current.exit = exit;
    this.current = null;
  }

  /** Builds a stretch of code for unwinding, away from the main path, and gives its first block. */
  buildCold(build: () => void): Block {
    const { current, blocks, at } = this;
    const first = newBlock();
    this.blocks = this.coldBlocks;
    this.blocks.push(first);
    this.current = first;
    build();
    this.current = current;
    this.blocks = blocks;
    this.at = at;
    return first;
  }

  finish(): Block[] {
    return numberBlocks(this.mainBlocks.concat(this.coldBlocks));
  }

  /** Takes the instruction that has just computed the condition, to spare a local. */
  private testFor({ instructions }: Block, condition: Value): Instruction {
    const last = this.makerOf(condition);
    if (last && isTest(last)) {
      instructions.pop();
      last.result = null;
      return last;
    }
    return {
      operation: "copy",
      operands: [borrow(condition)],
      result: null,
      unwind: null,
      at: this.at,
    };
  }
}

function isTest({ operation }: Instruction): boolean {
  return typeof operation === "string" ? isPure(operation) : operation.kind === "is_variant";
}
