/** FROM and WHERE: outer joins add causes of NULLs, and conditions may filter those NULLs out. */
import { alwaysGivesRow } from "./grouping.ts";
import { causesReadBy, entryColumns } from "./relations.ts";
import { aliasOf, markFiltered, type Scope } from "./scope.ts";
import type { Node } from "./tree.ts";
import {
  anyOf,
  type Cause,
  dependentCause,
  independentCause,
  NEVER_NULL,
  neverNullOrUnknown,
  nullBy,
  UNKNOWN,
  type Verdict,
} from "./verdict.ts";

const LEFT_JOIN = 1;
const FULL_JOIN = 2;
const RIGHT_JOIN = 3;

const IS_NULL = 0;

export function applyJoins(scope: Scope): void {
  const source = scope.query.child("jointree");
  for (const item of source?.children("fromlist") ?? []) joinedEntries(scope, item);
  for (const condition of conjunctsOf(source?.child("quals") ?? null))
    applyFilter(scope, condition);
}

/** Works from the leaves up, and gives the entries of the range table that lie under `node`. */
function joinedEntries(scope: Scope, node: Node | null): number[] {
  if (!node) return [];
  if (node.tag === "RANGETBLREF") {
    const index = node.number("rtindex");
    const entry = scope.rangeTable[index - 1];
    entryColumns(scope, index);
    // A lateral item that finds nothing drops the row that it was given.
    if (entry?.flag("lateral")) markFiltered(scope, causesReadBy(scope, entry, "own"));
    return [index];
  }
  const left = joinedEntries(scope, node.child("larg"));
  const right = joinedEntries(scope, node.child("rarg"));
  const condition = node.child("quals");
  const read = causesReadBy(scope, condition, "own");
  switch (node.number("jointype")) {
    case LEFT_JOIN:
      makeOptional(scope, right, condition, read);
      break;
    case RIGHT_JOIN:
      makeOptional(scope, left, condition, read);
      break;
    case FULL_JOIN:
      for (const side of [left, right]) {
        addOuterJoin(scope, side, nullBy(dependentCause(noMatch(scope, side), read)));
      }
      break;
    default:
      markFiltered(scope, read);
  }
  return [...left, ...right];
}

function makeOptional(
  scope: Scope,
  side: readonly number[],
  condition: Node | null,
  read: readonly Cause[],
): void {
  // The condition filters the optional side alone. The other keeps all of its rows.
  markFiltered(scope, causesReadBy(scope, condition, side));
  const subquery = side.length === 1 && scope.rangeTable[(side[0] ?? 0) - 1]?.child("subquery");
  const mayAlwaysMatch = condition?.tag === "CONST" && subquery && alwaysGivesRow(subquery);
  const cause = independentCause(noMatch(scope, side), read);
  addOuterJoin(scope, side, mayAlwaysMatch ? UNKNOWN : nullBy(cause));
}

function addOuterJoin(scope: Scope, side: readonly number[], verdict: Verdict): void {
  for (const index of side) {
    scope.outerJoins.set(index, anyOf([verdict, scope.outerJoins.get(index) ?? NEVER_NULL]));
  }
}

function noMatch(scope: Scope, side: readonly number[]): string {
  return `an outer join may find no row of \`${aliasOf(scope.rangeTable[(side[0] ?? 0) - 1])}\``;
}

function applyFilter(scope: Scope, condition: Node): void {
  const tested = condition.tag === "NULLTEST" ? condition.child("arg") : null;
  const isColumn = tested?.tag === "VAR" && tested.number("varlevelsup") === 0;
  const column = isColumn ? tested.number("varattno") : 0;
  if (!tested || column <= 0) {
    markFiltered(scope, causesReadBy(scope, condition, "own"));
    return;
  }
  const index = tested.number("varno");
  const columns = entryColumns(scope, index);
  if (condition.number("nulltesttype") === IS_NULL) {
    // `IS NULL` keeps the NULLs of its own column, but may filter out those of related columns.
    const { causes, reveals } = columns[column - 1] ?? UNKNOWN;
    markFiltered(
      scope,
      reveals.filter((cause) => !causes.includes(cause)),
    );
    return;
  }
  markFiltered(scope, causesReadBy(scope, condition, "own"));
  scope.outerJoins.delete(index);
  columns[column - 1] = { ...neverNullOrUnknown(columns[column - 1] ?? UNKNOWN), isComplete: true };
}

function conjunctsOf(condition: Node | null): Node[] {
  if (condition?.text("boolop") === "and") return condition.children("args").flatMap(conjunctsOf);
  return condition ? [condition] : [];
}
