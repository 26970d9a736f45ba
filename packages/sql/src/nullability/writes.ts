/** RETURNING shows a row as the statement has left it. */
import { expressionVerdict } from "./expressions.ts";
import { entryColumns } from "./relations.ts";
import type { Scope } from "./scope.ts";
import { isNeverNull, neverNullOrUnknown, UNKNOWN } from "./verdict.ts";

export function applyWrite(scope: Scope): void {
  const { query, statement } = scope;
  const target = query.number("resultRelation");
  if (target === 0) return;
  const columns = entryColumns(scope, target);

  if (query.has("mergeActionList")) {
    // Its rows may lack a source, and its actions have conditions of their own.
    for (let index = 1; index <= scope.rangeTable.length; index++) {
      scope.columns.set(index, index === target ? columns.map(neverNullOrUnknown) : []);
    }
    return;
  }
  const relation = statement.facts.relations.get(
    scope.rangeTable[target - 1]?.number("relid") ?? 0,
  );
  // The rewriter has filled in the defaults, so a column that an insert leaves out is NULL.
  const written = new Map(
    query.children("targetList").map((entry) => {
      return [entry.number("resno"), expressionVerdict(scope, entry.child("expr"))];
    }),
  );
  const onConflict = query.child("onConflict")?.children("onConflictSet") ?? [];
  const after = columns.map((before, index) => {
    if (relation?.columns[index]?.nulls === "refused") return before;
    const isOverridden = onConflict.some((entry) => entry.number("resno") === index + 1);
    if (!relation || relation.hasRowTriggers || isOverridden) return UNKNOWN;
    const value = written.get(index + 1) ?? before;
    // After a conflict, the row is the one that was there already.
    return onConflict.length > 0 && isNeverNull(value) ? UNKNOWN : value;
  });
  scope.columns.set(target, after);
}
