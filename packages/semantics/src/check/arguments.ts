/** Matches the arguments of a call to its parameters, and checks each. */
import type { Argument, Call, Expression, Span } from "@nexacore/syntax";
import { CALL_ADVICE } from "../habits.ts";
import type * as hir from "../hir/hir.ts";
import { isStandard } from "../ids.ts";
import type { Referent } from "../items/facts.ts";
import type { Bound, ParameterSignature } from "../items/signature.ts";
import { known } from "../known.ts";
import { isDamaged } from "../source/item-syntax.ts";
import { locate, nameLocation } from "../source/locations.ts";
import { nearMiss, tokenAt } from "../source/reporter.ts";
import { counted, listNames } from "../spelling.ts";
import { showType } from "../types/show.ts";
import {
  ERROR,
  HAS_VARIABLE,
  isNamed,
  isVoid,
  substitute,
  type Type,
  typeArgument,
} from "../types/type.ts";
import { resolved, shallow } from "../types/unify.ts";
import type { Checker } from "./checker.ts";
import { coerce, reportMismatch, tryCoerce } from "./coerce.ts";
import { infer } from "./expressions.ts";
import { JSON_TYPE } from "./json-literals.ts";
import { solveObligations } from "./obligations.ts";
import { isTemporary, overlap, requireMutable } from "./places.ts";

export interface Receiver {
  readonly value: hir.Expression;
  readonly node: Expression;
}

export interface Callable {
  readonly name: string;
  /** Null for a variant or a function value, which have no defaults. */
  readonly callee: hir.Callee | null;
  readonly parameters: readonly ParameterSignature[];
  readonly bounds?: readonly Bound[];
  /** Substituted into the parameters' types; absent when the callee is not generic. */
  readonly typeArguments?: readonly Type[];
  readonly returnType: Type;
  readonly receiver?: Receiver | null;
  /** The type that is expected of the call's result. */
  readonly hint: Type | null;
  refer?(parameter: number): Referent;
  /** Told where each parameter's argument stands, before any is checked. */
  whenMatched?(spans: readonly (Span | undefined)[]): void;
}

/** In the order of evaluation, with defaults last. Null when they do not fit the parameters. */
export function checkArguments(
  checker: Checker,
  node: Call,
  callable: Callable,
): hir.Operand[] | null {
  const { parameters, typeArguments, receiver, callee } = callable;
  const positions = positionsInOrder(node, callable) ?? matchArguments(checker, node, callable);
  if (!positions) {
    skipArguments(checker, node);
    return null;
  }
  const spans = new Array<Span | undefined>(parameters.length);
  if (receiver) spans[0] = receiver.node;
  let hasClosures = false;
  node.args.forEach(({ value }, order) => {
    spans[positions[order] ?? 0] = value;
    hasClosures ||= value.kind === "closure";
  });
  callable.whenMatched?.(spans);

  const types = parameters.map(({ type }) =>
    typeArguments ? substitute(type, typeArguments) : type,
  );
  const hints = hintsFromResult(checker, callable, types);
  const first = receiver ? 1 : 0;
  // Made at its full length, since an array that grows keeps spare room for as long as it lives.
  const operands = new Array<hir.Operand>(first + node.args.length);
  // Closures go last, so that the other arguments can tell the types of their parameters.
  for (let round = 0; round <= Number(hasClosures); round++) {
    for (let order = 0; order < node.args.length; order++) {
      const argument = node.args[order];
      if (!argument || Number(argument.value.kind === "closure") !== round) continue;
      if (round > 0) solveObligations(checker);
      const index = positions[order] ?? 0;
      const type = types[index] ?? ERROR;
      const value = checkArgument(checker, argument, callable, index, type, hints[index] ?? ERROR);
      operands[first + order] = { index, value };
    }
  }
  if (receiver) operands[0] = { index: 0, value: checkReceiver(checker, receiver, callable) };
  reportOverlaps(checker, operands, parameters, spans);

  if (callee && operands.length < parameters.length) {
    types.forEach((type, index) => {
      if (!spans[index])
        operands.push({
          index,
          value: { kind: "default", type, at: node.to - 1, owner: callee, index },
        });
    });
  }
  return operands;
}

/** For a call that cannot be made: its arguments may still use names, or hold errors of their own. */
export function skipArguments(checker: Checker, node: Call): hir.Invalid {
  const invalid = checker.invalid(node);
  for (const argument of node.args) infer(checker, argument.value, ERROR);
  return invalid;
}

/** `matchArguments` for the commonest call, which gives every parameter and names none. */
function positionsInOrder({ args }: Call, { parameters, receiver }: Callable): number[] | null {
  const first = receiver ? 1 : 0;
  if (first + args.length !== parameters.length || args.some(isLabelled)) return null;
  return args.map((_, order) => first + order);
}

function isLabelled({ name }: Argument): boolean {
  return name !== null;
}

/** For each argument, the parameter that it fills. */
function matchArguments(checker: Checker, node: Call, callable: Callable): number[] | null {
  const { parameters, name, callee } = callable;
  const first = callable.receiver ? 1 : 0;
  const positions: number[] = [];
  const reject = (code: string, message: string, at: Span, details = {}): null => {
    if (checker.isDamaged || (callee && isDamaged(checker.db, callee.item))) return null;
    const declared =
      callee && !isStandard(callee.item.module)
        ? [{ at: nameLocation(checker.db, callee.item), text: "declared here" }]
        : [];
    checker.error(code, message, at, {
      secondary: declared,
      notes: [adviseCall(node, callable) ?? `It takes \`(${describe(parameters.slice(first))})\`.`],
      ...details,
    });
    return null;
  };

  let hasNamed = false;
  for (const [order, argument] of node.args.entries()) {
    const label = argument.name;
    const index = label
      ? parameters.findIndex((parameter) => parameter.name === label.text)
      : first + order;
    if (label && index < first) {
      const names = parameters.slice(first).map((parameter) => parameter.name);
      return reject(
        "E0321",
        `\`${name}\` has no parameter called \`${label.text}\``,
        label,
        nearMiss(label, names),
      );
    }
    if (label && positions.includes(index))
      return reject("E0321", `\`${label.text}\` is given twice`, label);
    if (!label && hasNamed)
      return reject("E0321", "an argument without a name cannot follow a named one", argument);
    if (index >= parameters.length) {
      const message = `\`${name}\` takes ${counted(parameters.length - first, "argument")}, but has ${node.args.length} here`;
      return reject("E0320", message, argument);
    }
    if (label && callable.refer) checker.resolver.refer(label, callable.refer(index));
    hasNamed ||= label !== null;
    positions.push(index);
  }
  if (first + positions.length === parameters.length) return positions;
  const missing = parameters.filter(
    (parameter, index) => index >= first && !parameter.hasDefault && !positions.includes(index),
  );
  if (missing.length === 0) return positions;
  const wanted = missing.every((parameter) => parameter.name)
    ? `a value for ${listNames(missing.map((parameter) => parameter.name))}`
    : `${counted(missing.length, "more argument")}`;
  return reject("E0320", `\`${name}\` needs ${wanted}`, { from: node.callee.to - 1, to: node.to });
}

function adviseCall(node: Call, { callee, receiver, name }: Callable): string | undefined {
  if (!callee || !isStandard(callee.item.module)) return undefined;
  if (name === "print" && node.args.length > 1)
    return 'Join the values in one string: `print("{a} {b}")`.';
  const type = receiver && shallow(receiver.value.type);
  const owner = type?.kind === "named" ? `${type.item.name}.` : "";
  return CALL_ADVICE.get(`${owner}${name}/${node.args.length}`);
}

function describe(parameters: readonly ParameterSignature[]): string {
  const described = parameters.map(
    ({ name, type, isVar, hasDefault }) =>
      `${isVar ? "var " : ""}${name ? `${name}: ` : ""}${showType(type)}${hasDefault ? " = ..." : ""}`,
  );
  return described.join(", ");
}

/** The parameters' types, supposing that the result has the hinted type. Binds no variable. */
function hintsFromResult(
  checker: Checker,
  callable: Callable,
  types: readonly Type[],
): readonly Type[] {
  const { hint, returnType } = callable;
  if (
    !hint ||
    hint.kind === "variable" ||
    hint.kind === "dyn" ||
    !(returnType.flags & HAS_VARIABLE)
  )
    return types;
  // Under `?`, and where a function returns, the hint is for the value inside the Result.
  const isInside = isNamed(returnType, known.result) && !isNamed(hint, known.result);
  const result = isInside ? typeArgument(returnType, 0) : returnType;
  if (isVoid(hint)) return types;
  const { unifier } = checker;
  return unifier.probe(() => (unifier.unify(result, hint) ? types.map(resolved) : types));
}

function checkArgument(
  checker: Checker,
  argument: Argument,
  callable: Callable,
  index: number,
  type: Type,
  hint: Type,
): hir.Expression {
  const { resolver } = checker;
  const node = argument.value;
  const parameter = callable.parameters[index];
  if (parameter?.isVar) {
    const place = infer(checker, node, type);
    if (!argument.isVar) {
      const fixes = [resolver.insertBefore(node, "var ", "Add `var`")];
      const message = `\`${callable.name}\` changes this argument, so the call must say \`var\``;
      return checker.error("E0403", message, node, { fixes });
    }
    if (!checker.unifier.unify(place.type, type))
      return reportMismatch(checker, place.type, type, node);
    requireMutable(checker, place, node);
    return place;
  }
  if (argument.isVar) {
    const fixes = [
      {
        title: "Remove `var`",
        edits: [{ at: locate(resolver.item, tokenAt(node.from - 1), "padded"), text: "" }],
      },
    ];
    const message = `\`${callable.name}\` does not change this argument`;
    checker.error("E0403", message, tokenAt(node.from - 1), { fixes });
  }
  const wantsJson =
    (node.kind === "map" || node.kind === "list") &&
    shallow(type).kind === "variable" &&
    callable.bounds?.some(
      (bound) => bound.trait.key === known.encode.key && bound.subject.key === parameter?.type.key,
    );
  let value = infer(checker, node, wantsJson ? JSON_TYPE : hint);
  if (hint !== type && hint.kind === "dyn") value = tryCoerce(checker, value, hint, node) ?? value;
  return coerce(checker, value, type, node);
}

function checkReceiver(
  checker: Checker,
  { value, node }: Receiver,
  callable: Callable,
): hir.Expression {
  if (!callable.parameters[0]?.isVar) return value;
  // `text.split(",").pop()` makes sense, since the result is all that is wanted.
  const isForResult = isTemporary(checker, value) && !isVoid(shallow(callable.returnType));
  if (!isForResult) requireMutable(checker, value, node, callable.name);
  return value;
}

function reportOverlaps(
  checker: Checker,
  operands: readonly hir.Operand[],
  parameters: readonly ParameterSignature[],
  spans: readonly (Span | undefined)[],
): void {
  if (parameters.length < 2 || parameters.findIndex(isVar) === parameters.findLastIndex(isVar))
    return;
  const places = operands.filter((operand) => parameters[operand.index]?.isVar);
  for (const [order, later] of places.entries()) {
    const earlier = places.slice(0, order).find((each) => overlap(each.value, later.value));
    const [first, second] = [earlier && spans[earlier.index], spans[later.index]];
    if (!first || !second) continue;
    checker.error("E0404", "two `var` arguments of one call overlap", second, {
      secondary: [{ at: first, text: "this is changed too" }],
      notes: [
        "Any two indices of one list or map count as overlapping. To exchange elements, use `swap`.",
      ],
    });
  }
}

function isVar(parameter: ParameterSignature): boolean {
  return parameter.isVar;
}
