/** What functions, operators, aggregates and window functions make of NULLs. */
import { argumentVerdicts } from "./expressions.ts";
import { aggregatesEverything } from "./grouping.ts";
import { causesReadBy } from "./relations.ts";
import { markFiltered, type Scope } from "./scope.ts";
import { containsNode, type Node } from "./tree.ts";
import {
  anyOf,
  causesBehind,
  dependentCause,
  NEVER_NULL,
  neverNullOrUnknown,
  nullBy,
  UNKNOWN,
  type Verdict,
  without,
} from "./verdict.ts";

const FIRST_USER_OID = 16_384;

/** The functions behind arithmetic, comparisons and casts, which are named for their types. */
const OPERATORS =
  /^(?:(?:int|float)[248]{1,2}|numeric_?|text|bpchar|bool|uuid_|enum_|date_?|timestamp(?:tz)?_?|interval_)(?:pl|mi|mul|div|mod|um|add|sub|uminus|eq|ne|lt|le|gt|ge|cat|like|iclike|[a-z]{2}_interval)?$/;

/** The catalog does not say which functions give a value whenever their arguments have one. */
const TOTAL_FUNCTIONS = names(`
  abs ceil ceiling floor round trunc sign power sqrt mod random lower upper initcap length
  char_length octet_length btrim ltrim rtrim lpad rpad left right substr replace repeat reverse
  split_part strpos position md5 sha256 encode decode varchar cardinality array_to_string now
  clock_timestamp statement_timestamp date_trunc make_date make_interval to_timestamp timezone
  gen_random_uuid nextval to_json to_jsonb row_to_json jsonb_concat jsonb_contains`);

const NEVER_NULL_FUNCTIONS = names(`
  concat json_build_object jsonb_build_object json_build_array jsonb_build_array num_nulls
  num_nonnulls count regr_count row_number rank dense_rank percent_rank cume_dist`);

/** These pass over NULLs, and give NULL when nothing is left. */
const SKIPPING_AGGREGATES = names(`
  sum avg min max bool_and bool_or every bit_and bit_or bit_xor string_agg any_value`);

/** These keep NULLs, and give NULL only for no rows. */
const COLLECTING_AGGREGATES = names(
  "array_agg json_agg jsonb_agg json_object_agg jsonb_object_agg",
);

const STATISTICAL_AGGREGATES = names(`
  stddev stddev_pop stddev_samp variance var_pop var_samp corr mode percentile_cont percentile_disc`);

export function callVerdict(scope: Scope, call: Node, oid: number): Verdict {
  const callee = scope.statement.facts.functions.get(oid);
  const name = builtInName(scope, oid);
  if (NEVER_NULL_FUNCTIONS.has(name) && !call.flag("funcvariadic")) return NEVER_NULL;
  const operands = anyOf(argumentVerdicts(scope, call));
  // In `select unnest(tags)`, a NULL gives no rows at all.
  if (callee?.givesRows) markFiltered(scope, causesBehind(operands));
  if (!callee?.isStrict || callee.givesRows) return UNKNOWN;
  const isTotal = TOTAL_FUNCTIONS.has(name) || OPERATORS.test(name);
  return isTotal ? operands : anyOf([operands, UNKNOWN]);
}

export function aggregateVerdict(scope: Scope, call: Node): Verdict {
  const name = builtInName(scope, call.number("aggfnoid"));
  if (NEVER_NULL_FUNCTIONS.has(name)) return NEVER_NULL;
  // An aggregate sees the rows as they were before grouping.
  const ofRows = verdictOverRows({ ...scope, rolledUp: [] }, call, name);
  if (!ofRows || call.number("agglevelsup") !== 0) return UNKNOWN;
  const filter = call.child("aggfilter");
  const verdicts = [without(ofRows, causesReadBy(scope, filter, "all"))];
  if (filter) {
    const reason = `\`${name}\` is NULL when its FILTER leaves no rows`;
    verdicts.unshift(nullBy({ ...dependentCause(reason), requires: [scope.noRows] }));
  }
  if (aggregatesEverything(scope.query)) {
    const reason = `\`${name}\` is NULL over no rows`;
    const noRows = nullBy({ ...scope.noRows, reason, requires: [scope.noRows] });
    verdicts.unshift(readsTable(scope) ? noRows : UNKNOWN);
  }
  const verdict = anyOf(verdicts);
  return filter && !readsTable(scope) ? neverNullOrUnknown(verdict) : verdict;
}

export function windowVerdict(scope: Scope, call: Node): Verdict {
  const name = builtInName(scope, call.number("winfnoid"));
  if (NEVER_NULL_FUNCTIONS.has(name)) return NEVER_NULL;
  const operands = argumentVerdicts(scope, call);
  if (name === "ntile") return anyOf(operands);
  if ((name === "lag" || name === "lead") && operands.length < 3) {
    return anyOf([nullBy(scope.windowEdge), ...operands]);
  }
  // A frame can be empty, though the usual ones never are.
  if (!SKIPPING_AGGREGATES.has(name) || call.has("aggfilter")) return UNKNOWN;
  return anyOf([operands[0] ?? UNKNOWN, UNKNOWN]);
}

/** Of an aggregate that is given at least one row. Null for one that we know nothing about. */
function verdictOverRows(scope: Scope, call: Node, name: string): Verdict | null {
  if (COLLECTING_AGGREGATES.has(name)) return NEVER_NULL;
  if (STATISTICAL_AGGREGATES.has(name)) return UNKNOWN;
  return SKIPPING_AGGREGATES.has(name) ? (argumentVerdicts(scope, call)[0] ?? UNKNOWN) : null;
}

/** VALUES and `generate_series` are seldom empty, and neither are the system's own tables. */
function readsTable({ query, parent }: Scope): boolean {
  const sources = [
    query.list("rtable"),
    query.list("cteList"),
    parent?.query.list("cteList") ?? null,
  ];
  return containsNode(sources, (node) => node.number("relid") >= FIRST_USER_OID);
}

function builtInName(scope: Scope, oid: number): string {
  const facts = scope.statement.facts.functions.get(oid);
  return facts?.isBuiltIn ? facts.name : "";
}

function names(list: string): ReadonlySet<string> {
  return new Set(list.trim().split(/\s+/));
}
