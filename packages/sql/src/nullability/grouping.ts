/** What GROUP BY, ROLLUP, CUBE and GROUPING SETS do to a query's rows. */
import type { Node } from "./tree.ts";

const SIMPLE_SET = 1;
const LISTED_SETS = 4;

/** The grouped expressions that are NULL in the rows of some grouping set. */
export function rolledUpExpressions(query: Node): Node[] {
  if (!query.has("groupingSets")) return [];
  const references = query
    .children("groupClause")
    .map((group) => group.number("tleSortGroupRef"))
    .filter((reference) => !isInEveryGroupingSet(query, reference));
  return query
    .children("targetList")
    .filter((entry) => references.includes(entry.number("ressortgroupref")))
    .flatMap((entry) => entry.child("expr") ?? []);
}

function isInEveryGroupingSet(query: Node, reference: number): boolean {
  const alwaysHolds = (set: Node): boolean =>
    set.number("kind") === LISTED_SETS
      ? set.children("content").every(alwaysHolds)
      : set.number("kind") === SIMPLE_SET && set.list("content").includes(String(reference));
  return query.children("groupingSets").some(alwaysHolds);
}

/** Whether the query's aggregates give a row even when they are given none. */
export function aggregatesEverything(query: Node): boolean {
  const canBeEmpty = (set: Node): boolean =>
    set.number("kind") === LISTED_SETS
      ? set.children("content").some(canBeEmpty)
      : set.number("kind") !== SIMPLE_SET;
  return query.has("groupingSets")
    ? query.children("groupingSets").every(canBeEmpty)
    : !query.has("groupClause");
}

/** True for `select count(*) from …` and for `select 1`. */
export function alwaysGivesRow(query: Node): boolean {
  const mayDropRows = ["havingQual", "limitOffset", "setOperations"].some((each) =>
    query.has(each),
  );
  if (mayDropRows || query.flag("hasTargetSRFs")) return false;
  if (query.flag("hasAggs")) return aggregatesEverything(query);
  const source = query.child("jointree");
  return source !== null && !source.has("fromlist") && !source.has("quals");
}
