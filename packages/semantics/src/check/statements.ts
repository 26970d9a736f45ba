import type { Defer, Expression, Let, Statement } from "@nexacore/syntax";
import type * as hir from "../hir/hir.ts";
import { lowerType } from "../items/lower-types.ts";
import { MAX_DEFER_DEPTH } from "../limits.ts";
import { tokenAt } from "../source/reporter.ts";
import { HAS_VARIABLE, type Type } from "../types/type.ts";
import type { Checker } from "./checker.ts";
import { coerce } from "./coerce.ts";
import { checkInto } from "./control.ts";
import { infer } from "./expressions.ts";
import { checkFor, checkWhile } from "./loops.ts";
import { checkIrrefutable } from "./patterns.ts";
import { reportDiscardedTask } from "./tasks.ts";

export function isExpression(node: Statement): node is Expression {
  return (
    node.kind !== "let" && node.kind !== "while" && node.kind !== "for" && node.kind !== "defer"
  );
}

export function checkStatement(checker: Checker, node: Statement): hir.Statement {
  switch (node.kind) {
    case "let":
      return checkLet(checker, node);
    case "while":
      return checkWhile(checker, node);
    case "for":
      return checkFor(checker, node);
    case "defer":
      return checkDefer(checker, node);
    default:
      return checkInto(checker, node, "discard");
  }
}

function checkLet(checker: Checker, node: Let): hir.Let {
  const declared = node.type
    ? lowerType(checker.resolver, node.type)
    : (checker.presetTypes.get(node.from) ?? null);
  let value = infer(checker, node.value, declared);
  if (declared)
    value = coerce(
      checker,
      value,
      declared,
      node.value,
      node.type && { at: node.type, text: "the declared type" },
    );
  const type: Type = declared ?? value.type;
  if (type.flags & HAS_VARIABLE) checker.lateTypes.set(node.from, type);
  if (node.pattern.kind === "wildcard" && node.value.kind === "spawn")
    reportDiscardedTask(checker, node.value);
  const pattern = checkIrrefutable(
    checker,
    node.pattern,
    type,
    { kind: "let", keyword: node.from },
    node.isVar,
    node.to,
  );
  return { kind: "let", at: node.from, pattern, value };
}

function checkDefer(checker: Checker, node: Defer): hir.Defer {
  const { frame } = checker;
  const { loop, isInDefer } = frame;
  frame.loop = null;
  frame.isInDefer = true;
  if (++checker.deferDepth === MAX_DEFER_DEPTH + 1) {
    const message = `a \`defer\` can stand inside at most ${MAX_DEFER_DEPTH - 1} others`;
    checker.error("E0413", message, tokenAt(node.from), {
      notes: ["Move the inner part to a function."],
    });
  }
  const body = checkInto(checker, node.body, "discard");
  checker.deferDepth--;
  frame.loop = loop;
  frame.isInDefer = isInDefer;
  frame.hasDefer = true;
  return { kind: "defer", at: node.from, body };
}
