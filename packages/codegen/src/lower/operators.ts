import { BOOL, type hir, INT, known, STRING } from "@nexacore/semantics";
import type { ArithmeticOperator, ComparisonOperator } from "@nexacore/syntax";
import {
  type Block,
  borrow,
  isWholeLocal,
  mutate,
  newBlock,
  nth,
  placeOf,
  type Value,
} from "../mir/mir.ts";
import { isPure, type Primitive, type Pure } from "../mir/primitives.ts";
import { targetOf } from "../specialise/targets.ts";
import type { Builder } from "./builder.ts";
import { emitCall } from "./calls.ts";
import { hold, letGo, lowerInOrder } from "./evaluation-order.ts";
import { lowerValue } from "./expressions.ts";
import { prepareWrite, store } from "./places.ts";
import { unwindTarget } from "./scopes.ts";

const INT_OPERATIONS: Readonly<Record<ArithmeticOperator, Primitive>> = {
  "+": "add",
  "-": "subtract",
  "*": "multiply",
  "/": "divide",
  "%": "remainder",
  "&": "bit_and",
  "|": "bit_or",
  "^": "bit_xor",
  "<<": "shift_left",
  ">>": "shift_right",
};

const FLOAT_OPERATIONS: Readonly<Record<ArithmeticOperator, Primitive>> = {
  ...INT_OPERATIONS,
  "+": "plain_add",
  "-": "plain_subtract",
  "*": "plain_multiply",
  "/": "plain_divide",
  "%": "float_remainder",
};

const COMPARISONS: Readonly<Record<ComparisonOperator, Pure>> = {
  "==": "equal",
  "!=": "not_equal",
  "<": "less",
  "<=": "less_or_equal",
  ">": "greater",
  ">=": "greater_or_equal",
};

/** `Ordering.equal`, which stands between `less` and `greater`. */
const EQUAL = 1;

export function lowerUnary(b: Builder, { operator, operand, at }: hir.Unary): Value {
  const value = lowerValue(b, operand);
  b.at = at;
  if (operator === "not") return b.compute("not", [borrow(value)], value.layout);
  return emitNumeric(b, value.layout.representation === "float" ? "plain_negate" : "negate", [
    value,
  ]);
}

export function lowerArithmetic(b: Builder, { operator, left, right, at }: hir.Arithmetic): Value {
  const operands = lowerInOrder(b, [left, right]);
  const first = nth(operands, 0);
  b.at = at;
  if (first.layout.representation !== "string") {
    return emitNumeric(b, numericOperation(operator, first), operands);
  }
  // When the left side is at its last use this appends in place, so `a + b + c` is linear.
  const text = b.materialise(first);
  b.emit("bytes_append", [mutate(text), borrow(nth(operands, 1))]);
  return text;
}

export function lowerCompoundAssignment(
  b: Builder,
  { target, value, at }: hir.Assign,
  operator: ArithmeticOperator,
): void {
  const mark = b.held.length;
  const resolve = prepareWrite(b, target);
  const right = hold(b, lowerValue(b, value));
  if (b.current) {
    const place = resolve();
    b.at = at;
    if (place.layout.representation === "string") {
      b.emit("bytes_append", [mutate(place), borrow(right.value)]);
    } else {
      const operation = numericOperation(operator, place);
      const operands = [place, right.value];
      // An operation that panics leaves its result alone, so a variable can be its own.
      if (isWholeLocal(place) && place.local.role === "owned") {
        b.emit(operation, operands.map(borrow), place.local, unwindOf(b, operation));
      } else store(b, place, emitNumeric(b, operation, operands));
    }
  }
  letGo(b, mark);
}

function numericOperation(operator: ArithmeticOperator, { layout }: Value): Primitive {
  return (layout.representation === "float" ? FLOAT_OPERATIONS : INT_OPERATIONS)[operator];
}

function emitNumeric(b: Builder, operation: Primitive, operands: readonly Value[]): Value {
  return b.compute(
    operation,
    operands.map(borrow),
    nth(operands, 0).layout,
    unwindOf(b, operation),
  );
}

function unwindOf(b: Builder, operation: Primitive): Block | null {
  return isPure(operation) ? null : unwindTarget(b);
}

export function lowerComparison(b: Builder, { operator, left, right, at }: hir.Comparison): Value {
  const operands = lowerInOrder(b, [left, right]);
  b.at = at;
  return b.current ? emitComparison(b, operator, nth(operands, 0), nth(operands, 1)) : b.unit;
}

export function emitComparison(
  b: Builder,
  operator: ComparisonOperator,
  left: Value,
  right: Value,
): Value {
  const { type, representation } = left.layout;
  const bool = b.layout(BOOL);
  const compare = (first: Value, second: Value): Value =>
    b.compute(COMPARISONS[operator], [borrow(first), borrow(second)], bool);
  if (representation === "int" || representation === "float" || representation === "bool") {
    return compare(left, right);
  }
  const isString = type.key === STRING.key;
  if (operator === "==" || operator === "!=") {
    const isEqual = isString
      ? b.compute("string_equals", [borrow(left), borrow(right)], bool)
      : emitCall(b, targetOf(b.db, known.equals, [type]), [left, right]);
    return operator === "==" ? isEqual : b.compute("not", [borrow(isEqual)], bool);
  }
  if (isString) {
    const order = b.compute("string_order", [borrow(left), borrow(right)], b.layout(INT));
    return compare(order, b.scalar(INT, 0n));
  }
  const ordering = emitCall(b, targetOf(b.db, known.compare, [type]), [left, right]);
  return compare(ordering, { kind: "record", layout: ordering.layout, variant: EQUAL, fields: [] });
}

export function lowerLogical(b: Builder, expression: hir.Logical): Value {
  const result = b.newTemporary(b.layout(BOOL));
  const [yes, no, done] = [newBlock(), newBlock(), newBlock()];
  lowerCondition(b, expression, yes, no);
  b.enter(yes);
  b.assign(result, b.scalar(BOOL, true));
  b.jump(done);
  b.enter(no);
  b.assign(result, b.scalar(BOOL, false));
  b.enter(done);
  return placeOf(result);
}

/** Branches on a Bool without building one for `and`, `or` and `not`. */
export function lowerCondition(b: Builder, condition: hir.Expression, yes: Block, no: Block): void {
  if (condition.kind === "unary") {
    lowerCondition(b, condition.operand, no, yes);
  } else if (condition.kind === "logical") {
    const undecided = newBlock();
    if (condition.operator === "and") lowerCondition(b, condition.left, undecided, no);
    else lowerCondition(b, condition.left, yes, undecided);
    b.enter(undecided);
    lowerCondition(b, condition.right, yes, no);
  } else {
    b.branch(lowerValue(b, condition), yes, no);
  }
}
