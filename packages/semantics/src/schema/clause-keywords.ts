/** Says a `where` clause in JSON Schema's keywords, as far as it can be said. */
import type { Database } from "@nexacore/query";
import type { ComparisonOperator } from "@nexacore/syntax";
import { checkItem } from "../check/item.ts";
import type * as hir from "../hir/hir.ts";
import { isStandard } from "../ids.ts";
import type { Constraint } from "../items/signature.ts";
import type { JsonObject, JsonValue } from "../json/text.ts";
import { known } from "../known.ts";
import { isNamed } from "../types/type.ts";
import { constantJson } from "./constants.ts";

interface ClauseContext {
  /** Whether an expression is the field that the clause follows. */
  isField(node: hir.Expression | undefined): boolean;
  valueOf(node: hir.Expression | undefined): JsonValue | undefined;
}

const MIRRORED = { "<": ">", "<=": ">=", ">": "<", ">=": "<=", "==": "==", "!=": "!=" } as const;

const BOUNDS = {
  "<": "exclusiveMaximum",
  "<=": "maximum",
  ">": "exclusiveMinimum",
  ">=": "minimum",
} as const;

/** What follows `min` and `max` in the keywords for each type's size. */
const SIZES: ReadonlyMap<string, string> = new Map([
  ["String", "Length"],
  ["List", "Items"],
  ["Set", "Items"],
  ["Map", "Properties"],
]);

export function clauseKeywords(
  db: Database,
  clause: Constraint,
): { keywords: JsonObject; isComplete: boolean } {
  const { body } = checkItem(db, clause.test);
  const context: ClauseContext = {
    isField: (node) =>
      node?.kind === "local" && node.local.id === body?.parameters[clause.field]?.id,
    valueOf: (node) => node && constantJson(db, clause.test, node),
  };
  const parts = (body ? operandsOf("and", body.value) : []).map((each) => translate(context, each));
  const said = parts.filter((part) => part !== null);
  return { keywords: merged(said), isComplete: said.length === parts.length };
}

function translate(context: ClauseContext, node: hir.Expression): JsonObject | null {
  switch (node.kind) {
    case "comparison":
      return (
        ofComparison(context, node.left, node.operator, node.right) ??
        ofComparison(context, node.right, MIRRORED[node.operator], node.left)
      );
    case "call":
      return ofCall(context, node);
    case "unary": {
      const size = sizeOf(context, node.operand, ["is_empty"]);
      if (size) return { [`min${size}`]: 1 };
      const opposite = translate(context, node.operand);
      return opposite && { not: opposite };
    }
    case "logical": {
      const parts = operandsOf(node.operator, node).map((each) => translate(context, each));
      if (!parts.every((part) => part !== null)) return null;
      if (node.operator === "and") return merged(parts);
      const values = parts.map((part) => part.const);
      return values.every((value) => value !== undefined) ? { enum: values } : { anyOf: parts };
    }
    default:
      return null;
  }
}

function ofComparison(
  context: ClauseContext,
  subject: hir.Expression,
  operator: ComparisonOperator,
  other: hir.Expression,
): JsonObject | null {
  const value = context.valueOf(other);
  if (value === undefined) return null;
  if (context.isField(subject)) {
    if (operator === "==") return { const: value };
    if (operator === "!=") return { not: { const: value } };
    const isNumber = isNamed(subject.type, known.int) || isNamed(subject.type, known.float);
    return isNumber ? { [BOUNDS[operator]]: value } : null;
  }
  if (typeof value !== "bigint") return null;
  if (subject.kind === "arithmetic" && subject.operator === "%" && context.isField(subject.left)) {
    const divisor = context.valueOf(subject.right);
    const isPlain = operator === "==" && value === 0n && typeof divisor === "bigint";
    return isPlain && divisor > 0n ? { multipleOf: divisor } : null;
  }
  if (operator === "!=") return null;
  const least = { ">": value + 1n, ">=": value, "==": value, "<": undefined, "<=": undefined };
  const most = { "<": value - 1n, "<=": value, "==": value, ">": undefined, ">=": undefined };
  return sizeBetween(context, subject, least[operator], most[operator]);
}

function ofCall(context: ClauseContext, node: hir.Call): JsonObject | null {
  const size = sizeOf(context, node, ["is_empty"]);
  if (size) return { [`max${size}`]: 0 };
  const [receiver, argument] = argumentsOf(node);
  const method = isStandard(node.callee.item.module) ? node.callee.item.path : "";
  if (method === "Range.contains" && receiver?.kind === "construct" && argument) {
    const [start, end] = receiver.fields.map((field) => context.valueOf(field.value));
    if (typeof start !== "bigint" || typeof end !== "bigint") return null;
    if (context.isField(argument)) return { minimum: start, maximum: end - 1n };
    return sizeBetween(context, argument, start, end - 1n);
  }
  if (method === "List.contains" && context.isField(argument)) {
    const values = context.valueOf(receiver);
    return Array.isArray(values) ? { enum: values } : null;
  }
  const text = context.isField(receiver) ? context.valueOf(argument) : undefined;
  if (typeof text !== "string") return null;
  const literal = text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  if (method === "String.starts_with") return { pattern: `^${literal}` };
  if (method === "String.ends_with") return { pattern: `${literal}$` };
  return method === "String.contains" ? { pattern: literal } : null;
}

function sizeBetween(
  context: ClauseContext,
  node: hir.Expression,
  least: bigint | undefined,
  most: bigint | undefined,
): JsonObject | null {
  const size = sizeOf(context, node, ["len", "char_count"]);
  if (!size || (least ?? 0n) < 0n || (most ?? 0n) < 0n) return null;
  return { [`min${size}`]: least, [`max${size}`]: most };
}

function sizeOf(
  context: ClauseContext,
  node: hir.Expression,
  methods: string[],
): string | undefined {
  if (node.kind !== "call" || !context.isField(argumentsOf(node)[0])) return undefined;
  const { module, path, name } = node.callee.item;
  const [owner = ""] = path.split(".");
  return isStandard(module) && methods.includes(name) ? SIZES.get(owner) : undefined;
}

function argumentsOf(node: hir.Call): hir.Expression[] {
  return [...node.args].sort((left, right) => left.index - right.index).map((each) => each.value);
}

function operandsOf(operator: "and" | "or", node: hir.Expression): hir.Expression[] {
  if (node.kind !== "logical" || node.operator !== operator) return [node];
  return [...operandsOf(operator, node.left), ...operandsOf(operator, node.right)];
}

/** A schema has room for each keyword once, so a repeat goes into `allOf`. */
function merged(parts: readonly JsonObject[]): JsonObject {
  const entries = parts.flatMap((part) => Object.entries(part));
  const stated = entries.filter(([, value]) => value !== undefined);
  const isRepeated = new Set(stated.map(([keyword]) => keyword)).size < stated.length;
  return isRepeated ? { allOf: [...parts] } : Object.fromEntries(stated);
}
