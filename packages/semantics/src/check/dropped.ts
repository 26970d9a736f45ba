/** Reports values that are computed and then ignored by mistake, such as a Result. */

import type { Expression, Span } from "@nexacore/syntax";
import type * as hir from "../hir/hir.ts";
import { isStandard } from "../ids.ts";
import { functionSignature, libraryAttribute } from "../items/lookup.ts";
import { known } from "../known.ts";
import { isNamed, isVoid } from "../types/type.ts";
import { shallow } from "../types/unify.ts";
import type { Checker } from "./checker.ts";
import { reportDiscardedTask } from "./tasks.ts";

export function reportDropped(
  checker: Checker,
  value: hir.Expression,
  node: Expression | Span,
): void {
  const { resolver } = checker;
  const kind = "kind" in node ? node.kind : null;
  if (kind === "spawn" && value.kind !== "invalid") reportDiscardedTask(checker, node);
  if (
    isNamed(shallow(value.type), known.result) &&
    value.kind !== "invalid" &&
    !checker.isDamaged
  ) {
    const canFail = isNamed(shallow(checker.frame.returnType), known.result);
    checker.error("E0409", "this Result is dropped, and its error with it", node, {
      notes: [
        "Pass the error on with `?`, handle it with `match`, or ignore it with `let _ = ...`.",
      ],
      fixes: [
        ...(canFail ? [resolver.insertAfter(node, "?", "Add `?`")] : []),
        resolver.insertBefore(node, "let _ = ", "Ignore it with `let _ =`"),
      ],
    });
  }
  if (value.kind === "call" && libraryAttribute(checker.db, shallow(value.type), "error")) {
    checker.warn("W0403", "this error is made, but not returned", node, {
      fixes: [resolver.insertBefore(node, "fail ", "Add `fail`")],
    });
  } else if (value.kind === "call" && kind === "call" && givesChangedCopy(checker, value)) {
    const { name } = value.callee.item;
    checker.warn("W0403", `\`${name}\` gives a new value, which is not used`, node, {
      notes: [`It leaves the original as it was. Keep the result: \`x = x.${name}(...)\`.`],
    });
  }
  if (value.kind === "comparison" && value.operator === "==") {
    checker.warn("W0402", "the result of this comparison is not used", node, {
      notes: ["To assign, write `=`."],
    });
  }
}

/**
 * Whether the call returns a changed copy of its receiver, like `text.trim()`. Only for the
 * library's methods is it known that such a call has no other effect.
 */
function givesChangedCopy({ db }: Checker, { callee, type }: hir.Call): boolean {
  if (!isStandard(callee.item.module)) return false;
  const { hasReceiver, isAsync, parameters, returnType } = functionSignature(db, callee.item);
  const receiver = parameters[0]?.type;
  if (!hasReceiver || isAsync || receiver?.kind !== "named") return false;
  // `xs.map(print)` is there for its effects, and a dropped Result is an error of its own.
  const isForEffects =
    shallow(type).args.some((part) => isVoid(shallow(part))) && callee.item.name === "map";
  return (
    isNamed(returnType, receiver.item) &&
    !isNamed(returnType, known.result) &&
    !isForEffects &&
    !parameters.some((parameter) => parameter.isVar)
  );
}
