import { constantValue, type hir, substituteAll } from "@nexacore/semantics";
import type { Constant, Value } from "../mir/mir.ts";
import { bodyOf, type Instance, instanceOf } from "../specialise/instances.ts";
import { instanceTarget } from "../specialise/targets.ts";
import { plainInstance } from "../specialise/units.ts";
import type { Builder } from "./builder.ts";
import { emitCall } from "./calls.ts";

/** The expression as static data, if it is made of literals alone. */
export function asConstant(b: Builder, expression: hir.Expression): Constant | null {
  switch (expression.kind) {
    case "literal":
      return literalOf(b, expression, expression.value);
    case "constant": {
      const value = constantValue(b.db, expression.item);
      return value === undefined ? null : literalOf(b, expression, value);
    }
    case "unary": {
      const { operator, operand } = expression;
      const constant =
        operator === "-" && operand.kind === "literal" ? asConstant(b, operand) : null;
      if (constant?.kind !== "scalar") return null;
      const { value } = constant;
      const canNegate = typeof value === "number" || (typeof value === "bigint" && value >= 0n);
      return canNegate ? { ...constant, value: -value } : null;
    }
    case "list": {
      const items: Constant[] = [];
      for (const element of expression.elements) {
        const item = asConstant(b, element);
        if (!item) return null;
        items.push(item);
      }
      return { kind: "list", layout: b.layout(expression.type), items };
    }
    case "construct": {
      const fields: Constant[] = [];
      for (const { index, value } of expression.fields) {
        const field = asConstant(b, value);
        if (!field) return null;
        fields[index] = field;
      }
      const layout = b.layout(expression.type);
      return layout.isShared
        ? null
        : { kind: "record", layout, variant: expression.variant, fields };
    }
    default:
      return null;
  }
}

export function lowerConstantUse(b: Builder, expression: hir.ConstantUse): Value {
  return asConstant(b, expression) ?? callInstance(b, plainInstance("constant", expression.item));
}

export function lowerDefault(b: Builder, { owner, index, type }: hir.DefaultValue): Value {
  const typeArguments = substituteAll(owner.typeArguments, b.lowering.instance.typeArguments);
  const instance = instanceOf("default", { item: owner.item, typeArguments }, index);
  // The commonest defaults mention none of their owner's types, and need no function.
  const { value } = bodyOf(b.db, instance);
  if (value.kind === "literal") return literalOf(b, { type }, value.value);
  const layout = b.layout(type);
  if (value.kind === "list" && value.elements.length === 0)
    return { kind: "list", layout, items: [] };
  if (value.kind === "construct" && value.fields.length === 0 && !layout.isShared) {
    return b.compute({ kind: "construct", variant: value.variant }, [], layout);
  }
  return callInstance(b, instance);
}

function literalOf(b: Builder, { type }: Pick<hir.Literal, "type">, value: hir.Scalar): Constant {
  const layout = b.layout(type);
  return {
    kind: "scalar",
    layout,
    value: layout.representation === "float" ? Number(value) : value,
  };
}

function callInstance(b: Builder, instance: Instance): Value {
  return emitCall(b, instanceTarget(b.db, instance), []);
}
