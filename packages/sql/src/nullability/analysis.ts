/**
 * Decides which result columns can be NULL, from the structure of the analysed query. The plan
 * would mislead, since the planner swaps and drops joins. The answer is "never", "unknown" or
 * "possible", and only "possible" refuses a program. So a cause of NULLs, such as a nullable
 * column, stops counting once any condition in the query reads it. The answer is then "unknown",
 * and the value is checked at run time.
 */
import type { Nullability } from "../description.ts";
import type { Facts } from "./facts.ts";
import { parameterColumns } from "./parameters.ts";
import { queryVerdicts } from "./queries.ts";
import type { Statement } from "./scope.ts";
import { Node, outputsOf, parseTree, walkTree } from "./tree.ts";
import { toNullability, without } from "./verdict.ts";

export interface Analysis {
  readonly columns: readonly AnalysedColumn[];
  /** By a parameter's number, the column that it is compared with or stored in. */
  readonly parameterColumns: ReadonlyMap<number, string>;
}

export interface AnalysedColumn {
  readonly nullability: Nullability;
  /** Where its expression starts in the statement's UTF-8. */
  readonly byte: number | null;
}

export const NO_ANALYSIS: Analysis = { columns: [], parameterColumns: new Map() };

export function analyse(tree: string, facts: Facts): Analysis {
  try {
    // Rules can add queries, but one alone gives the result.
    const query = [parseTree(tree)]
      .flat()
      .find((each) => each instanceof Node && each.flag("canSetTag"));
    return query instanceof Node ? analyseQuery(query, facts) : NO_ANALYSIS;
  } catch (error) {
    // The server's stack is deeper than ours.
    if (error instanceof RangeError) return NO_ANALYSIS;
    throw error;
  }
}

function analyseQuery(query: Node, facts: Facts): Analysis {
  const statement: Statement = { facts, filteredCauses: [], commonTables: new Map() };
  const verdicts = queryVerdicts(query, null, statement);
  const outputs = outputsOf(query);
  const columns = verdicts.map((verdict, index) => ({
    nullability: toNullability(without(verdict, statement.filteredCauses)),
    byte: firstByteOf(outputs[index] ?? null),
  }));
  return { columns, parameterColumns: parameterColumns(query) };
}

function firstByteOf(entry: Node | null): number | null {
  let first = Number.POSITIVE_INFINITY;
  walkTree(entry, (node) => {
    if (node.number("location") > 0) first = Math.min(first, node.number("location"));
  });
  return Number.isFinite(first) ? first : null;
}
