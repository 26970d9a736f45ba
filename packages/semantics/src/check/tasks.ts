/** `await` and `spawn`. */
import type { Await, Call, Span, Spawn } from "@nexacore/syntax";
import * as build from "../hir/build.ts";
import type * as hir from "../hir/hir.ts";
import { functionSignature } from "../items/lookup.ts";
import { known } from "../known.ts";
import { type Details, tokenAt } from "../source/reporter.ts";
import { functionType, namedType, type Type, VOID } from "../types/type.ts";
import { inferCall } from "./calls.ts";
import type { Checker } from "./checker.ts";
import { infer } from "./expressions.ts";
import { forward } from "./function-values.ts";

export function inferAwait(checker: Checker, node: Await, hint: Type | null): hir.Expression {
  const { frame } = checker;
  const keyword = tokenAt(node.from);
  const isMisplaced = frame.isInDefer || !frame.isAsync;
  if (frame.isInDefer) {
    checker.error("E0704", "a `defer` cannot `await`", keyword, {
      notes: ["It also runs when its task is cancelled, and then nothing may wait."],
    });
  } else if (!frame.isAsync && frame.awaits.length === 0) {
    checker.error("E0702", "`await` is only for async functions", keyword, makeAsync(checker));
  }
  frame.awaits.push({ keyword: node.from, coversTo: node.coversTo, isUsed: isMisplaced });
  return infer(checker, node.operand, hint);
}

/** `callee` names the async function that the call runs. */
export function requireAwait(checker: Checker, call: Call, callee: string): void {
  const { frame, resolver } = checker;
  const cover = frame.awaits.findLast((each) => each.keyword < call.to && call.to <= each.coversTo);
  if (cover) {
    cover.isUsed = true;
    return;
  }
  const addAwait = resolver.insertBefore(call, "await ", "Add `await`");
  const edits = [
    ...(frame.isAsync ? [] : (makeAsync(checker).fixes?.[0]?.edits ?? [])),
    ...addAwait.edits,
  ];
  checker.error("E0701", `${callee} is async, so its call needs \`await\``, call, {
    notes: ["To run it alongside this task instead, use `spawn`."],
    fixes:
      frame.isInDefer || checker.isConstant
        ? []
        : [{ title: frame.isAsync ? addAwait.title : "Add `await` and `async`", edits }],
  });
}

export function reportIdleAwaits(checker: Checker): void {
  if (checker.isTainted) return;
  for (const { keyword, isUsed } of checker.frame.awaits) {
    if (isUsed) continue;
    checker.warn("W0701", "nothing after this `await` is async", tokenAt(keyword), {
      notes: ["To wait for a Task, write `await task.join()`."],
    });
  }
}

/** The arguments are evaluated now, and the call itself in the new task. */
export function inferSpawn(checker: Checker, node: Spawn): hir.Expression {
  const { operand, from: at } = node;
  const call =
    operand.kind === "call"
      ? inferCall(checker, operand, null, "spawned")
      : infer(checker, operand);
  if (call.kind === "invalid") return checker.invalid(node);
  if (operand.kind !== "call" || (call.kind !== "call" && call.kind !== "callValue")) {
    return checker.error("E0705", "`spawn` needs a call", operand, {
      notes: ["For example, `spawn load(id)`."],
    });
  }
  const changesReceiver =
    call.kind === "call" &&
    functionSignature(checker.db, call.callee.item).parameters.some((each) => each.isVar);
  if (changesReceiver || operand.args.some((argument) => argument.isVar)) {
    return checker.error("E0705", "a spawned call cannot change its caller's variables", operand, {
      notes: ["Return the new value, or share one cell with `Shared.new(...)`."],
    });
  }

  const statements: hir.Let[] = [];
  const captures: hir.Local[] = [];
  const hold = (value: hir.Expression): hir.Expression => {
    const held = checker.locals.hold(value, statements);
    if (held.kind === "local") captures.push(held.local);
    return held;
  };
  const later: hir.Expression =
    call.kind === "call"
      ? { ...call, args: call.args.map(({ index, value }) => ({ index, value: hold(value) })) }
      : { ...call, callee: hold(call.callee), args: call.args.map(hold) };
  const result = call.type.kind === "never" ? VOID : call.type;
  const closure = forward(checker, functionType([], [], result, true), captures, at, () => later);
  return build.block(
    statements,
    build.call(known.startTask, [result], [closure], namedType(known.task, [result]), at),
    at,
  );
}

export function reportDiscardedTask(checker: Checker, at: Span): void {
  checker.error("E0706", "this task would be cancelled at once, since nothing holds it", at, {
    notes: [
      "Keep it with `let name = spawn ...`, or use `task.background(...)` for work that outlives this function.",
    ],
  });
}

function makeAsync(checker: Checker): Details {
  const { keyword, parent } = checker.frame;
  if (keyword === null) return {};
  const at = tokenAt(keyword);
  return {
    secondary: [{ at, text: `this ${parent ? "closure" : "function"} is not async` }],
    fixes: [checker.resolver.insertBefore(at, "async ", "Make it `async`")],
  };
}
