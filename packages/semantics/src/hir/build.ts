/** Constructors for the HIR that stands in for sugar, and for derived methods. */
import type { ComparisonOperator } from "@nexacore/syntax";
import type { ItemId } from "../ids.ts";
import { BOOL, INT, listOf, NEVER, STRING, type Type, VOID } from "../types/type.ts";
import type * as hir from "./hir.ts";

export const WILDCARD: hir.Pattern = { kind: "wildcard" };

export function literal(value: hir.Scalar, type: Type, at: number): hir.Literal {
  return { kind: "literal", type, at, value };
}

export const voidValue = (at: number): hir.Literal => literal(null, VOID, at);
export const bool = (value: boolean, at: number): hir.Literal => literal(value, BOOL, at);
export const int = (value: number | bigint, at: number): hir.Literal =>
  literal(BigInt(value), INT, at);
export const text = (value: string, at: number): hir.Literal => literal(value, STRING, at);

export function use(local: hir.Local, at: number = local.at): hir.LocalUse {
  return { kind: "local", type: local.type, at, local };
}

export function operands(values: readonly hir.Expression[]): hir.Operand[] {
  return values.map((value, index) => ({ index, value }));
}

export function call(
  item: ItemId,
  typeArguments: readonly Type[],
  args: readonly hir.Expression[],
  type: Type,
  at: number,
): hir.Call {
  return { kind: "call", type, at, callee: { item, typeArguments }, args: operands(args) };
}

export function construct(
  type: Type,
  variant: number,
  fields: readonly hir.Expression[],
  at: number,
): hir.Construct {
  return { kind: "construct", type, at, variant, fields: operands(fields) };
}

export function field(target: hir.Expression, index: number, type: Type): hir.FieldAccess {
  return { kind: "field", type, at: target.at, target, index };
}

export function list(item: Type, elements: readonly hir.Expression[], at: number): hir.ListLiteral {
  return { kind: "list", type: listOf(item), at, elements };
}

export function assign(target: hir.Expression, value: hir.Expression, at: number): hir.Assign {
  return { kind: "assign", type: VOID, at, operator: null, target, value };
}

export function not(operand: hir.Expression): hir.Unary {
  return { kind: "unary", type: BOOL, at: operand.at, operator: "not", operand };
}

export function compare(
  operator: ComparisonOperator,
  left: hir.Expression,
  right: hir.Expression,
  at: number,
): hir.Comparison {
  return { kind: "comparison", type: BOOL, at, operator, left, right };
}

export function block(
  statements: readonly hir.Statement[],
  result: hir.Expression | null,
  at: number,
): hir.Block {
  return { kind: "block", type: result?.type ?? VOID, at, statements, result };
}

export function bind(local: hir.Local): hir.Pattern {
  return { kind: "bind", local };
}

export function variantPattern(variant: number, fields: readonly hir.Pattern[]): hir.Pattern {
  return { kind: "construct", variant, fields };
}

export function define(local: hir.Local, value: hir.Expression): hir.Let {
  return { kind: "let", at: local.at, pattern: bind(local), value };
}

export function arm(pattern: hir.Pattern, body: hir.Expression): hir.Arm {
  return { pattern, guard: null, body };
}

export function match(
  subject: hir.Expression,
  arms: readonly hir.Arm[],
  type: Type,
  at: number,
): hir.Match {
  return { kind: "match", type, at, subject, arms };
}

/** An `if` that gives no value. */
export function when(
  condition: hir.Expression,
  body: hir.Expression,
  otherwise: hir.Expression | null = null,
  pattern: hir.Pattern | null = null,
): hir.If {
  return {
    kind: "if",
    type: VOID,
    at: condition.at,
    branches: [{ pattern, condition, body }],
    otherwise,
  };
}

export function returning(value: hir.Expression, at: number): hir.Return {
  return { kind: "return", type: NEVER, at, value };
}

/** Numbers the locals of one item. */
export class Locals {
  readonly all: hir.Local[] = [];

  declare(name: string, type: Type, isMutable: boolean, at: number): hir.Local {
    const local = { id: this.all.length, name, isMutable, at, type };
    this.all.push(local);
    return local;
  }

  temporary(type: Type, at: number, isMutable = false): hir.Local {
    return this.declare("", type, isMutable, at);
  }

  /** Evaluates `value` now, as part of `statements`, and gives a way to mention the result. */
  hold(value: hir.Expression, statements: hir.Statement[], isMutable = false): hir.Expression {
    if (value.kind === "literal" && !isMutable) return value;
    const local = this.temporary(value.type, value.at, isMutable);
    statements.push(define(local, value));
    return use(local);
  }
}
