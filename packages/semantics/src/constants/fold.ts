/** Works out constants that are numbers, Bools or Strings, exactly as the program would. */
import { type Database, query } from "@nexacore/query";
import {
  type ArithmeticOperator,
  type ComparisonOperator,
  createDiagnostic,
  type Diagnostic,
} from "@nexacore/syntax";
import { checkItem } from "../check/item.ts";
import { INT_MAX, INT_MIN } from "../check/literals.ts";
import type * as hir from "../hir/hir.ts";
import { forEachChild } from "../hir/walk.ts";
import type { ItemId } from "../ids.ts";
import { isEvaluable } from "../items/constant-references.ts";
import { known } from "../known.ts";
import { type Location, locate } from "../source/locations.ts";
import { tokenAt } from "../source/reporter.ts";
import { isNamed } from "../types/type.ts";

/** Undefined for anything that is left to be computed when the program first uses it. */
type Folded = hir.Scalar | undefined;

const MAX_TEXT_LENGTH = 1 << 20;

interface Folding {
  readonly db: Database;
  readonly item: ItemId;
  readonly diagnostics: Diagnostic<Location>[];
  isBroken: boolean;
}

export interface FoldedConstant {
  readonly value: Folded;
  readonly diagnostics: readonly Diagnostic<Location>[];
  /** The constant has an error, or mentions a constant that has one. */
  readonly isBroken: boolean;
}

export const foldConstant = query("foldConstant", (db: Database, item: ItemId): FoldedConstant => {
  const checked = isEvaluable(db, item) ? checkItem(db, item) : null;
  if (!checked?.body || checked.diagnostics.some((each) => each.severity === "error"))
    return { value: undefined, diagnostics: [], isBroken: true };
  const folding: Folding = { db, item, diagnostics: [], isBroken: false };
  const value = fold(folding, checked.body.value);
  return { value, diagnostics: folding.diagnostics, isBroken: folding.isBroken };
});

export function constantValue(db: Database, item: ItemId): Folded {
  return foldConstant(db, item).value;
}

/** The value of an expression in `item`, if it is a constant scalar. */
export function foldExpression(db: Database, item: ItemId, node: hir.Expression): Folded {
  return fold({ db, item, diagnostics: [], isBroken: false }, node);
}

function fold(folding: Folding, node: hir.Statement): Folded {
  switch (node.kind) {
    case "literal":
      return typeof node.value === "bigint" && isNamed(node.type, known.float)
        ? Number(node.value)
        : node.value;
    case "constant": {
      const { value, isBroken } = foldConstant(folding.db, node.item);
      folding.isBroken ||= isBroken;
      return value;
    }
    case "invalid":
      folding.isBroken = true;
      return undefined;
    case "unary": {
      const operand = fold(folding, node.operand);
      if (typeof operand === "bigint") return inRange(folding, node, -operand);
      if (typeof operand === "number") return -operand;
      return typeof operand === "boolean" ? !operand : undefined;
    }
    case "logical": {
      const left = fold(folding, node.left);
      if (left === undefined) return undefined;
      return left === (node.operator === "or") ? left : fold(folding, node.right);
    }
    case "comparison":
      return compare(node.operator, fold(folding, node.left), fold(folding, node.right));
    case "arithmetic":
      return calculate(folding, node, fold(folding, node.left), fold(folding, node.right));
    case "interpolate": {
      const parts = node.parts.map((part) =>
        typeof part === "string" ? part : fold(folding, part),
      );
      const isPlain = parts.every((part) => ["string", "bigint", "boolean"].includes(typeof part));
      return isPlain ? limited(folding, node, parts.map(String)) : undefined;
    }
    default:
      forEachChild(node, (child) => fold(folding, child));
      return undefined;
  }
}

function calculate(folding: Folding, node: hir.Arithmetic, left: Folded, right: Folded): Folded {
  const { operator } = node;
  if (typeof left === "string" && typeof right === "string")
    return limited(folding, node, [left, right]);
  if (typeof left === "number" && typeof right === "number")
    return FLOAT_OPERATORS[operator]?.(left, right);
  if (typeof left !== "bigint" || typeof right !== "bigint") return undefined;
  if ((operator === "/" || operator === "%") && right === 0n)
    return fail(folding, node, "this constant divides by zero");
  if ((operator === "<<" || operator === ">>") && (right < 0n || right > 63n)) {
    return fail(folding, node, `this constant shifts by ${right}, which is not between 0 and 63`);
  }
  return inRange(folding, node, INT_OPERATORS[operator](left, right));
}

const FLOAT_OPERATORS: Partial<
  Record<ArithmeticOperator, (left: number, right: number) => number>
> = {
  "+": (left, right) => left + right,
  "-": (left, right) => left - right,
  "*": (left, right) => left * right,
  "/": (left, right) => left / right,
  "%": (left, right) => left % right,
};

const INT_OPERATORS: Record<ArithmeticOperator, (left: bigint, right: bigint) => bigint> = {
  "+": (left, right) => left + right,
  "-": (left, right) => left - right,
  "*": (left, right) => left * right,
  "/": (left, right) => left / right,
  "%": (left, right) => left % right,
  "&": (left, right) => left & right,
  "|": (left, right) => left | right,
  "^": (left, right) => left ^ right,
  "<<": (left, right) => BigInt.asIntN(64, left << right),
  ">>": (left, right) => left >> right,
};

function compare(operator: ComparisonOperator, left: Folded, right: Folded): Folded {
  if (left === undefined || right === undefined || left === null || right === null)
    return undefined;
  if (operator === "==" || operator === "!=") return (left === right) === (operator === "==");
  const order = orderOf(left, right);
  return { "<": order < 0, "<=": order <= 0, ">": order > 0, ">=": order >= 0 }[operator];
}

/** Negative, zero or positive, like a comparator; NaN if either value is NaN. */
function orderOf(left: NonNullable<Folded>, right: NonNullable<Folded>): number {
  if (typeof left === "string" && typeof right === "string") return compareText(left, right);
  if (left === right) return 0;
  if (left < right) return -1;
  return left > right ? 1 : Number.NaN;
}

/** Strings are ordered by their UTF-8 bytes, which JavaScript's order is not. */
function compareText(left: string, right: string): number {
  const [first, second] = [[...left], [...right]];
  const index = first.findIndex((character, position) => character !== second[position]);
  if (index < 0) return first.length - second.length;
  return (first[index]?.codePointAt(0) ?? 0) - (second[index]?.codePointAt(0) ?? -1);
}

function inRange(folding: Folding, node: hir.Expression, value: bigint): Folded {
  return value < INT_MIN || value > INT_MAX
    ? fail(folding, node, "this constant overflows an Int")
    : value;
}

function limited(folding: Folding, node: hir.Expression, parts: readonly string[]): Folded {
  const length = parts.reduce((sum, part) => sum + part.length, 0);
  return length > MAX_TEXT_LENGTH
    ? fail(folding, node, `this constant is longer than ${MAX_TEXT_LENGTH} characters`)
    : parts.join("");
}

function fail(folding: Folding, node: hir.Expression, message: string): undefined {
  const at = locate(folding.item, tokenAt(node.at));
  folding.diagnostics.push(createDiagnostic("E0412", message, at));
  folding.isBroken = true;
  return undefined;
}
