import type { For, LoopJump, While } from "@nexacore/syntax";
import * as build from "../hir/build.ts";
import type * as hir from "../hir/hir.ts";
import { isStandard } from "../ids.ts";
import { known, SOME } from "../known.ts";
import { inherentMethods } from "../traits/impls.ts";
import { quoted } from "../types/show.ts";
import {
  ERROR,
  INT,
  isNamed,
  NEVER,
  optionOf,
  type Type,
  typeArgument,
  VOID,
} from "../types/type.ts";
import { callKnown } from "./calls.ts";
import type { Checker, Frame } from "./checker.ts";
import { checkCondition, checkInto } from "./control.ts";
import { check, infer } from "./expressions.ts";
import {
  defaultNumerics,
  isPlausible,
  knownType,
  requireBound,
  solveObligations,
} from "./obligations.ts";
import { checkIrrefutable } from "./patterns.ts";

export function inferJump(checker: Checker, node: LoopJump): hir.Expression {
  const { loop, isInDefer, parent } = checker.frame;
  if (loop) loop.hasBreak ||= node.kind === "break";
  else if (isInDefer) checker.error("E0408", `\`${node.kind}\` cannot leave a \`defer\``, node);
  else if (!checker.isDamaged) {
    const notes = parent?.loop ? ["A closure cannot leave the loop around it."] : [];
    return checker.error("E0407", `\`${node.kind}\` is only for loops`, node, { notes });
  }
  return { kind: node.kind, type: NEVER, at: node.from };
}

export function checkWhile(checker: Checker, node: While): hir.Expression {
  const at = node.from;
  const mark = checker.scopes.enter();
  const loop = { hasBreak: false };
  const { body, test } = inLoop(checker, loop, () => ({
    test: checkCondition(checker, node.condition),
    body: checkInto(checker, node.body, "discard"),
  }));
  checker.scopes.leave(mark, node);
  const { condition, pattern } = test;
  if (!pattern && condition.kind === "literal" && condition.value === true) {
    return { kind: "loop", type: loop.hasBreak ? VOID : NEVER, at, body };
  }
  return repeatWhile(condition, pattern, body, at);
}

export function checkFor(checker: Checker, node: For): hir.Expression {
  const at = node.from;
  const { source } = node;
  if (source.kind === "range") {
    const start = check(checker, source.start, INT);
    const end = check(checker, source.end, INT);
    return {
      kind: "forRange",
      type: VOID,
      at,
      start,
      end,
      isInclusive: source.isInclusive,
      ...checkIteration(checker, node, INT),
    };
  }
  const numerics = checker.numerics.length;
  const value = infer(checker, source);
  defaultNumerics(checker, numerics);
  const type = knownType(checker, value.type, source);
  if (isNamed(type, known.list)) {
    return {
      kind: "forList",
      type: VOID,
      at,
      list: value,
      ...checkIteration(checker, node, typeArgument(type, 0)),
    };
  }
  const statements: hir.Statement[] = [];
  if (isNamed(type, known.range)) {
    const range = checker.locals.hold(value, statements);
    const [start, end] = [build.field(range, 0, INT), build.field(range, 1, INT)];
    statements.push({
      kind: "forRange",
      type: VOID,
      at,
      start,
      end,
      isInclusive: false,
      ...checkIteration(checker, node, INT),
    });
    return build.block(statements, null, at);
  }

  const start =
    type.kind === "named" &&
    isStandard(type.item.module) &&
    inherentMethods(checker.db, type.item).get("iterator")?.[0];
  const iterator = checker.locals.hold(
    start ? callKnown(checker, start, type.args, [value], at) : value,
    statements,
    true,
  );
  const element = elementType(checker, node, start ? iterator.type : type);
  const { pattern, body } = checkIteration(checker, node, element);
  const next = build.call(known.next, [iterator.type, element], [iterator], optionOf(element), at);
  statements.push(repeatWhile(next, build.variantPattern(SOME, [pattern]), body, at));
  return build.block(statements, null, at);
}

function elementType(checker: Checker, node: For, subject: Type): Type {
  if (subject.kind === "error") return checker.invalid(node).type;
  const element = checker.fresh(node.pattern);
  const bound = { subject, trait: known.iterator, args: [element] };
  if (isPlausible(checker, bound)) {
    requireBound(checker, bound, node.source, "`for`");
    solveObligations(checker);
    return element;
  }
  const fixes = isNamed(subject, known.string)
    ? [checker.resolver.insertAfter(node.source, ".chars()", "Add `.chars()`")]
    : isNamed(subject, known.int)
      ? [checker.resolver.insertBefore(node.source, "0..", "Count from 0")]
      : [];
  const notes = ["It walks a Range, List, Set or Map, or anything that implements `Iterator<T>`."];
  checker.error("E0315", `\`for\` cannot walk ${quoted(subject)}`, node.source, { notes, fixes });
  return ERROR;
}

function checkIteration(
  checker: Checker,
  node: For,
  element: Type,
): { pattern: hir.Pattern; body: hir.Expression } {
  const mark = checker.scopes.enter();
  const pattern = checkIrrefutable(
    checker,
    node.pattern,
    element,
    { kind: "loop" },
    false,
    node.source.to,
  );
  const body = inLoop(checker, { hasBreak: false }, () => checkInto(checker, node.body, "discard"));
  checker.scopes.leave(mark, node);
  return { pattern, body };
}

function inLoop<Parts>(checker: Checker, loop: Frame["loop"], checkParts: () => Parts): Parts {
  const { frame } = checker;
  const outer = frame.loop;
  frame.loop = loop;
  const parts = checkParts();
  frame.loop = outer;
  return parts;
}

function repeatWhile(
  condition: hir.Expression,
  pattern: hir.Pattern | null,
  body: hir.Expression,
  at: number,
): hir.Loop {
  return {
    kind: "loop",
    type: VOID,
    at,
    body: build.when(condition, body, { kind: "break", type: NEVER, at }, pattern),
  };
}
