/** The columns of a whole query. */
import { expressionVerdict } from "./expressions.ts";
import { rolledUpExpressions } from "./grouping.ts";
import { applyJoins } from "./joins.ts";
import { causesReadBy, entryColumns } from "./relations.ts";
import { createScope, markFiltered, type Scope, type Statement } from "./scope.ts";
import { type Node, outputsOf } from "./tree.ts";
import { anyOf, isNeverNull, neverNullOrUnknown, UNKNOWN, type Verdict } from "./verdict.ts";
import { applyWrite } from "./writes.ts";

const UNION = 1;
const INTERSECT = 2;

export function queryVerdicts(query: Node, parent: Scope | null, statement: Statement): Verdict[] {
  const scope = createScope(query, parent, statement);
  const operation = query.child("setOperations");
  if (operation) return setOperationVerdicts(scope, operation);
  applyJoins(scope);
  applyWrite(scope);
  const having = query.child("havingQual");
  if (having)
    markFiltered(scope, [scope.noRows, scope.totals, ...causesReadBy(scope, having, "own")]);
  const grouped = { ...scope, rolledUp: rolledUpExpressions(query) };
  return outputsOf(query).map((entry) => ({
    ...expressionVerdict(grouped, entry),
    reveals: causesReadBy(grouped, entry, "all"),
  }));
}

function setOperationVerdicts(scope: Scope, node: Node | null): Verdict[] {
  if (!node) return [];
  if (node.tag === "RANGETBLREF") return entryColumns(scope, node.number("rtindex"));
  const right = setOperationVerdicts(scope, node.child("rarg"));
  return setOperationVerdicts(scope, node.child("larg")).map((left, index) => {
    const other = right[index] ?? UNKNOWN;
    if (node.number("op") === UNION) return anyOf([left, other]);
    // INTERSECT and EXCEPT are filters on every column.
    return node.number("op") === INTERSECT && isNeverNull(other) ? other : neverNullOrUnknown(left);
  });
}
