/** Numbers and strings. */
import type { FormatSpec, Interpolation, Span, StringLiteral } from "@nexacore/syntax";
import * as build from "../hir/build.ts";
import type * as hir from "../hir/hir.ts";
import { known } from "../known.ts";
import { quoted } from "../types/show.ts";
import { FLOAT, INT, isNamed, STRING, type Type, typeVariable } from "../types/type.ts";
import type { Checker } from "./checker.ts";
import { isLiteralOnly } from "./coerce.ts";
import { infer } from "./expressions.ts";
import { knownType, requireBound } from "./obligations.ts";

export const INT_MAX = 2n ** 63n - 1n;
export const INT_MIN = -(2n ** 63n);

const RADIXES = { x: 16, X: 16, o: 8, b: 2 } as const;

export function inferInt(
  checker: Checker,
  value: bigint,
  at: Span,
  hint: Type | null,
): hir.Expression {
  if (hint && isNamed(hint, known.float)) return inferFloat(checker, Number(value), at);
  if (value > INT_MAX || value < INT_MIN) {
    return checker.error("E0303", "this number does not fit in an Int", at, {
      notes: [`An Int lies between ${INT_MIN} and ${INT_MAX}.`],
    });
  }
  if (hint && isNamed(hint, known.int)) return build.literal(value, INT, at.from);
  const variable = typeVariable(true);
  checker.numerics.push(variable);
  return build.literal(value, variable, at.from);
}

export function inferFloat(checker: Checker, value: number, at: Span): hir.Expression {
  if (Number.isFinite(value)) return build.literal(value, FLOAT, at.from);
  return checker.error("E0303", "this number does not fit in a Float", at);
}

export function inferString(
  checker: Checker,
  node: StringLiteral,
  hint: Type | null,
): hir.Expression {
  const first = node.parts[0] ?? "";
  if (node.parts.length <= 1 && typeof first === "string") {
    const text = build.text(first, node.from);
    return hint && isLiteralOnly(checker, hint)
      ? build.construct(hint, 0, [text], node.from)
      : text;
  }
  const parts = node.parts.map((part) =>
    typeof part === "string" ? part : inferPart(checker, part),
  );
  return { kind: "interpolate", type: STRING, at: node.from, parts };
}

function inferPart(checker: Checker, { value: node, format }: Interpolation): hir.Expression {
  const value = infer(checker, node);
  if (value.type.kind === "never") return value;
  requireBound(checker, { subject: value.type, trait: known.show, args: [] }, node, "a string");
  return format ? applyFormat(checker, value, knownType(checker, value.type, node), format) : value;
}

function applyFormat(
  checker: Checker,
  value: hir.Expression,
  type: Type,
  format: FormatSpec,
): hir.Expression {
  const at = format.from;
  const isInt = isNamed(type, known.int);
  const isFloat = isNamed(type, known.float);
  const misfit = findMisfit(format, isInt, isFloat);
  if (type.kind === "error") return value;
  if (misfit) return checker.error("E0304", `${misfit}, and this is ${quoted(type)}`, format);

  const sign = build.bool(format.showsPlus, at);
  const zeros = build.int(format.padsWithZeros ? format.width : 0, at);
  const precision = build.int(format.precision ?? -1, at);
  let text: hir.Expression;
  if (isInt) {
    const radix = build.int(format.radix ? RADIXES[format.radix] : 10, at);
    const args = [value, radix, build.bool(format.radix === "X", at), sign, zeros];
    text = build.call(known.formatInt, [], args, STRING, at);
  } else if (isFloat) {
    text = build.call(known.formatFloat, [], [value, precision, sign, zeros], STRING, at);
  } else text = { kind: "interpolate", type: STRING, at, parts: [value] };

  const isNumber = isInt || isFloat;
  if (isNumber && (format.width === 0 || format.padsWithZeros)) return text;
  const padding = [
    build.text(format.fill || " ", at),
    build.text(format.align ?? (isNumber ? ">" : "<"), at),
    build.int(format.width, at),
    isNumber ? build.int(-1, at) : precision,
  ];
  return build.call(known.formatText, [], [text, ...padding], STRING, at);
}

function findMisfit(format: FormatSpec, isInt: boolean, isFloat: boolean): string | null {
  if (format.radix && !isInt) return `the format \`${format.radix}\` is for an Int`;
  if (format.precision !== null && isInt) return "a precision is for a Float or text";
  const isForNumbers = format.showsPlus || format.padsWithZeros;
  return isForNumbers && !isInt && !isFloat ? "`+` and `0` in a format are for numbers" : null;
}
