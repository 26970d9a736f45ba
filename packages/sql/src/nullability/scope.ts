import type { Facts } from "./facts.ts";
import type { Node } from "./tree.ts";
import { type Cause, dependentCause, independentCause, type Verdict } from "./verdict.ts";

/** What all the queries in one statement share. */
export interface Statement {
  readonly facts: Facts;
  /**
   * Causes that some condition reads, and so may rule out. Removed from the verdicts at the end.
   */
  readonly filteredCauses: Cause[];
  /** The columns of each CTE, which is analysed once however often it is used. */
  readonly commonTables: Map<Node, readonly Verdict[]>;
}

/** One query, while it is analysed. Its range table counts from 1. */
export interface Scope {
  readonly statement: Statement;
  readonly query: Node;
  readonly parent: Scope | null;
  readonly rangeTable: readonly Node[];
  /** By entry of the range table: its columns, before any join. */
  readonly columns: Map<number, Verdict[]>;
  /** By entry of the range table: the outer joins, so far, that may find no row of it. */
  readonly outerJoins: Map<number, Verdict>;
  /** The grouped expressions that some grouping set leaves out. None until the rows are grouped. */
  readonly rolledUp: readonly Node[];
  readonly noRows: Cause;
  readonly totals: Cause;
  readonly windowEdge: Cause;
}

export function createScope(query: Node, parent: Scope | null, statement: Statement): Scope {
  return {
    statement,
    query,
    parent,
    rangeTable: query.children("rtable"),
    columns: new Map(),
    outerJoins: new Map(),
    rolledUp: [],
    noRows: independentCause("an aggregate over no rows is NULL"),
    totals: dependentCause("it is NULL in the rows of totals that a grouping set adds"),
    windowEdge: dependentCause("the first or last row of a window has no neighbour"),
  };
}

export function ancestor(scope: Scope | null, levels: number): Scope | null {
  return scope === null || levels === 0 ? scope : ancestor(scope.parent, levels - 1);
}

export function markFiltered(scope: Scope, causes: readonly Cause[]): void {
  for (const cause of causes) scope.statement.filteredCauses.push(cause);
}

/** What the query calls an entry of its range table. */
export function aliasOf(entry: Node | undefined): string {
  return entry?.child("eref")?.text("aliasname") ?? "";
}

export function columnNamesOf(entry: Node | undefined): string[] {
  return entry?.child("eref")?.list("colnames").map(String) ?? [];
}
