/** Tuple, list, map and range literals. */
import type {
  ListLiteral,
  MapLiteral,
  RangeExpression,
  Span,
  TupleLiteral,
} from "@nexacore/syntax";
import * as build from "../hir/build.ts";
import type * as hir from "../hir/hir.ts";
import type { ItemId } from "../ids.ts";
import { typeExpansion } from "../items/lower-types.ts";
import { known } from "../known.ts";
import {
  ERROR,
  INT,
  isNamed,
  namedType,
  RANGE,
  type Type,
  tupleType,
  VOID,
} from "../types/type.ts";
import { callKnown } from "./calls.ts";
import type { Checker } from "./checker.ts";
import { tryCoerce } from "./coerce.ts";
import { Elements, openLiteral } from "./elements.ts";
import { check, infer } from "./expressions.ts";
import { inferJsonPart } from "./json-literals.ts";
import { requireBound } from "./obligations.ts";

/** Past this many entries a map is filled from a list, which can be static data. */
const MAX_INLINE_ENTRIES = 8;

export function inferTuple(
  checker: Checker,
  node: TupleLiteral,
  hint: Type | null,
): hir.Expression {
  if (node.elements.length === 0) return build.voidValue(node.from);
  const hints = hint?.kind === "tuple" ? hint.args : [];
  const values = node.elements.map((element, index) => {
    const expected = hints[index];
    const value = infer(checker, element, expected);
    return (expected && tryCoerce(checker, value, expected, element)) ?? value;
  });
  const types = values.map((value, index) =>
    value.type.kind === "never" ? (hints[index] ?? VOID) : value.type,
  );
  return build.construct(tupleType(types), 0, values, node.from);
}

export function inferList(checker: Checker, node: ListLiteral, hint: Type | null): hir.Expression {
  const [wanted = null] = partHints(hint, known.list);
  const items = new Elements(wanted, openLiteral(checker, node, wanted));
  const elements = node.elements.map((element) => items.add(checker, element));
  if (items.isMixed) return checker.invalid(node);
  return build.list(items.type ?? checker.fresh(node), elements, node.from);
}

export function inferMap(checker: Checker, node: MapLiteral, hint: Type | null): hir.Expression {
  const hints = partHints(hint, known.map);
  const keys = new Elements(hints[0] ?? null, null);
  const values = new Elements(hints[1] ?? null, openLiteral(checker, node, hints[1] ?? null));
  const holdsJson = values.type !== null && isNamed(values.type, known.json);
  const entries = node.entries.map(
    ({ key, value }): Entry => [
      keys.add(checker, key),
      holdsJson ? inferJsonPart(checker, value) : values.add(checker, value),
    ],
  );
  if (values.isMixed) return checker.invalid(node);
  const unknown = (index: number): Type =>
    checker.fresh(node, () => typeExpansion(checker.db, known.map).defaults[index] ?? ERROR);
  return buildMap(checker, keys.type ?? unknown(0), values.type ?? unknown(1), entries, node);
}

export type Entry = readonly [key: hir.Expression, value: hir.Expression];

export function buildMap(
  checker: Checker,
  keyType: Type,
  valueType: Type,
  entries: readonly Entry[],
  at: Span,
): hir.Expression {
  const { locals } = checker;
  const types = [keyType, valueType];
  requireBound(checker, { subject: keyType, trait: known.hash, args: [] }, at, "a map's key");
  const empty = build.call(known.mapNew, types, [], namedType(known.map, types), at.from);
  if (entries.length === 0) return empty;

  const statements: hir.Statement[] = [];
  const map = locals.hold(empty, statements, true);
  const insert = (entry: Entry): hir.Expression =>
    callKnown(checker, known.mapInsert, types, [map, ...entry], at.from);
  if (entries.length <= MAX_INLINE_ENTRIES) statements.push(...entries.map(insert));
  else {
    const pair = tupleType(types);
    const elements = entries.map((entry) => build.construct(pair, 0, entry, at.from));
    const key = locals.temporary(keyType, at.from);
    const value = locals.temporary(valueType, at.from);
    statements.push({
      kind: "forList",
      type: VOID,
      at: at.from,
      pattern: build.variantPattern(0, [build.bind(key), build.bind(value)]),
      list: build.list(pair, elements, at.from),
      body: build.block([insert([build.use(key), build.use(value)])], null, at.from),
    });
  }
  return build.block(statements, map, at.from);
}

export function inferRange(checker: Checker, node: RangeExpression): hir.Expression {
  const start = check(checker, node.start, INT);
  let end = check(checker, node.end, INT);
  const at = node.start.to;
  if (node.isInclusive) {
    end = { kind: "arithmetic", type: INT, at, operator: "+", left: end, right: build.int(1, at) };
  }
  return build.construct(RANGE, 0, [start, end], at);
}

/**
 * Hints for the elements. An error as the hint may hide Json or `List<dyn T>`, so it allows any.
 */
function partHints(hint: Type | null, container: ItemId): readonly Type[] {
  if (hint?.kind === "error") return [ERROR, ERROR];
  return hint && isNamed(hint, container) ? hint.args : [];
}
