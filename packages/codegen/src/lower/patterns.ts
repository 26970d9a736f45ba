/** A pattern is first tested as a whole and only then bound, so a failed one has nothing to undo. */
import { BOOL, type hir, INT, known } from "@nexacore/semantics";
import { type Block, borrow, type Local, newBlock, placeOf, type Value } from "../mir/mir.ts";
import { shapeOf } from "../specialise/layout.ts";
import { targetOf } from "../specialise/targets.ts";
import type { Builder } from "./builder.ts";
import { emitCall } from "./calls.ts";
import { emitComparison } from "./operators.ts";
import { elementOf, fieldOf } from "./places.ts";
import { bindVariable, type Source } from "./scopes.ts";

type ListPattern = hir.Pattern & { kind: "list" };
type Binder = (variable: hir.Local, value: Value) => void;

/** Goes on if `subject` matches, and to `failed` if not. */
export function testPattern(b: Builder, pattern: hir.Pattern, subject: Value, failed: Block): void {
  if (!b.current) return;
  switch (pattern.kind) {
    case "wildcard":
    case "bind":
      return;
    case "literal": {
      const { layout } = subject;
      if (layout.representation === "unit") return;
      const value = layout.representation === "float" ? Number(pattern.value) : pattern.value;
      b.require(emitComparison(b, "==", subject, { kind: "scalar", layout, value }), failed);
      return;
    }
    case "range":
      b.require(emitComparison(b, ">=", subject, b.scalar(INT, pattern.low)), failed);
      b.require(emitComparison(b, "<=", subject, b.scalar(INT, pattern.high)), failed);
      return;
    case "construct": {
      const { variant, fields } = pattern;
      if (shapeOf(b.db, subject.layout.type).length > 1) {
        const test = { kind: "is_variant", variant } as const;
        b.require(b.compute(test, [borrow(subject)], b.layout(BOOL)), failed);
      }
      fields.forEach((field, index) => {
        if (canFail(field)) testPattern(b, field, fieldOf(b, subject, variant, index), failed);
      });
      return;
    }
    case "list": {
      const fixed = integer(b, pattern.before.length + pattern.after.length);
      b.require(emitComparison(b, pattern.rest ? ">=" : "==", lengthOf(b, subject), fixed), failed);
      forEachItem(b, pattern, subject, canFail, (item, value) =>
        testPattern(b, item, value, failed),
      );
      return;
    }
    case "or":
      tryAlternatives(b, pattern.alternatives, subject, failed, () => {});
  }
}

/** Binds the variables of a pattern that `subject` is known to match. */
export function bindPattern(
  b: Builder,
  pattern: hir.Pattern,
  subject: Value,
  source: Source = "inspected",
): void {
  forEachBinding(b, pattern, subject, (variable, value) =>
    bindVariable(b, variable, value, source),
  );
}

/** The part of `subject` that `variable` stands for, if the pattern is a plain way to it alone. */
export function soleBinding(
  b: Builder,
  pattern: hir.Pattern,
  variable: hir.Local,
  subject: Value,
): Value | null {
  if (pattern.kind !== "construct" || pattern.fields.length !== 1) return null;
  const [field] = pattern.fields;
  if (field?.kind !== "bind" || field.local.id !== variable.id) return null;
  return fieldOf(b, subject, pattern.variant, 0);
}

export function lengthOf(b: Builder, list: Value): Value {
  return b.compute("list_length", [borrow(list)], b.layout(INT));
}

function forEachBinding(b: Builder, pattern: hir.Pattern, subject: Value, bind: Binder): void {
  if (!b.current) return;
  switch (pattern.kind) {
    case "bind":
      bind(pattern.local, subject);
      return;
    case "construct":
      pattern.fields.forEach((field, index) => {
        if (binds(field))
          forEachBinding(b, field, fieldOf(b, subject, pattern.variant, index), bind);
      });
      return;
    case "list":
      forEachItem(b, pattern, subject, binds, (item, value) =>
        forEachBinding(b, item, value, bind),
      );
      if (pattern.rest && binds(pattern.rest)) {
        forEachBinding(b, pattern.rest, restOf(b, pattern, subject), bind);
      }
      return;
    case "or":
      if (binds(pattern)) bindAlternatives(b, pattern.alternatives, subject, bind);
      return;
    default:
      return;
  }
}

/** Each alternative finds the variables somewhere else, so they meet in temporaries. */
function bindAlternatives(
  b: Builder,
  alternatives: readonly hir.Pattern[],
  subject: Value,
  bind: Binder,
): void {
  const gathered = new Map<number, { variable: hir.Local; temporary: Local }>();
  tryAlternatives(b, alternatives, subject, null, (alternative) =>
    forEachBinding(b, alternative, subject, (variable, value) => {
      const temporary = gathered.get(variable.id)?.temporary ?? b.newTemporary(value.layout);
      gathered.set(variable.id, { variable, temporary });
      b.assign(temporary, value);
    }),
  );
  for (const { variable, temporary } of gathered.values()) bind(variable, placeOf(temporary));
}

/** With no `failed`, one of the alternatives is known to match. */
function tryAlternatives(
  b: Builder,
  alternatives: readonly hir.Pattern[],
  subject: Value,
  failed: Block | null,
  onMatch: (alternative: hir.Pattern) => void,
): void {
  const matched = newBlock();
  alternatives.forEach((alternative, index) => {
    const isLast = index === alternatives.length - 1;
    const next = isLast ? failed : newBlock();
    if (next) testPattern(b, alternative, subject, next);
    onMatch(alternative);
    b.jump(matched);
    if (next && !isLast) b.enter(next);
  });
  b.enter(matched);
}

function forEachItem(
  b: Builder,
  { before, after }: ListPattern,
  list: Value,
  isWanted: (item: hir.Pattern) => boolean,
  visit: (item: hir.Pattern, value: Value) => void,
): void {
  before.forEach((item, index) => {
    if (isWanted(item)) visit(item, elementOf(b, list, integer(b, index)));
  });
  after.forEach((item, index) => {
    if (isWanted(item)) visit(item, elementOf(b, list, fromEnd(b, list, after.length - index)));
  });
}

function restOf(b: Builder, { before, after }: ListPattern, list: Value): Value {
  const slice = targetOf(b.db, known.listSlice, list.layout.type.args);
  return emitCall(b, slice, [list, integer(b, before.length), fromEnd(b, list, after.length)]);
}

function fromEnd(b: Builder, list: Value, distance: number): Value {
  const operands = [borrow(lengthOf(b, list)), borrow(integer(b, distance))];
  return b.compute("plain_subtract", operands, b.layout(INT));
}

function integer(b: Builder, value: number): Value {
  return b.scalar(INT, BigInt(value));
}

function canFail(pattern: hir.Pattern): boolean {
  return pattern.kind !== "wildcard" && pattern.kind !== "bind";
}

function binds(pattern: hir.Pattern): boolean {
  switch (pattern.kind) {
    case "bind":
      return true;
    case "construct":
      return pattern.fields.some(binds);
    case "list":
      return [...pattern.before, ...pattern.after, ...(pattern.rest ? [pattern.rest] : [])].some(
        binds,
      );
    case "or":
      return pattern.alternatives.some(binds);
    default:
      return false;
  }
}
