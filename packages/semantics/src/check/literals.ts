/** Numbers and strings. */
import type { FormatSpec, Interpolation, Span, StringLiteral } from "@nexacore/syntax";
import * as build from "../hir/build.ts";
import type * as hir from "../hir/hir.ts";
import { known } from "../known.ts";
import { replaceWith } from "../source/reporter.ts";
import { closestName } from "../spelling.ts";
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
  const parts = node.parts.map((part, index) => {
    if (typeof part === "string") return part;
    return rejectRouteParameter(checker, node, index) ?? inferPart(checker, part);
  });
  return { kind: "interpolate", type: STRING, at: node.from, parts };
}

/** `"/users/{id}"`, as other frameworks write a route, with no `id` to put in. */
function rejectRouteParameter(
  checker: Checker,
  { parts }: StringLiteral,
  index: number,
): hir.Invalid | null {
  const [first, before, part] = [parts[0], parts[index - 1], parts[index]];
  if (typeof first !== "string" || typeof before !== "string" || typeof part !== "object")
    return null;
  const { value: name, format } = part;
  if (!first.startsWith("/") || !before.endsWith("/") || name.kind !== "name" || format)
    return null;
  const { scopes, resolver } = checker;
  if (checker.isDamaged || scopes.find(name.text) || resolver.peek(name.text)) return null;
  if (closestName(name.text, scopes.names())) return null;
  return checker.error("E0201", `there is no value called \`${name.text}\` here`, name, {
    notes: [`Braces put a value into a string. A route's parameter is written \`:${name.text}\`.`],
    fixes: [replaceWith({ from: name.from - 1, to: name.to + 1 }, `:${name.text}`)],
  });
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
  const isNumber = isInt || isFloat || isNamed(type, known.decimal);
  const formatError = findFormatError(format, type, isNumber);
  if (type.kind === "error") return value;
  if (formatError)
    return checker.error("E0304", `${formatError}, and this is ${quoted(type)}`, format);

  const sign = build.bool(format.showsPlus, at);
  const zeros = build.int(format.padsWithZeros ? format.width : 0, at);
  const precision = build.int(format.precision ?? -1, at);
  let text: hir.Expression;
  if (isInt) {
    const radix = build.int(format.radix ? RADIXES[format.radix] : 10, at);
    const args = [value, radix, build.bool(format.radix === "X", at), sign, zeros];
    text = build.call(known.formatInt, [], args, STRING, at);
  } else if (isNumber) {
    text = build.call(
      isFloat ? known.formatFloat : known.formatDecimal,
      [],
      [value, precision, sign, zeros],
      STRING,
      at,
    );
  } else text = { kind: "interpolate", type: STRING, at, parts: [value] };

  if (isNumber && (format.width === 0 || format.padsWithZeros)) return text;
  const padding = [
    build.text(format.fill || " ", at),
    build.text(format.align ?? (isNumber ? ">" : "<"), at),
    build.int(format.width, at),
    isNumber ? build.int(-1, at) : precision,
  ];
  return build.call(known.formatText, [], [text, ...padding], STRING, at);
}

function findFormatError(format: FormatSpec, type: Type, isNumber: boolean): string | null {
  const isInt = isNamed(type, known.int);
  if (format.radix && !isInt) return `the format \`${format.radix}\` is for an Int`;
  // Cutting the text of any other value short would show a wrong value.
  const takesPrecision = isNumber ? !isInt : isNamed(type, known.string);
  if (format.precision !== null && !takesPrecision)
    return "a precision is for a Float, a Decimal or a String";
  const isForNumbers = format.showsPlus || format.padsWithZeros;
  return isForNumbers && !isNumber ? "`+` and `0` in a format are for numbers" : null;
}
