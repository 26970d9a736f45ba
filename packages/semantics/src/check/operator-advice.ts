/** What to write where an operator does not apply. */
import type { Span } from "@nexacore/syntax";
import { functionSignature } from "../items/lookup.ts";
import { known } from "../known.ts";
import { locate } from "../source/locations.ts";
import type { Details } from "../source/reporter.ts";
import { inherentMethods } from "../traits/impls.ts";
import { quoted } from "../types/show.ts";
import { ERROR, isNamed, substitute, type Type } from "../types/type.ts";
import type { Checker } from "./checker.ts";
import { isPostfix } from "./conversions.ts";
import type { Operand } from "./operators.ts";

/** The methods that do an operator's work, by convention. */
const OPERATOR_METHODS: Readonly<Record<string, readonly string[]>> = {
  "+": ["add", "add_days", "concat"],
  "-": ["sub", "since", "days_since", "difference"],
  "*": ["mul", "repeat"],
  "/": ["div"],
  "|": ["union"],
  "&": ["intersection"],
  "^": ["symmetric_difference"],
};

/** `isAssigned` is for `+=` and its relatives. */
export function adviseOperator(
  checker: Checker,
  operator: string,
  type: Type,
  operands: readonly [left: Operand, right: Operand],
  isAssigned: boolean,
): Details {
  const note = noteFor(operator, type, isAssigned);
  if (note) return { notes: [note] };
  if (type.kind !== "named") return {};
  const [left, right] = operands;
  const own = inherentMethods(checker.db, type.item);
  const methods = (OPERATOR_METHODS[operator] ?? [])
    .flatMap((name) => own.get(name)?.slice(0, 1) ?? [])
    .map((item) => ({ name: item.name, found: functionSignature(checker.db, item) }))
    .filter(({ found }) => found.hasReceiver && !found.isPrivate && found.parameters.length > 1)
    .map(({ name, found }) => ({
      name,
      takes: substitute(found.parameters[1]?.type ?? ERROR, type.args),
      needsMore: found.parameters.slice(2).some((parameter) => !parameter.hasDefault),
    }));
  const fitting = methods.find(({ takes }) => checker.unifier.canUnify(takes, right.value.type));
  const method = fitting ?? methods[0];
  if (!method) return {};
  const call = `.${method.name}(...)`;
  const notes = [
    `Operators are for Ints and Floats. Use \`${call}\`, which takes ${quoted(method.takes)}.`,
  ];
  if (!fitting || fitting.needsMore || isAssigned) return { notes };
  return { notes, ...callInstead(checker, left.at, method.name, right.at) };
}

/** A fix that turns `left op right` into `left.method(right)`. */
export function callInstead(checker: Checker, left: Span, method: string, right: Span): Details {
  const { item } = checker.resolver;
  const [open, close] = isPostfix(left) ? ["", ""] : ["(", ")"];
  const edits = [
    { at: locate(item, left, "start"), text: open },
    { at: locate(item, { from: left.to, to: right.from }, "spaced"), text: `${close}.${method}(` },
    { at: locate(item, right, "end"), text: ")" },
  ];
  return { fixes: [{ title: `Call \`${method}\``, edits: edits.filter(({ text }) => text) }] };
}

function noteFor(operator: string, type: Type, isAssigned: boolean): string | null {
  const isSequence = isNamed(type, known.list) || isNamed(type, known.bytes);
  if (isSequence && operator === "+" && (isAssigned || isNamed(type, known.bytes)))
    return "Add one to another with `xs.extend(ys)`.";
  if (isNamed(type, known.list) && operator === "*") return "Use `List.filled(count, value)`.";
  if (isNamed(type, known.map) && operator === "|") return "Merge maps with `map.extend(other)`.";
  if (isNamed(type, known.string) && operator === "%")
    return 'Put values in a string with `"{value}"`.';
  if (isNamed(type, known.bool)) return "Combine Bools with `and`, `or` and `!=`.";
  if (isNamed(type, known.json))
    return "A Json may hold anything. Read it first, as with `.into<Int>()?`.";
  if (isNamed(type, known.option))
    return "It may be `none`. Use `.or(default)` or `if let some(x) = ...` first.";
  if (isNamed(type, known.result)) return "It may be an error. Use `?` or `.or(default)` first.";
  return null;
}
