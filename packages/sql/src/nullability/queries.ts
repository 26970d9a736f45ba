/** The columns of a whole query. */
import { expressionVerdict } from "./expressions.ts";
import { isInEveryGroupingSet } from "./grouping.ts";
import { applyJoins } from "./joins.ts";
import { causesReadBy, entryColumns } from "./relations.ts";
import { createScope, doubt, type Scope, type Statement } from "./scope.ts";
import { type Node, outputsOf } from "./tree.ts";
import { anyOf, atBest, isNeverNull, nullBy, UNKNOWN, type Verdict } from "./verdict.ts";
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
  if (having) doubt(scope, [scope.noRows, scope.totals, ...causesReadBy(scope, having, "own")]);
  return outputsOf(query).map((entry) => outputVerdict(scope, entry));
}

function outputVerdict(scope: Scope, entry: Node): Verdict {
  const expression = entry.child("expr");
  const reveals = causesReadBy(scope, expression, "all");
  const verdict = { ...expressionVerdict(scope, expression), reveals };
  if (!scope.query.has("groupingSets")) return verdict;
  const reference = entry.number("ressortgroupref");
  const groups = scope.query.children("groupClause");
  const isGrouped = groups.some((group) => group.number("tleSortGroupRef") === reference);
  return isGrouped && !isInEveryGroupingSet(scope.query, reference)
    ? anyOf([nullBy(scope.totals), verdict])
    : verdict;
}

function setOperationVerdicts(scope: Scope, node: Node | null): Verdict[] {
  if (!node) return [];
  if (node.tag === "RANGETBLREF") return entryColumns(scope, node.number("rtindex"));
  const right = setOperationVerdicts(scope, node.child("rarg"));
  return setOperationVerdicts(scope, node.child("larg")).map((left, index) => {
    const other = right[index] ?? UNKNOWN;
    if (node.number("op") === UNION) return anyOf([left, other]);
    // INTERSECT and EXCEPT are filters on every column.
    return node.number("op") === INTERSECT && isNeverNull(other) ? other : atBest(left);
  });
}
