/** Whether an expression can be NULL. A kind of node that is not listed here is undecided. */
import { aggregateVerdict, callVerdict, windowVerdict } from "./functions.ts";
import { alwaysGivesRow } from "./grouping.ts";
import { queryVerdicts } from "./queries.ts";
import { causesReadBy, variableVerdict } from "./relations.ts";
import type { Scope } from "./scope.ts";
import { containsNode, isSameTree, type Node } from "./tree.ts";
import {
  allOf,
  anyOf,
  type Cause,
  dependentCause,
  NEVER_NULL,
  neverNullOrUnknown,
  nullBy,
  UNKNOWN,
  type Verdict,
  without,
} from "./verdict.ts";

const EXISTS_SUBLINK = 0;
const SCALAR_SUBLINK = 4;
const ARRAY_SUBLINK = 6;

const STATEMENT_PARAMETER = 0;
const NAME_TYPE = 19;

export function expressionVerdict(scope: Scope, node: Node | null): Verdict {
  const verdict = verdictByKind(scope, node);
  const isRolledUp = scope.rolledUp.some((grouped) => isSameTree(grouped, node));
  return isRolledUp ? anyOf([nullBy(scope.totals), verdict]) : verdict;
}

function verdictByKind(scope: Scope, node: Node | null): Verdict {
  switch (node?.tag) {
    case "VAR":
      return variableVerdict(scope, node);
    case "CONST":
      if (!node.flag("constisnull")) return NEVER_NULL;
      // A NULL with no location may have been added by the server, as for a CASE with no ELSE.
      return node.number("location") < 0 ? UNKNOWN : nullBy(dependentCause("the query says NULL"));
    case "PARAM":
      if (node.number("paramkind") !== STATEMENT_PARAMETER) return UNKNOWN;
      return nullBy({
        ...dependentCause("a parameter is NULL"),
        parameter: node.number("paramid"),
      });
    case "RELABELTYPE":
    case "COERCEVIAIO":
    case "ARRAYCOERCEEXPR":
    case "COERCETODOMAIN":
    case "COLLATEEXPR":
    case "NAMEDARGEXPR":
      return expressionVerdict(scope, node.child("arg"));
    case "TARGETENTRY":
      return expressionVerdict(scope, node.child("expr"));
    case "NULLTEST":
    case "BOOLEANTEST":
    case "DISTINCTEXPR":
    case "ARRAYEXPR":
    case "ROWEXPR":
    case "GROUPINGFUNC":
    case "NEXTVALUEEXPR":
      return NEVER_NULL;
    case "SQLVALUEFUNCTION":
      // Of `current_date` and its kin, `current_schema` alone can be NULL.
      return node.number("type") === NAME_TYPE ? UNKNOWN : NEVER_NULL;
    case "BOOLEXPR": {
      // In `a is not null and a > 0`, one operand guards the other.
      const operands = anyOf(argumentVerdicts(scope, node));
      return node.text("boolop") === "not" ? operands : neverNullOrUnknown(operands);
    }
    case "COALESCEEXPR":
    case "MINMAXEXPR":
      return allOf(argumentVerdicts(scope, node));
    case "CASEEXPR":
      return caseVerdict(scope, node);
    case "FUNCEXPR":
      return callVerdict(scope, node, node.number("funcid"));
    case "OPEXPR":
      return callVerdict(scope, node, node.number("opfuncid"));
    case "AGGREF":
      return aggregateVerdict(scope, node);
    case "WINDOWFUNC":
      return windowVerdict(scope, node);
    case "SUBLINK":
      return subqueryVerdict(scope, node);
    default:
      return UNKNOWN;
  }
}

export function argumentVerdicts(scope: Scope, node: Node): Verdict[] {
  return node.children("args").map((argument) => expressionVerdict(scope, argument));
}

/** Each condition guards its own result and all those after it. */
function caseVerdict(scope: Scope, node: Node): Verdict {
  const guards: Cause[] = causesReadBy(scope, node.child("arg"), "all");
  const results = node.children("args").map((branch) => {
    guards.push(...causesReadBy(scope, branch.child("expr"), "all"));
    return without(expressionVerdict(scope, branch.child("result")), guards);
  });
  const verdict = anyOf([
    ...results,
    without(expressionVerdict(scope, node.child("defresult")), guards),
  ]);
  // A filter may well keep the rows of one branch alone.
  return isFiltered(scope) ? neverNullOrUnknown(verdict) : verdict;
}

function isFiltered({ query, parent }: Scope): boolean {
  const hasOwnFilter = query.child("jointree")?.has("quals") || query.has("havingQual");
  return hasOwnFilter || (parent !== null && isFiltered(parent));
}

function subqueryVerdict(scope: Scope, node: Node): Verdict {
  const kind = node.number("subLinkType");
  const subquery = node.child("subselect");
  if (kind === EXISTS_SUBLINK || kind === ARRAY_SUBLINK) return NEVER_NULL;
  if (kind !== SCALAR_SUBLINK || !subquery) return UNKNOWN;
  const [value = UNKNOWN] = queryVerdicts(subquery, scope, scope.statement);
  // Finding no row gives NULL, but a foreign key often makes sure of one.
  const verdict = alwaysGivesRow(subquery) ? value : anyOf([value, UNKNOWN]);
  const guards = causesReadBy(scope, subquery, "all").filter((cause) =>
    value.causes.includes(cause),
  );
  return mayBeKnownToMatch(scope, subquery)
    ? neverNullOrUnknown(verdict)
    : without(verdict, guards);
}

/**
 * Whether the outer query reads one of the subquery's tables too, so a row may be sure to exist.
 */
function mayBeKnownToMatch({ query }: Scope, subquery: Node): boolean {
  const around = [query.list("rtable"), query.child("jointree")];
  return containsNode(subquery.list("rtable"), (inner) => {
    const table = inner.number("relid");
    return table !== 0 && containsNode(around, (outer) => outer.number("relid") === table);
  });
}
