/**
 * Splits a type's values into cases, such that each pattern matches all of a case or none of it.
 * The patterns `1..=5` and `3` split Int into `..1`, `1..=2`, `3`, `4..=5` and `6..`.
 */
import type { Database } from "@nexacore/query";
import { WILDCARD } from "../hir/build.ts";
import type { Pattern, Scalar } from "../hir/hir.ts";
import { structOf, variantsOf } from "../items/lookup.ts";
import { known } from "../known.ts";
import { isNamed, type Type, typeArgument } from "../types/type.ts";
import { INT_MAX, INT_MIN } from "./literals.ts";

export interface Case {
  /** The types of the case's fields, which become new columns of patterns. */
  readonly types: readonly Type[];
  /** Writes the case as a pattern, given the text of a pattern for each field. */
  show(parts: readonly string[]): string;
}

export interface Split {
  /** Together they hold every value. */
  readonly cases: readonly Case[];
  /** Empty for a pattern that matches everything. */
  casesOf(pattern: Pattern): readonly number[];
  fieldsOf(pattern: Pattern, index: number): readonly Pattern[];
}

export function isCatchAll(pattern: Pattern): boolean {
  return pattern.kind === "wildcard" || pattern.kind === "bind";
}

export function splitIntoCases(db: Database, type: Type, patterns: readonly Pattern[]): Split {
  if (isNamed(type, known.bool)) return splitLiterals([true, false], false);
  if (isNamed(type, known.int)) return splitInts(patterns);
  if (isNamed(type, known.list)) return splitLists(typeArgument(type, 0), patterns);
  const isOpaque = structOf(db, type)?.semantics === "builtin" || variantsOf(db, type).length === 0;
  if (!isOpaque) return splitVariants(db, type);
  return splitLiterals(
    patterns.flatMap((pattern) => (pattern.kind === "literal" ? [pattern.value] : [])),
    true,
  );
}

function plainCase(text: string): Case {
  return { types: [], show: () => text };
}

function splitLiterals(values: readonly Scalar[], hasOthers: boolean): Split {
  const positions = new Map([...new Set(values)].map((value, index) => [value, index]));
  const cases = [...positions.keys()].map((value) =>
    plainCase(typeof value === "string" ? JSON.stringify(value) : String(value)),
  );
  return {
    cases: hasOthers ? [...cases, plainCase("_")] : cases,
    casesOf: (pattern) => (pattern.kind === "literal" ? [positions.get(pattern.value) ?? 0] : []),
    fieldsOf: () => [],
  };
}

function splitInts(patterns: readonly Pattern[]): Split {
  const boundsOf = (pattern: Pattern): bigint[] => {
    if (pattern.kind === "range") return [pattern.low, pattern.high + 1n];
    return pattern.kind === "literal" && typeof pattern.value === "bigint"
      ? [pattern.value, pattern.value + 1n]
      : [];
  };
  const edges = [...new Set([INT_MIN, INT_MAX + 1n, ...patterns.flatMap(boundsOf)])].sort((a, b) =>
    a < b ? -1 : 1,
  );
  const positions = new Map(edges.map((edge, index) => [edge, index]));
  const describe = (low: bigint, end: bigint): string => {
    if (low === INT_MIN) return end > INT_MAX ? "_" : `..${end}`;
    if (end > INT_MAX) return `${low}..`;
    return end - low === 1n ? `${low}` : `${low}..=${end - 1n}`;
  };
  return {
    cases: edges.slice(1).map((end, index) => plainCase(describe(edges[index] ?? INT_MIN, end))),
    casesOf: (pattern) => {
      const [first = 0, end = 0] = boundsOf(pattern).map((edge) => positions.get(edge));
      return consecutive(first, end);
    },
    fieldsOf: () => [],
  };
}

/** By length. All lists longer than any pattern spells out behave alike, and are the last case. */
function splitLists(element: Type, patterns: readonly Pattern[]): Split {
  let [prefix, suffix, exact] = [0, 0, -1];
  for (const pattern of patterns) {
    if (pattern.kind !== "list") continue;
    if (!pattern.rest) exact = Math.max(exact, pattern.before.length);
    else
      [prefix, suffix] = [
        Math.max(prefix, pattern.before.length),
        Math.max(suffix, pattern.after.length),
      ];
  }
  const longest = Math.max(exact + 1, prefix + suffix);
  const wildcards = (count: number): Pattern[] => new Array<Pattern>(count).fill(WILDCARD);
  const caseOf = (length: number): Case => ({
    get types() {
      return new Array<Type>(length).fill(element);
    },
    show: (parts) => {
      const gap = length === longest ? [".."] : [];
      const cut = length === longest ? length - suffix : length;
      return `[${[...parts.slice(0, cut), ...gap, ...parts.slice(cut)].join(", ")}]`;
    },
  });
  return {
    cases: consecutive(0, longest + 1).map(caseOf),
    casesOf: (pattern) => {
      if (pattern.kind !== "list") return [];
      const length = pattern.before.length + pattern.after.length;
      return consecutive(length, (pattern.rest ? longest : length) + 1);
    },
    fieldsOf: (pattern, length) => {
      if (pattern.kind !== "list") return wildcards(length);
      const { before, after } = pattern;
      return [...before, ...wildcards(length - before.length - after.length), ...after];
    },
  };
}

function splitVariants(db: Database, type: Type): Split {
  const variants = variantsOf(db, type);
  const isStruct = structOf(db, type) !== null;
  const cases = variants.map(
    ({ name, fields }): Case => ({
      types: fields.map((field) => field.type),
      show: (parts) => {
        if (!isStruct)
          return parts.length > 0 || name === "" ? `${name}(${parts.join(", ")})` : name;
        const named = parts.flatMap((part, index) =>
          part === "_" ? [] : [`${fields[index]?.name}: ${part}`],
        );
        return `${name} { ${[...named, ...(named.length < parts.length ? [".."] : [])].join(", ")} }`;
      },
    }),
  );
  return {
    cases,
    casesOf: (pattern) => (pattern.kind === "construct" ? [pattern.variant] : []),
    fieldsOf: (pattern, index) =>
      pattern.kind === "construct"
        ? pattern.fields
        : (cases[index]?.types.map(() => WILDCARD) ?? []),
  };
}

function consecutive(first: number, end: number): number[] {
  const numbers: number[] = [];
  for (let number = first; number < end; number++) numbers.push(number);
  return numbers;
}
