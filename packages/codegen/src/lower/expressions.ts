import { type hir, INT, known, STRING } from "@nexacore/semantics";
import { borrow, consume, mutate, nth, UNREACHABLE, type Value } from "../mir/mir.ts";
import { targetOf } from "../specialise/targets.ts";
import type { Builder } from "./builder.ts";
import { emitCall, lowerCall, lowerValueCall } from "./calls.ts";
import { asConstant, lowerConstantUse, lowerDefault } from "./constants.ts";
import { lowerControlValue } from "./control.ts";
import { lowerInOrder } from "./evaluation-order.ts";
import { lowerClosure } from "./functions.ts";
import {
  lowerArithmetic,
  lowerComparison,
  lowerCompoundAssignment,
  lowerLogical,
  lowerUnary,
} from "./operators.ts";
import { lowerStore, readElement, readField, readMapValue, variableValue } from "./places.ts";

/** Room set aside for each value in an interpolated string. */
const TYPICAL_PART_LENGTH = 12;

/** Where the expression does not end, the builder is left unreachable and the value is meaningless. */
export function lowerValue(b: Builder, expression: hir.Expression): Value {
  if (!b.current) return b.unit;
  b.at = expression.at;
  const value = lowerByKind(b, expression);
  if (expression.type.kind === "never") b.terminate(UNREACHABLE);
  return value;
}

function lowerByKind(b: Builder, expression: hir.Expression): Value {
  switch (expression.kind) {
    case "local":
      return variableValue(b, expression.local);
    case "literal":
      return asConstant(b, expression) ?? b.unit;
    case "call":
      return lowerCall(b, expression);
    case "callValue":
      return lowerValueCall(b, expression);
    case "field":
      return readField(b, expression);
    case "element":
      return readElement(b, expression);
    case "mapValue":
      return readMapValue(b, expression);
    case "constant":
      return lowerConstantUse(b, expression);
    case "default":
      return lowerDefault(b, expression);
    case "interpolate":
      return lowerInterpolation(b, expression);
    case "construct":
      return lowerConstruct(b, expression);
    case "list":
      return asConstant(b, expression) ?? lowerList(b, expression);
    case "closure":
      return lowerClosure(b, expression);
    case "toDyn":
      return lowerToDyn(b, expression);
    case "unary":
      return asConstant(b, expression) ?? lowerUnary(b, expression);
    case "arithmetic":
      return lowerArithmetic(b, expression);
    case "comparison":
      return lowerComparison(b, expression);
    case "logical":
      return lowerLogical(b, expression);
    case "assign":
      if (expression.operator) lowerCompoundAssignment(b, expression, expression.operator);
      else lowerStore(b, expression);
      return b.unit;
    case "invalid":
      throw new Error("a program with errors reached code generation");
    default:
      return lowerControlValue(b, expression);
  }
}

function lowerConstruct(b: Builder, expression: hir.Construct): Value {
  const layout = b.layout(expression.type);
  // The C compiler sees through a struct that is built in place, but not through a static one.
  const constant = layout.representation === "inline" ? null : asConstant(b, expression);
  if (constant) return constant;
  const { fields, variant, at } = expression;
  const values = lowerInOrder(
    b,
    fields.map((field) => field.value),
  );
  const operands = values.map(consume);
  fields.forEach((field, position) => {
    operands[field.index] = consume(nth(values, position));
  });
  b.at = at;
  return b.compute({ kind: "construct", variant }, operands, layout);
}

function lowerList(b: Builder, { type, elements }: hir.ListLiteral): Value {
  const capacity = b.scalar(INT, BigInt(elements.length));
  const list = b.materialise(b.compute("list_with_capacity", [borrow(capacity)], b.layout(type)));
  for (const element of elements) {
    b.emit("list_push", [mutate(list), consume(lowerValue(b, element))]);
  }
  return list;
}

function lowerToDyn(b: Builder, expression: hir.ToDyn): Value {
  const value = lowerValue(b, expression.value);
  const layout = b.layout(expression.type);
  if (value.layout.type.key === layout.type.key) return value;
  const type = b.concrete(expression.value.type);
  return b.compute({ kind: "make_dyn", type }, [consume(value)], layout);
}

function lowerInterpolation(b: Builder, { parts }: hir.Interpolate): Value {
  const [only] = parts;
  // An Int's `to_string` is itself an interpolation.
  if (parts.length === 1 && typeof only === "object" && b.concrete(only.type).key !== INT.key) {
    return textOf(b, lowerValue(b, only), only);
  }
  let capacity = 0;
  for (const part of parts)
    capacity += typeof part === "string" ? part.length : TYPICAL_PART_LENGTH;
  const room = borrow(b.scalar(INT, BigInt(capacity)));
  const text = b.materialise(b.compute("string_with_capacity", [room], b.layout(STRING)));
  for (const part of parts) {
    const value = typeof part === "string" ? b.scalar(STRING, part) : lowerValue(b, part);
    if (value.layout.representation === "int") b.emit("append_int", [mutate(text), borrow(value)]);
    else {
      const piece = typeof part === "string" ? value : textOf(b, value, part);
      b.emit("bytes_append", [mutate(text), borrow(piece)]);
    }
  }
  return text;
}

function textOf(b: Builder, value: Value, source: hir.Expression): Value {
  if (!b.current || value.layout.type.key === STRING.key) return value;
  return emitCall(b, targetOf(b.db, known.toString, [b.concrete(source.type)]), [value]);
}
