/**
 * Finds the values that no arm matches and the arms that no value reaches, in one search. It
 * splits the first column of the arms' patterns into cases, and goes on into each case.
 */
import type { Database } from "@nexacore/query";
import type { Match, Span } from "@nexacore/syntax";
import type * as hir from "../hir/hir.ts";
import { MAX_MATCH_STEPS } from "../limits.ts";
import { variantNames } from "../modules/definitions.ts";
import { didYouMean, tokenAt } from "../source/reporter.ts";
import { closestName, listNames } from "../spelling.ts";
import { HAS_ERROR, HAS_VARIABLE, type Type } from "../types/type.ts";
import { resolved } from "../types/unify.ts";
import { isCatchAll, splitIntoCases } from "./cases.ts";
import type { Checker } from "./checker.ts";

const MAX_EXAMPLES = 64;
const MAX_DEPTH = 1500;

interface Row {
  readonly patterns: readonly hir.Pattern[];
  readonly arm: number;
  readonly hasGuard: boolean;
}

interface Search {
  readonly db: Database;
  readonly reached: Set<number>;
  steps: number;
}

export function requireExhaustive(
  checker: Checker,
  node: Match,
  subject: Type,
  arms: readonly hir.Arm[],
): void {
  const type = resolved(subject);
  const rows = arms.map(({ pattern, guard }, arm) => ({
    patterns: [pattern],
    arm,
    hasGuard: guard !== null,
  }));
  const outcome = analyseMatch(checker, rows, type, node.subject);
  if (!outcome) return;
  const { missing, reached } = outcome;
  if (missing.length > 0) {
    checker.resolver.facts?.missingArms.push({ at: node, patterns: missing });
    const hasGuards = rows.some((row) => row.hasGuard);
    const message = `this \`match\` does not cover ${listNames(missing, 3)}`;
    checker.error(
      "E0501",
      message,
      { from: node.from, to: node.subject.to },
      {
        notes: [
          `Add an arm for each, or \`_ => ...\` for all others.${hasGuards ? " An arm with a guard does not count." : ""}`,
        ],
      },
    );
  }
  if (reportMisspeltVariant(checker, node, type, arms)) return;
  node.arms.forEach((arm, index) => {
    if (!reached.has(index))
      checker.warn("W0501", "this arm never matches", arm.pattern, {
        label: "the arms above cover it",
      });
  });
}

export function requireIrrefutable(
  checker: Checker,
  at: Span,
  type: Type,
  pattern: hir.Pattern,
): void {
  const missing =
    analyseMatch(checker, [{ patterns: [pattern], arm: 0, hasGuard: false }], resolved(type), at)
      ?.missing ?? [];
  if (missing.length === 0 || checker.isDamaged) return;
  checker.error("E0502", `this pattern does not cover ${listNames(missing, 3)}`, at, {
    notes: ["A pattern here must always match. Use `if let` or `match` for one that may not."],
  });
}

/** `emtpy => ...` binds a name and so matches everything, which is rarely what was meant. */
function reportMisspeltVariant(
  checker: Checker,
  node: Match,
  type: Type,
  arms: readonly hir.Arm[],
): boolean {
  if (type.kind !== "named") return false;
  for (const [index, { pattern }] of arms.entries()) {
    const binding =
      pattern.kind === "bind" ? checker.scopes.bindings.get(pattern.local.id) : undefined;
    if (!binding || binding.isUsed || binding.local.name.startsWith("_")) continue;
    const variant = closestName(binding.local.name, variantNames(checker.db, type.item));
    if (!variant) continue;
    binding.isUsed = true;
    const at = node.arms[index]?.pattern ?? tokenAt(binding.local.at);
    const message = `\`${type.item.name}\` has no variant \`${binding.local.name}\``;
    checker.error("E0311", message, at, didYouMean(at, variant));
    return true;
  }
  return false;
}

function analyseMatch(
  checker: Checker,
  rows: readonly Row[],
  type: Type,
  at: Span,
): { missing: string[]; reached: Set<number> } | null {
  if (type.flags & (HAS_ERROR | HAS_VARIABLE) || type.kind === "never") return null;
  if (listsVariants(checker.db, rows, type))
    return { missing: [], reached: new Set(rows.map((row) => row.arm)) };
  const search: Search = { db: checker.db, reached: new Set(), steps: 0 };
  const examples = findMissing(search, rows, [type], 0);
  if (search.steps <= MAX_MATCH_STEPS)
    return { missing: examples.map((example) => example[0] ?? "_"), reached: search.reached };
  checker.error("E0507", "these patterns have too many combinations to check", at, {
    notes: ["Split the `match` into smaller ones."],
  });
  return null;
}

/** The commonest `match` needs no search: it looks into no variant, and leaves none out. */
function listsVariants(db: Database, rows: readonly Row[], type: Type): boolean {
  const count = type.kind === "named" ? variantNames(db, type.item).length : 0;
  const covered = new Set<number>();
  for (const row of rows) {
    const pattern = row.patterns[0];
    if (!pattern || covered.size === count) return false;
    if (isCatchAll(pattern)) return !row.hasGuard && row === rows.at(-1);
    if (pattern.kind !== "construct" || covered.has(pattern.variant)) return false;
    if (!pattern.fields.every(isCatchAll)) return false;
    if (!row.hasGuard) covered.add(pattern.variant);
  }
  return count > 0 && covered.size === count;
}

/** Values of `types` that no row matches, each as a pattern for every column. */
function findMissing(
  search: Search,
  rows: readonly Row[],
  types: readonly Type[],
  depth: number,
): string[][] {
  search.steps += depth > MAX_DEPTH ? MAX_MATCH_STEPS : rows.length + types.length;
  if (search.steps > MAX_MATCH_STEPS) return [];
  const [type, ...otherTypes] = types;
  if (rows.length === 0 && depth > 0) return [types.map(() => "_")];
  // Rows after one that takes everything cannot be reached.
  const total = rows.findIndex((row) => !row.hasGuard && row.patterns.every(isCatchAll));
  if (!type || total === 0) {
    for (const row of total < 0 ? rows : rows.slice(0, total + 1)) search.reached.add(row.arm);
    return total < 0 ? [[]] : [];
  }

  const flat = (total < 0 ? rows : rows.slice(0, total + 1)).flatMap(expandAlternatives);
  const heads = flat.map((row) => row.patterns[0] ?? { kind: "wildcard" as const });
  if (depth > 0 && heads.every(isCatchAll)) {
    const rest = flat.map((row) => withPatterns(row, row.patterns.slice(1)));
    return findMissing(search, rest, otherTypes, depth + 1).map((parts) => ["_", ...parts]);
  }
  const split = splitIntoCases(search.db, type, heads);
  const groups = new Map<number, Row[]>();
  for (const head of heads) for (const index of split.casesOf(head)) groups.set(index, []);
  const others: Row[] = [];
  flat.forEach((row, order) => {
    const head = heads[order];
    if (!head || search.steps > MAX_MATCH_STEPS) return;
    const rest = row.patterns.slice(1);
    if (isCatchAll(head)) others.push(withPatterns(row, rest));
    for (const index of isCatchAll(head) ? groups.keys() : split.casesOf(head)) {
      search.steps++;
      groups.get(index)?.push(withPatterns(row, split.fieldsOf(head, index).concat(rest)));
    }
  });

  const missing: string[][] = [];
  let afterOthers: string[][] | null = null;
  for (const [index, each] of split.cases.entries()) {
    const group = groups.get(index);
    const count = each.types.length;
    if (group) {
      const examples = findMissing(search, group, [...each.types, ...otherTypes], depth + 1);
      missing.push(
        ...examples.map((parts) => [each.show(parts.slice(0, count)), ...parts.slice(count)]),
      );
    } else {
      afterOthers ??= findMissing(search, others, otherTypes, depth + 1);
      for (const parts of afterOthers)
        missing.push([each.show(each.types.map(() => "_")), ...parts]);
    }
    if (missing.length > MAX_EXAMPLES) missing.length = MAX_EXAMPLES;
  }
  return missing;
}

function withPatterns({ arm, hasGuard }: Row, patterns: readonly hir.Pattern[]): Row {
  return { patterns, arm, hasGuard };
}

function expandAlternatives(row: Row): Row[] {
  const head = row.patterns[0];
  if (head?.kind !== "or") return [row];
  return head.alternatives.flatMap((alternative) =>
    expandAlternatives(withPatterns(row, row.patterns.with(0, alternative))),
  );
}
