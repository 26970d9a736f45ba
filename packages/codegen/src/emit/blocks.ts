import { cString } from "../c/literals.ts";
import { RESULT, returnsByAddress, returnsValue } from "../c/prototypes.ts";
import type { SourceLines } from "../c/source-lines.ts";
import {
  type Block,
  type Exit,
  type Instruction,
  type MirFunction,
  NO_POSITION,
  nth,
  type Value,
} from "../mir/mir.ts";
import { isChecked, isPure, type Primitive } from "../mir/primitives.ts";
import type { CodegenOptions } from "../options.ts";
import { hotBlocks } from "./hot-blocks.ts";
import {
  callStatement,
  constructStatement,
  dynStatement,
  negatedTest,
  packStatement,
  pureExpression,
  unsharePayloadStatement,
} from "./instructions.ts";
import { FRAME, type Operands } from "./operands.ts";
import { compactStatement, effectStatement } from "./primitives.ts";

/** Writes a function's blocks as labelled statements. */
export class BlockWriter {
  /** Each has a label `resumeN`, numbered from 1. */
  suspensions = 0;
  usesResultVariable = false;
  private isHot = false;

  constructor(
    private readonly fn: MirFunction,
    private readonly c: Operands,
    private readonly lines: SourceLines,
    private readonly options: CodegenOptions,
  ) {}

  writeAll(): void {
    const labelled = jumpTargets(this.fn.blocks);
    const hot = this.options.optimises ? hotBlocks(this.fn) : null;
    for (const block of this.fn.blocks) {
      this.isHot = hot?.has(block) === true;
      // The label goes with the block's first statement, so that a debugger finds it on that line.
      this.lines.moveTo(block.instructions[0]?.at ?? NO_POSITION);
      if (labelled[block.index]) this.lines.write(`${label(block)}:`);
      const returned = this.valueReturnedBy(block);
      for (const instruction of block.instructions) {
        this.lines.moveTo(instruction.at);
        if (instruction === returned) continue;
        this.lines.write(this.statement(instruction));
      }
      if (returned) this.lines.write(`return ${this.c.value(nth(returned.operands, 0).value)};`);
      else this.writeExit(block.exit, block.index + 1);
    }
  }

  /** A result that is set with nothing left to release needs no variable. */
  private valueReturnedBy({ instructions, exit }: Block): Instruction | null {
    const last = exit.kind === "return" ? instructions.at(-1) : null;
    return last?.operation === "set_result" && returnsValue(this.fn.convention) ? last : null;
  }

  private statement(instruction: Instruction): string {
    const { c } = this;
    const { operation, operands, result } = instruction;
    if (typeof operation === "string") return this.primitiveStatement(operation, instruction);
    if (operation.kind === "call") {
      const call = callStatement(c, operation.target, instruction);
      const check = instruction.unwind ? ` ${this.checkAfterCall(instruction.unwind)}` : "";
      return operation.suspends && this.fn.hasFrame
        ? `${call} ${this.suspension()}${check}`
        : call + check;
    }
    const first = (): Value => nth(operands, 0).value;
    if (operation.kind === "unshare_payload")
      return unsharePayloadStatement(c, first(), operation.layout);
    if (!result) return ";";
    switch (operation.kind) {
      case "construct":
        return constructStatement(c, result, operation.variant, operands);
      case "is_variant":
        return `${c.local(result)} = ${pureExpression(c, instruction)};`;
      case "make_closure":
        return packStatement(c, result, first(), `entry = (nx_function)${operation.symbol}`);
      case "make_dyn":
        return dynStatement(c, result, first(), operation.type);
    }
  }

  private primitiveStatement(operation: Primitive, instruction: Instruction): string {
    const { c } = this;
    const { operands, result, unwind } = instruction;
    if (isPure(operation)) {
      return result ? `${c.local(result)} = ${pureExpression(c, instruction)};` : ";";
    }
    if (isChecked(operation)) {
      if (!unwind) throw new Error(`${operation} has nowhere to unwind to`);
      const args = operands.map(({ value }) => c.value(value));
      if (result) args.unshift(c.addressOfLocal(result));
      const isFrameCheck = operation === "check_stack" && this.fn.convention.isAsync;
      return this.guard(isFrameCheck ? "check_frames" : operation, args, unwind);
    }
    if (operation === "count_place") return this.countPlace();
    if (operation === "set_result")
      return `${this.resultPlace()} = ${c.value(nth(operands, 0).value)};`;
    const destination = result && { variable: c.local(result), layout: result.layout };
    return (
      (!this.isHot && compactStatement(c, operation, operands)) ||
      effectStatement(c, operation, operands, destination)
    );
  }

  /** A transparent function notes no position, since its caller will. */
  private checkAfterCall(unwind: Block): string {
    if (!this.fn.isTransparent) return this.guard("failed", [], unwind);
    return `if (NX_FAILED) goto ${label(unwind)};`;
  }

  /** Calls a runtime function that is true if it failed, and that notes where in the panic. */
  private guard(check: string, args: readonly string[], unwind: Block): string {
    let call = `nx_${check}(`;
    for (const argument of args) call += `${argument}, `;
    const position = this.fn.isTransparent ? "0, 0" : `${this.lines.line}, ${this.lines.column}`;
    return `if (${call}${position})) goto ${label(unwind)};`;
  }

  private countPlace(): string {
    const { moduleToken, line, column } = this.lines;
    this.c.needs.given("nx_count_place", () => ({ component: "coverage" }));
    return `NX_COUNT_PLACE("${moduleToken}:${line}:${column}");`;
  }

  private suspension(): string {
    const state = ++this.suspensions;
    return `${FRAME}->_head.state = ${state}; return; resume${state}:`;
  }

  private resultPlace(): string {
    const { convention } = this.fn;
    if (convention.isAsync) return `*${FRAME}->${RESULT}`;
    if (returnsByAddress(convention)) return `*${RESULT}`;
    this.usesResultVariable = true;
    return RESULT;
  }

  private writeExit(exit: Exit, following: number): void {
    const { lines } = this;
    switch (exit.kind) {
      case "jump":
        if (exit.target.index !== following) lines.write(`goto ${label(exit.target)};`);
        break;
      case "branch": {
        lines.moveTo(exit.test.at);
        if (exit.yes.index === following) {
          lines.write(`if (${negatedTest(this.c, exit.test)}) goto ${label(exit.no)};`);
        } else {
          lines.write(`if (${pureExpression(this.c, exit.test)}) goto ${label(exit.yes)};`);
          if (exit.no.index !== following) lines.write(`goto ${label(exit.no)};`);
        }
        break;
      }
      case "return":
        lines.write(this.leave(RESULT));
        break;
      case "unwind":
        lines.write(this.locatePanic() + this.leave("0"));
        break;
      case "unreachable":
        lines.write("nx_unreachable();");
    }
  }

  private locatePanic(): string {
    const { isTransparent, name } = this.fn;
    if (isTransparent) return "";
    if (this.options.hidesPaths) return `NX_LOCATE_PANIC("${this.lines.moduleToken}"); `;
    if (!this.options.tracesCalls) return `NX_LOCATE_PANIC(${this.lines.file}); `;
    return `nx_trace_panic(${this.lines.file}, ${cString(name).literal}); `;
  }

  private leave(value: string): string {
    const { convention } = this.fn;
    if (this.fn.hasFrame) return `nx_frame_pop(sizeof *${FRAME}); return;`;
    return returnsValue(convention) ? `return ${value};` : "return;";
  }
}

function label(block: Block): string {
  return `b${block.index}`;
}

/** By block, whether it is entered other than by falling into it. */
function jumpTargets(blocks: readonly Block[]): boolean[] {
  const isTarget = blocks.map(() => false);
  for (const { index, instructions, exit } of blocks) {
    for (const { unwind } of instructions) if (unwind) isTarget[unwind.index] = true;
    if (exit.kind === "jump" && exit.target.index !== index + 1) isTarget[exit.target.index] = true;
    if (exit.kind === "branch") {
      const fallsIntoYes = exit.yes.index === index + 1;
      if (!fallsIntoYes) isTarget[exit.yes.index] = true;
      if (fallsIntoYes || exit.no.index !== index + 1) isTarget[exit.no.index] = true;
    }
  }
  return isTarget;
}
