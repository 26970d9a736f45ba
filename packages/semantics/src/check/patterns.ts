import type {
  Expression,
  ListPattern,
  Name,
  OrPattern,
  Pattern,
  RangePattern,
  Span,
  StructPattern,
  TuplePattern,
} from "@nexacore/syntax";
import { foldConstant } from "../constants/fold.ts";
import { constantType } from "../constants/types.ts";
import { VALUE_HABITS } from "../habits.ts";
import * as build from "../hir/build.ts";
import type * as hir from "../hir/hir.ts";
import type { ItemId } from "../ids.ts";
import { known } from "../known.ts";
import { findVariant } from "../modules/definitions.ts";
import { tokenAt } from "../source/reporter.ts";
import { listNames } from "../spelling.ts";
import { quoted } from "../types/show.ts";
import {
  ERROR,
  INT,
  isNamed,
  listOf,
  substitute,
  type Type,
  tupleType,
  typeArgument,
  VOID,
} from "../types/type.ts";
import { shallow } from "../types/unify.ts";
import type { Checker } from "./checker.ts";
import { requireIrrefutable } from "./exhaustiveness.ts";
import { infer } from "./expressions.ts";
import { INT_MAX, INT_MIN } from "./literals.ts";
import { reportValueHabit } from "./name-errors.ts";
import type { Origin } from "./scopes.ts";
import { matchField, resolveStruct } from "./structs.ts";
import { checkVariantPattern } from "./variant-patterns.ts";

/** The state of checking one whole pattern. */
export interface PatternContext {
  readonly checker: Checker;
  /** In a `match` or an `if let`, where a bare name may be a variant or a constant. */
  readonly mayFail: boolean;
  readonly isMutable: boolean;
  readonly bound: Map<string, hir.Local>;
  /** What the first of several alternatives bound, for the others to bind again. */
  readonly shared: ReadonlyMap<string, hir.Local> | null;
  readonly shorthands: Set<hir.Local>;
}

/** Brings the pattern's names into scope, from the token `visibleFrom` on. */
export function checkRefutable(
  checker: Checker,
  node: Pattern,
  type: Type,
  visibleFrom: number,
): hir.Pattern {
  return checkWhole(
    checker,
    node,
    type,
    { kind: "pattern" },
    { mayFail: true, isMutable: false },
    visibleFrom,
  );
}

export function checkIrrefutable(
  checker: Checker,
  node: Pattern,
  type: Type,
  origin: Origin,
  isMutable: boolean,
  visibleFrom: number,
): hir.Pattern {
  if (node.kind === "name") {
    const local = declare(checker, node, type, isMutable);
    checker.scopes.add(local, checker.frame, origin, visibleFrom);
    return build.bind(local);
  }
  const errorCount = checker.errorCount;
  const pattern = checkWhole(
    checker,
    node,
    type,
    origin,
    { mayFail: false, isMutable },
    visibleFrom,
  );
  if (checker.errorCount === errorCount && pattern.kind !== "wildcard") {
    checker.deferred.push(() => requireIrrefutable(checker, node, type, pattern));
  }
  return pattern;
}

export function checkPattern(context: PatternContext, node: Pattern, subject: Type): hir.Pattern {
  const type = shallow(subject);
  context.checker.resolver.facts?.patterns.push({ at: node, type });
  switch (node.kind) {
    case "wildcard":
      return build.WILDCARD;
    case "name":
      return checkName(context, node, type);
    case "literal":
      return checkLiteral(context, node.value, type);
    case "range":
      return checkRange(context, node, type);
    case "tuple":
      return checkTuple(context, node, type);
    case "variant":
      return checkVariantPattern(context, node, type);
    case "struct":
      return checkStruct(context, node, type);
    case "list":
      return checkList(context, node, type);
    case "or":
      return checkAlternatives(context, node, type);
    case "error":
      context.checker.invalid(node);
      return build.WILDCARD;
  }
}

/** Whether a pattern for `shape` can be tried on a value of `type`. Reports it if not. */
export function requireShape(checker: Checker, shape: Type, type: Type, at: Span): boolean {
  if (type.kind === "error") checker.invalid(at);
  else if (type.kind === "never" || checker.unifier.unify(shape, type)) return true;
  else {
    const isWrapped =
      (isNamed(type, known.option) || isNamed(type, known.result)) &&
      checker.unifier.canUnify(typeArgument(type, 0), shape);
    const wrapper = isNamed(type, known.option) ? "some" : "ok";
    const fixes = isWrapped
      ? [checker.resolver.surround(at, `${wrapper}(`, ")", `Wrap it in \`${wrapper}\``)]
      : [];
    const message = `this pattern is for ${quoted(shape)}, but the value is ${quoted(type)}`;
    checker.error("E0503", message, at, { fixes });
  }
  return false;
}

function checkWhole(
  checker: Checker,
  node: Pattern,
  type: Type,
  origin: Origin,
  options: Pick<PatternContext, "mayFail" | "isMutable">,
  visibleFrom: number,
): hir.Pattern {
  const { mayFail, isMutable } = options;
  const context: PatternContext = {
    checker,
    mayFail,
    isMutable,
    bound: new Map(),
    shared: null,
    shorthands: new Set(),
  };
  const pattern = checkPattern(context, node, type);
  for (const local of context.bound.values()) {
    checker.scopes.add(local, checker.frame, origin, visibleFrom).isShorthand =
      context.shorthands.has(local);
  }
  return pattern;
}

function declare(checker: Checker, name: Name, type: Type, isMutable: boolean): hir.Local {
  const local = checker.locals.declare(
    name.text,
    type.kind === "never" ? VOID : type,
    isMutable,
    name.from,
  );
  checker.resolver.refer(name, { kind: "local", local });
  return local;
}

function checkName(context: PatternContext, name: Name, type: Type): hir.Pattern {
  const { checker } = context;
  if (!context.mayFail) return bindName(context, name, type);
  const definition = checker.resolver.peek(name.text);
  const isOwnVariant =
    type.kind === "named" && findVariant(checker.db, type.item, name.text) !== null;
  if (isOwnVariant || definition?.kind === "variant" || name.text === "None") {
    return checkVariantPattern(
      context,
      { kind: "variant", from: name.from, to: name.to, path: [name], fields: null, hasRest: false },
      type,
    );
  }
  if (definition?.kind === "constant" && !checker.scopes.find(name.text)) {
    checker.resolver.resolvePath([name], "constant");
    return checkConstant(checker, definition.item, name, type);
  }
  const ours = /^[A-Z]/.test(name.text) && VALUE_HABITS.get(name.text);
  if (!ours) return bindName(context, name, type);
  reportValueHabit(checker, name, ours);
  return build.WILDCARD;
}

function bindName(context: PatternContext, name: Name, type: Type): hir.Pattern {
  const { checker, bound } = context;
  const earlier = bound.get(name.text);
  if (earlier && name.text !== "") {
    const secondary = [{ at: tokenAt(earlier.at), text: "first here" }];
    checker.error("E0505", `\`${name.text}\` is bound twice in this pattern`, name, { secondary });
  }
  const again = context.shared?.get(name.text);
  if (again) checker.resolver.refer(name, { kind: "local", local: again });
  if (again && !checker.unifier.unify(again.type, type)) {
    const message = `\`${name.text}\` is ${quoted(type)} here, but ${quoted(again.type)} in the first alternative`;
    checker.error("E0505", message, name);
  }
  const local = again ?? declare(checker, name, type, context.isMutable);
  bound.set(name.text, local);
  return build.bind(local);
}

export function checkConstant(checker: Checker, item: ItemId, at: Span, type: Type): hir.Pattern {
  const own = constantType(checker.db, item);
  const { value, isBroken } = foldConstant(checker.db, item);
  const isScalar = [known.int, known.float, known.bool, known.string].some((each) =>
    isNamed(own, each),
  );
  if (isBroken) checker.invalid(at);
  else if (!isScalar || value === undefined) {
    const message = isScalar
      ? `\`${item.name}\` is computed when the program runs, so it cannot be a pattern`
      : `only a number, a Bool or a String can be a pattern, and \`${item.name}\` is ${quoted(own)}`;
    const notes = [`Use a guard: \`value if value == ${item.name}\`.`];
    checker.error("E0506", message, at, { notes });
  } else if (requireShape(checker, own, type, at)) return { kind: "literal", value };
  return build.WILDCARD;
}

function checkLiteral({ checker }: PatternContext, node: Expression, type: Type): hir.Pattern {
  const value = infer(checker, node, isNamed(type, known.float) ? type : INT);
  if (value.kind === "constant") return checkConstant(checker, value.item, node, type);
  if (value.kind === "literal" && requireShape(checker, value.type, type, node))
    return { kind: "literal", value: value.value };
  if (value.kind !== "literal" && value.kind !== "invalid")
    checker.error("E0506", "this cannot be a pattern", node);
  return build.WILDCARD;
}

function checkRange(context: PatternContext, node: RangePattern, type: Type): hir.Pattern {
  const { checker } = context;
  if (!requireShape(checker, INT, type, node)) return build.WILDCARD;
  const [start, end] = [node.start, node.end].map((bound) => {
    const pattern = bound && checkLiteral(context, bound, INT);
    return pattern?.kind === "literal" && typeof pattern.value === "bigint" ? pattern.value : null;
  });
  const low = start ?? INT_MIN;
  const high = typeof end === "bigint" ? end - (node.isInclusive ? 0n : 1n) : INT_MAX;
  if (low > high) checker.error("E0506", "this range is empty, so nothing matches it", node);
  return { kind: "range", low, high };
}

function checkTuple(context: PatternContext, node: TuplePattern, type: Type): hir.Pattern {
  const { checker } = context;
  const isKnown = type.kind === "tuple" && type.args.length === node.elements.length;
  const shape = isKnown ? type : tupleType(node.elements.map((element) => checker.fresh(element)));
  const fits = requireShape(checker, shape, type, node);
  return build.variantPattern(
    0,
    node.elements.map((element, index) =>
      checkPattern(context, element, fits ? typeArgument(shape, index) : ERROR),
    ),
  );
}

function checkStruct(context: PatternContext, node: StructPattern, subject: Type): hir.Pattern {
  const { checker } = context;
  const found = resolveStruct(checker, node.path, [], node);
  if (!found || !requireShape(checker, found.type, subject, node)) {
    checker.invalid(node);
    for (const field of node.fields) checkPattern(context, field.pattern, ERROR);
    return build.WILDCARD;
  }
  const { type, struct } = found;
  const fields = struct.fields.map(() => build.WILDCARD);
  const given = new Set<number>();
  for (const { name, pattern } of node.fields) {
    const index = matchField(checker, type, struct, name, given);
    const fieldType = substitute(struct.fields[index]?.type ?? ERROR, type.args);
    const isShorthand = pattern.from === name.from;
    const checked = isShorthand
      ? bindName(context, name, fieldType)
      : checkPattern(context, pattern, fieldType);
    if (isShorthand && checked.kind === "bind") context.shorthands.add(checked.local);
    if (index >= 0) fields[index] = checked;
  }
  const missing = struct.fields.filter((_, index) => !given.has(index)).map((field) => field.name);
  if (missing.length > 0 && !node.hasRest && given.size === node.fields.length) {
    const last = node.fields.at(-1);
    const fixes = last
      ? [checker.resolver.insertAfter(last.pattern, ", ..", "Ignore the rest with `..`")]
      : [];
    checker.error("E0504", `this pattern leaves out ${listNames(missing)}`, node, { fixes });
  }
  return build.variantPattern(0, fields);
}

function checkList(context: PatternContext, node: ListPattern, type: Type): hir.Pattern {
  const { checker } = context;
  const shape = isNamed(type, known.list) ? type : listOf(checker.fresh(node));
  const list = requireShape(checker, shape, type, node) ? shape : ERROR;
  const checkElement = (element: Pattern): hir.Pattern =>
    checkPattern(context, element, typeArgument(list, 0));
  const before = node.before.map(checkElement);
  const rest =
    node.rest && (node.rest.kind === "name" ? bindName(context, node.rest, list) : build.WILDCARD);
  return { kind: "list", before, rest, after: node.after.map(checkElement) };
}

function checkAlternatives(context: PatternContext, node: OrPattern, type: Type): hir.Pattern {
  const { checker } = context;
  let first: Map<string, hir.Local> | null = null;
  const alternatives = node.alternatives.map((alternative) => {
    const bound = new Map<string, hir.Local>();
    const errorCount = checker.errorCount;
    const pattern = checkPattern(
      { ...context, bound, shared: first ?? context.shared },
      alternative,
      type,
    );
    first ??= bound;
    const expected = first;
    const odd = [...expected.keys(), ...bound.keys()].find(
      (name) => expected.has(name) !== bound.has(name),
    );
    if (odd !== undefined && checker.errorCount === errorCount) {
      const message = `\`${odd}\` must be bound in every alternative, or in none`;
      checker.error("E0505", message, alternative);
    }
    for (const [name, local] of bound) {
      if ((context.bound.get(name) ?? local) !== local && odd === undefined) {
        checker.error("E0505", `\`${name}\` is bound twice in this pattern`, tokenAt(local.at));
      }
      context.bound.set(name, local);
    }
    return pattern;
  });
  return { kind: "or", alternatives };
}
