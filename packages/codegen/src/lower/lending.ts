import type { Database } from "@nexacore/query";
import { functionSignature, type hir, isStandard, walkHir } from "@nexacore/semantics";

/**
 * The variables, by HIR id, that are given to an `extern fn` in whole or in part. C may keep a
 * pointer into one, or return it, so they last to the end of their block and not to their last use.
 */
export function variablesLentToC(db: Database, body: hir.Body): Set<number> {
  const lent = new Set<number>();
  walkHir(body.value, (expression) => {
    if (expression.kind !== "call" || isStandard(expression.callee.item.module)) return;
    if (functionSignature(db, expression.callee.item).implementation !== "extern") return;
    for (const { value } of expression.args) {
      let root = value;
      while (root.kind === "field" || root.kind === "element" || root.kind === "mapValue") {
        root = root.target;
      }
      if (root.kind === "local") lent.add(root.local.id);
    }
  });
  return lent;
}
