/** The columns of what a query reads from: tables, views, subqueries, CTEs and VALUES. */
import { expressionVerdict } from "./expressions.ts";
import type { RelationFacts } from "./facts.ts";
import { queryVerdicts } from "./queries.ts";
import { ancestor, columnNamesOf, type Scope } from "./scope.ts";
import { isSameTree, Node, type Value, walkTree } from "./tree.ts";
import {
  anyOf,
  type Cause,
  causesBehind,
  independentCause,
  NEVER_NULL,
  neverNullOrUnknown,
  nullBy,
  UNKNOWN,
  type Verdict,
} from "./verdict.ts";

/** A `VAR` node: a column of an entry in the range table of this query, or of one around it. */
export function variableVerdict(from: Scope, variable: Node): Verdict {
  return columnVerdict(ancestor(from, variable.number("varlevelsup")), variable);
}

/**
 * Every cause that the value of `root` could tell about. `within` chooses the columns that count:
 * all, those of this query but not of one around it, or those of some entries of its range table.
 */
export function causesReadBy(
  scope: Scope,
  root: Value,
  within: "all" | "own" | readonly number[],
): Cause[] {
  const found: Cause[] = [];
  walkTree(root, (node, queries) => {
    if (scope.rolledUp.some((grouped) => isSameTree(grouped, node))) found.push(scope.totals);
    if (node.tag === "AGGREF" || node.tag === "GROUPINGFUNC")
      found.push(scope.noRows, scope.totals);
    if (node.tag === "WINDOWFUNC") found.push(scope.windowEdge);
    const levels = node.number("varlevelsup") - queries.length;
    if (node.tag !== "VAR" || levels < 0 || (levels > 0 && within !== "all")) return;
    if (typeof within !== "string" && !within.includes(node.number("varno"))) return;
    found.push(...causesBehind(columnVerdict(ancestor(scope, levels), node)));
  });
  return [...new Set(found)];
}

/** Before any join of this query. `index` counts from 1. */
export function entryColumns(scope: Scope, index: number): Verdict[] {
  const entry = scope.rangeTable[index - 1];
  const columns = scope.columns.get(index) ?? (entry ? analyseEntry(scope, entry) : []);
  scope.columns.set(index, columns);
  return columns;
}

function columnVerdict(scope: Scope | null, variable: Node): Verdict {
  const index = variable.number("varno");
  const column = variable.number("varattno");
  const entry = scope?.rangeTable[index - 1];
  // `returning old.id` is NULL after an insert, and `new.id` after a delete.
  if (!scope || !entry || variable.number("varreturningtype") !== 0) return UNKNOWN;

  // The columns of a join, and grouped ones, stand for expressions over the other entries.
  const aliases = entry.list(entry.has("groupexprs") ? "groupexprs" : "joinaliasvars");
  if (aliases.length > 0) {
    const alias = aliases[column - 1];
    const verdict = alias instanceof Node ? expressionVerdict(scope, alias) : UNKNOWN;
    return { ...verdict, reveals: causesReadBy(scope, alias ?? aliases, "all") };
  }

  const columns = entryColumns(scope, index);
  const joins = scope.outerJoins.get(index) ?? NEVER_NULL;
  if (column === 0)
    return anyOf([joins, { ...neverNullOrUnknown(anyOf(columns)), isComplete: false }]);
  return anyOf([joins, column < 0 ? NEVER_NULL : (columns[column - 1] ?? UNKNOWN)]);
}

function analyseEntry(scope: Scope, entry: Node): Verdict[] {
  const subquery = entry.child("subquery");
  if (subquery) return queryVerdicts(subquery, scope, scope.statement);
  if (entry.has("ctename")) return [...commonTableColumns(scope, entry)];
  if (entry.has("values_lists")) return valuesColumns(scope, entry);
  const relation = scope.statement.facts.relations.get(entry.number("relid"));
  return relation ? tableColumns(relation) : [];
}

function tableColumns(relation: RelationFacts): Verdict[] {
  return relation.columns.map(({ name, nulls }) => {
    if (nulls !== "allowed") return nulls === "refused" ? NEVER_NULL : UNKNOWN;
    return nullBy(independentCause(`\`${relation.name}.${name}\` is not declared NOT NULL`));
  });
}

function commonTableColumns(scope: Scope, entry: Node): readonly Verdict[] {
  const owner = ancestor(scope, entry.number("ctelevelsup"));
  const query = owner?.query
    .children("cteList")
    .find((each) => each.text("ctename") === entry.text("ctename"))
    ?.child("ctequery");
  if (!query || entry.flag("self_reference")) return [];
  const { commonTables } = scope.statement;
  const columns = commonTables.get(query) ?? queryVerdicts(query, owner, scope.statement);
  commonTables.set(query, columns);
  return columns;
}

function valuesColumns(scope: Scope, entry: Node): Verdict[] {
  const rows = entry.list("values_lists").map((row) => [row].flat());
  const columns = columnNamesOf(entry).map((_, column) =>
    anyOf(
      rows.map(({ [column]: cell }) =>
        expressionVerdict(scope, cell instanceof Node ? cell : null),
      ),
    ),
  );
  // The cells of a row are written together, so a filter on one column chooses among the others.
  const reveals = columns.flatMap(causesBehind);
  return columns.map((column) => ({ ...column, reveals }));
}
