import { showType } from "@nexacore/semantics";
import type { Target } from "../specialise/targets.ts";
import type {
  Block,
  Exit,
  Instruction,
  Local,
  MirFunction,
  Operand,
  Operation,
  Projection,
  Value,
} from "./mir.ts";

export function dumpFunction(fn: MirFunction): string {
  const parameters = fn.parameters.map(
    (local) => `${local.role} ${showLocal(local)}: ${showType(local.layout.type)}`,
  );
  const header = `fn ${fn.name}(${parameters.join(", ")}) -> ${showType(fn.convention.result.type)}`;
  const frame = fn.locals.filter((local) => local.isInFrame).map(showLocal);
  const lines = fn.hasFrame ? [`async ${header}`, `  frame: ${frame.join(", ")}`] : [header];
  for (const block of fn.blocks) {
    lines.push(`  ${showBlock(block)}:`);
    for (const instruction of block.instructions) lines.push(`    ${showInstruction(instruction)}`);
    lines.push(`    ${showExit(block.exit)}`);
  }
  return `${lines.join("\n")}\n`;
}

function showInstruction({ operation, operands, result, unwind }: Instruction): string {
  const assignment = result ? `${showLocal(result)} = ` : "";
  const edge = unwind ? ` unwind ${showBlock(unwind)}` : "";
  return `${assignment}${showOperation(operation)}(${operands.map(showOperand).join(", ")})${edge}`;
}

function showExit(exit: Exit): string {
  switch (exit.kind) {
    case "jump":
      return `jump ${showBlock(exit.target)}`;
    case "branch":
      return `if ${showInstruction(exit.test)} ${showBlock(exit.yes)} else ${showBlock(exit.no)}`;
    default:
      return exit.kind;
  }
}

function showOperation(operation: Operation): string {
  if (typeof operation === "string") return operation;
  switch (operation.kind) {
    case "construct":
    case "is_variant":
      return `${operation.kind}#${operation.variant}`;
    case "call":
      return `${operation.suspends ? "await" : "call"} ${showTarget(operation.target)}`;
    default:
      return operation.kind;
  }
}

function showTarget(target: Target): string {
  switch (target.kind) {
    case "instance": {
      const { kind, item, typeArguments } = target.instance;
      const types = typeArguments.length > 0 ? `<${typeArguments.map(showType).join(", ")}>` : "";
      return `${kind === "function" ? "" : `${kind} `}${item.path}${types}`;
    }
    case "closure":
      return "closure";
    case "virtual":
      return `virtual#${target.slot}`;
    default:
      return target.name;
  }
}

function showOperand({ access, value }: Operand): string {
  if (access === "mutate") return `var ${showValue(value)}`;
  const isTaken = access === "consume" && value.kind === "place" && value.layout.isManaged;
  return isTaken ? `own ${showValue(value)}` : showValue(value);
}

function showValue(value: Value): string {
  switch (value.kind) {
    case "place":
      return showLocal(value.local) + value.path.map(showProjection).join("");
    case "scalar":
      return typeof value.value === "string"
        ? JSON.stringify(value.value)
        : `${value.value ?? "()"}`;
    case "record":
      return `#${value.variant}(${value.fields.map(showValue).join(", ")})`;
    case "list":
      return `[${value.items.map(showValue).join(", ")}]`;
    case "closure":
      return "closure";
  }
}

function showProjection(projection: Projection): string {
  switch (projection.kind) {
    case "field":
      return `${projection.variant > 0 ? `#${projection.variant}` : ""}.${projection.index}`;
    case "element":
      return `[${showValue(projection.index)}]`;
    case "payload":
      return ".payload";
  }
}

const showLocal = (local: Local): string => `${local.name}_${local.id}`;
const showBlock = (block: Block): string => `b${block.index}`;
