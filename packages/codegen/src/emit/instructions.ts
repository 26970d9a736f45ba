import { SOME } from "@nexacore/semantics";
import { retainerOf } from "../c/counting.ts";
import { methodTable } from "../c/data.ts";
import type { Needs } from "../c/fragment.ts";
import { isPassedByAddress, prototype, returnsByAddress } from "../c/prototypes.ts";
import { cType, hasTag, memberPath } from "../c/types.ts";
import { externAdapter } from "../foreign/externs.ts";
import {
  type Instruction,
  type Local,
  nth,
  type Operand,
  placeOf,
  type Value,
} from "../mir/mir.ts";
import { isPure, type Primitive, type Pure } from "../mir/primitives.ts";
import type { Layout } from "../specialise/layout.ts";
import type { Target } from "../specialise/targets.ts";
import type { Operands } from "./operands.ts";
import { loopFunction, PURE } from "./primitives.ts";

/** The C expression for an instruction that has no effect. */
export function pureExpression(c: Operands, { operation, operands }: Instruction): string {
  const [left, right] = operands;
  if (typeof operation === "string" && isPure(operation)) {
    return PURE[operation](left ? c.value(left.value) : "", right ? c.value(right.value) : "");
  }
  if (typeof operation === "string" || operation.kind !== "is_variant" || !left) {
    throw new Error("an instruction with an effect was used as an expression");
  }
  return variantTest(c, left.value, operation.variant, true);
}

const OPPOSITES: Partial<Record<Primitive, Pure>> = {
  copy: "not",
  not: "copy",
  equal: "not_equal",
  not_equal: "equal",
  less: "greater_or_equal",
  less_or_equal: "greater",
  greater: "less_or_equal",
  greater_or_equal: "less",
};

/** The C expression that is true when a branch's test is false. */
export function negatedTest(c: Operands, test: Instruction): string {
  const { operation, operands } = test;
  if (typeof operation === "string") {
    const opposite = OPPOSITES[operation];
    // A NaN is neither less than a number nor greater or equal.
    if (opposite && nth(operands, 0).value.layout.representation !== "float") {
      return pureExpression(c, { ...test, operation: opposite });
    }
  } else if (operation.kind === "is_variant") {
    return variantTest(c, nth(operands, 0).value, operation.variant, false);
  }
  return `!(${pureExpression(c, test)})`;
}

function variantTest(c: Operands, subject: Value, variant: number, isWanted: boolean): string {
  const { representation } = subject.layout;
  if (representation === "nullable") {
    return `${c.value(subject)} ${(variant === SOME) === isWanted ? "!=" : "=="} NX_NULL`;
  }
  const tag = representation === "tag" ? c.value(subject) : `${c.opened(subject)}_tag`;
  return `${tag} ${isWanted ? "==" : "!="} ${variant}`;
}

export function constructStatement(
  c: Operands,
  result: Local,
  variant: number,
  fields: readonly Operand[],
): string {
  const { needs } = c;
  const { layout } = result;
  const target = c.local(result);
  if (layout.representation === "tag") return `${target} = ${variant};`;
  if (layout.representation === "nullable") {
    return `${target} = ${variant === SOME ? c.value(nth(fields, 0).value) : "NX_NULL"};`;
  }
  const record = c.opened(placeOf(result));
  let text = layout.representation === "box" ? `NX_NEW(${target}); ` : "";
  if (hasTag(needs.db, layout)) text += `${record}_tag = ${variant}; `;
  fields.forEach(({ value }, index) => {
    text += `${record}${memberPath(needs.db, layout, variant, index)} = ${c.value(value)}; `;
  });
  return text.trimEnd();
}

/** `code` sets the package's entry or its table. */
export function packStatement(c: Operands, result: Local, payload: Value, code: string): string {
  const target = c.local(result);
  const type = cType(c.needs, payload.layout);
  const allocation = `nx_package_new(sizeof(${type}), ${c.needs.helper("unpack", payload.layout)})`;
  return `${target} = ${allocation}; ${target}->code.${code}; NX_PAYLOAD(${type}, ${target}) = ${c.value(payload)};`;
}

export function dynStatement(
  c: Operands,
  result: Local,
  held: Value,
  type: Layout["type"],
): string {
  return packStatement(
    c,
    result,
    held,
    `methods = ${methodTable(c.needs, result.layout.type, type)}`,
  );
}

export function unsharePayloadStatement(c: Operands, holder: Value, payload: Layout): string {
  const size = `sizeof(nx_package) + sizeof(${cType(c.needs, payload)})`;
  return `NX_UNSHARE(${c.value(holder)}, ${size}, sizeof(nx_package), ${retainerOf(c.needs, payload)});`;
}

/** For an async target, this only pushes its frame. */
export function callStatement(
  c: Operands,
  target: Target,
  { operands, result }: Instruction,
): string {
  const { convention } = target;
  const args = operands.map(({ value }, index) =>
    isPassedByAddress(nth(convention.parameters, index)) ? c.address(value) : c.value(value),
  );
  const callee = calleeExpression(c, target, operands);
  if (!result) return `${callee}(${args.join(", ")});`;
  if (!returnsByAddress(convention)) return `${c.local(result)} = ${callee}(${args.join(", ")});`;
  return `${callee}(${[c.addressOfLocal(result), ...args].join(", ")});`;
}

function calleeExpression(c: Operands, target: Target, operands: readonly Operand[]): string {
  const { needs } = c;
  switch (target.kind) {
    case "instance":
      return needs.instance(target.instance);
    case "closure":
    case "virtual": {
      const code = target.kind === "closure" ? "entry" : `methods[${target.slot}]`;
      const pointer = `${c.value(nth(operands, 0).value)}->code.${code}`;
      return `((${prototype(needs, target.convention, "(*)")})${pointer})`;
    }
    case "runtime":
      return declareRuntimeFunction(needs, target);
    case "extern":
      return externAdapter(needs, target.item, target.convention);
    case "intrinsic":
      return loopFunction(needs, "nx_task_park");
  }
}

function declareRuntimeFunction(needs: Needs, target: Target & { kind: "runtime" }): string {
  const { name, component, convention } = target;
  return needs.given(name, (inner) => ({
    prototypes: `${prototype(inner, convention, name)};\n`,
    component: component === "core" ? null : component,
  }));
}
