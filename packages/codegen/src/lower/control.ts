import type { hir } from "@nexacore/semantics";
import { type Block, type Local, newBlock, placeOf, UNREACHABLE, type Value } from "../mir/mir.ts";
import type { Builder } from "./builder.ts";
import { countIfWanted } from "./coverage.ts";
import { frozen } from "./evaluation-order.ts";
import { lowerValue } from "./expressions.ts";
import { lowerForList, lowerForRange, lowerJump, lowerLoop } from "./loops.ts";
import { lowerCondition } from "./operators.ts";
import { bindPattern, soleBinding, testPattern } from "./patterns.ts";
import { closeScope, emitReturn, pushCleanup, runCleanups } from "./scopes.ts";

export const DISCARD = "discard";
export const RETURN = "return";

/** What becomes of a value. Passing this down lets each arm of a branch deliver its own. */
export type Destination = Local | typeof DISCARD | typeof RETURN;

export function lowerControlValue(b: Builder, expression: hir.Expression): Value {
  const layout = b.layout(expression.type);
  if (layout.representation === "unit") {
    lowerInto(b, expression, DISCARD);
    return { kind: "scalar", layout, value: null };
  }
  const result = b.newTemporary(layout);
  lowerInto(b, expression, result);
  return placeOf(result);
}

export function lowerInto(b: Builder, expression: hir.Expression, destination: Destination): void {
  if (!b.current) return;
  countIfWanted(b, expression);
  b.at = expression.at;
  switch (expression.kind) {
    case "block":
      lowerBlock(b, expression, destination);
      break;
    case "if":
      lowerIf(b, expression, destination);
      break;
    case "match":
      lowerMatch(b, expression, destination);
      break;
    case "loop":
      lowerLoop(b, expression);
      break;
    case "forRange":
      lowerForRange(b, expression);
      break;
    case "forList":
      lowerForList(b, expression);
      break;
    case "break":
    case "continue":
      lowerJump(b, expression);
      break;
    case "return":
      lowerReturn(b, expression.value);
      break;
    default: {
      const value = lowerValue(b, expression);
      if (destination === RETURN) emitReturn(b, value);
      else if (destination !== DISCARD) b.initialise(destination, value);
    }
  }
  if (expression.type.kind === "never") b.terminate(UNREACHABLE);
}

export function lowerReturn(b: Builder, value: hir.Expression): void {
  const returnsUnit = b.convention.result.representation === "unit";
  lowerInto(b, value, returnsUnit ? DISCARD : RETURN);
  if (returnsUnit) emitReturn(b, b.unit);
  b.terminate(UNREACHABLE);
}

function lowerBlock(b: Builder, { statements, result }: hir.Block, destination: Destination): void {
  const outer = b.cleanup;
  for (const statement of statements) {
    if (statement.kind === "defer") pushCleanup(b, { deferred: statement.body });
    else if (statement.kind === "let") {
      countIfWanted(b, statement);
      const value = lowerValue(b, statement.value);
      b.at = statement.at;
      bindPattern(b, statement.pattern, value, "given");
    } else lowerInto(b, statement, DISCARD);
  }
  if (result) lowerInto(b, result, destination);
  else if (destination !== DISCARD) b.terminate(UNREACHABLE);
  closeScope(b, outer);
}

function lowerIf(b: Builder, { branches, otherwise }: hir.If, destination: Destination): void {
  const done = newBlock();
  for (const branch of branches) {
    const { pattern, condition, body } = branch;
    const outer = b.cleanup;
    const next = !otherwise && branch === branches.at(-1) ? done : newBlock();
    if (pattern) {
      const subject = lowerValue(b, condition);
      testPattern(b, pattern, subject, next);
      bindPattern(b, pattern, subject);
    } else requireCondition(b, condition, next);
    lowerInto(b, body, destination);
    closeScope(b, outer);
    b.jump(done);
    if (next !== done) b.enter(next);
  }
  if (otherwise) lowerInto(b, otherwise, destination);
  b.enter(done);
}

function lowerMatch(b: Builder, { subject, arms }: hir.Match, destination: Destination): void {
  const named = lowerValue(b, subject);
  // A guard runs between two tests of the subject, and could change it.
  const value = arms.some((arm) => arm.guard) ? frozen(b, named) : named;
  const { at } = b;
  const done = newBlock();
  for (const arm of arms) {
    const outer = b.cleanup;
    const next = newBlock();
    b.at = at;
    // The arms are exhaustive, so what reaches the last one matches it.
    if (arm.guard || arm !== arms.at(-1)) testPattern(b, arm.pattern, value, next);
    if (passesOn(b, arm, value, destination)) {
      b.jump(done);
      b.enter(next);
      continue;
    }
    bindPattern(b, arm.pattern, value);
    if (arm.guard) {
      const [passed, failed] = [newBlock(), b.cleanup === outer ? next : newBlock()];
      lowerCondition(b, arm.guard, passed, failed);
      if (failed !== next) {
        b.enter(failed);
        runCleanups(b, outer);
        b.jump(next);
      }
      b.enter(passed);
    }
    lowerInto(b, arm.body, destination);
    closeScope(b, outer);
    b.jump(done);
    b.enter(next);
  }
  b.terminate(UNREACHABLE);
  b.enter(done);
}

/** An arm such as `ok(value) => value`, which every `?` has, needs no variable. */
function passesOn(
  b: Builder,
  { pattern, guard, body }: hir.Match["arms"][number],
  subject: Value,
  destination: Destination,
): boolean {
  const { counted, keepsVariables } = b.lowering;
  if (guard || body.kind !== "local" || typeof destination === "string") return false;
  const part =
    b.current && !counted && !keepsVariables && soleBinding(b, pattern, body.local, subject);
  if (part) b.assign(destination, part);
  return Boolean(part);
}

function requireCondition(b: Builder, condition: hir.Expression, otherwise: Block): void {
  const holds = newBlock();
  lowerCondition(b, condition, holds, otherwise);
  b.enter(holds);
}
