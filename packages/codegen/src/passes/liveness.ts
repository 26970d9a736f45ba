import { orderBlocks } from "../mir/graph.ts";
import type { Block, Exit, Instruction, Local, MirFunction, Value } from "../mir/mir.ts";
import { areSame, type LocalSet, NO_LOCALS, union, withLocal, withoutLocal } from "./local-set.ts";

/** Which of the tracked locals may still be read, at any point of a function. */
export class Liveness {
  private readonly entries: LocalSet[];

  constructor(
    fn: MirFunction,
    private readonly isTracked: (local: Local) => boolean,
  ) {
    this.entries = fn.blocks.map(() => NO_LOCALS);
    if (!fn.locals.some(isTracked)) return;
    const { postorder, hasLoop } = orderBlocks(fn);
    while (this.propagate(postorder) && hasLoop);
  }

  /** Nothing is live in a block that was added after the analysis. */
  onEntry(block: Block | null): LocalSet {
    return (block && this.entries[block.index]) ?? NO_LOCALS;
  }

  beforeExit(exit: Exit): LocalSet {
    if (exit.kind === "jump") return this.onEntry(exit.target);
    if (exit.kind !== "branch") return NO_LOCALS;
    return this.withOperands(union(this.onEntry(exit.yes), this.onEntry(exit.no)), exit.test);
  }

  before(instruction: Instruction, after: LocalSet): LocalSet {
    return this.withOperands(this.across(instruction, after), instruction);
  }

  /** What must keep its value while the instruction runs, whichever way it ends. */
  across({ result, unwind }: Instruction, after: LocalSet): LocalSet {
    return union(result ? withoutLocal(after, result.id) : after, this.onEntry(unwind));
  }

  withOperands(live: LocalSet, { operands }: Instruction): LocalSet {
    let all = live;
    for (const { value } of operands) all = this.withValue(all, value);
    return all;
  }

  private withValue(live: LocalSet, value: Value): LocalSet {
    if (value.kind !== "place") return live;
    let all = this.isTracked(value.local) ? withLocal(live, value.local.id) : live;
    for (const step of value.path)
      if (step.kind === "element") all = this.withValue(all, step.index);
    return all;
  }

  /** Tells whether any set changed. */
  private propagate(postorder: readonly Block[]): boolean {
    let hasChanged = false;
    for (const block of postorder) {
      const live = block.instructions.reduceRight(
        (after, instruction) => this.before(instruction, after),
        this.beforeExit(block.exit),
      );
      if (areSame(live, this.onEntry(block))) continue;
      this.entries[block.index] = live;
      hasChanged = true;
    }
    return hasChanged;
  }
}
