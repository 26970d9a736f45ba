/** Brings the elements of a list or map literal to one type, or says once that they are mixed. */
import type { Expression, ListLiteral, MapLiteral } from "@nexacore/syntax";
import type * as hir from "../hir/hir.ts";
import { known } from "../known.ts";
import type { Details } from "../source/reporter.ts";
import { quoted } from "../types/show.ts";
import { ERROR, isNamed, type Type } from "../types/type.ts";
import { isNumeric, resolved, shallow } from "../types/unify.ts";
import type { Checker } from "./checker.ts";
import { coerce, tryCoerce } from "./coerce.ts";
import { Join } from "./control.ts";
import { adviseConversion, canEncode } from "./conversions.ts";
import { infer } from "./expressions.ts";

/** A literal whose type nothing asks for, with the literals that are nested in it. */
export interface OpenLiteral {
  readonly node: ListLiteral | MapLiteral;
  /** The element that is being checked. */
  current: Expression | null;
  isMixed: boolean;
}

export class Elements {
  private readonly join: Join;
  private first: Expression | null = null;

  /**
   * `open` is null for a map's keys, and where the type is given. An element of the wrong type is
   * then a plain mismatch, and not a mixed literal.
   */
  constructor(
    hint: Type | null,
    private readonly open: OpenLiteral | null,
  ) {
    this.join = new Join(hint, "the first element");
    if (namesType(hint)) this.join.type = shallow(hint);
  }

  get type(): Type | null {
    return this.join.type;
  }

  get isMixed(): boolean {
    return this.open?.isMixed ?? false;
  }

  add(checker: Checker, node: Expression): hir.Expression {
    const { join, open } = this;
    if (!open) return join.add(checker, infer(checker, node, join.type ?? join.hint), node);
    const outer = checker.openLiteral;
    checker.openLiteral = open;
    open.current = node;
    const value = infer(checker, node, open.isMixed ? null : (join.type ?? join.hint));
    checker.openLiteral = outer;
    if (open.isMixed) return value;
    if (!join.type) {
      this.first = node;
      return join.add(checker, value, node);
    }
    return tryCoerce(checker, value, join.type, node) ?? this.reject(checker, open, value, node);
  }

  private reject(
    checker: Checker,
    open: OpenLiteral,
    value: hir.Expression,
    node: Expression,
  ): hir.Expression {
    const [found, wanted] = [resolved(value.type), resolved(this.join.type ?? ERROR)];
    if (isNearMiss(checker, found, wanted) && open.node.kind === "list") {
      return this.first
        ? this.join.add(checker, value, node)
        : coerce(checker, value, wanted, node);
    }
    open.isMixed = true;
    const message = `this ${open.node.kind} mixes ${quoted(wanted)} and ${quoted(found)}, but can hold only one type`;
    return checker.error("E0301", message, node, {
      label: `this is ${quoted(found)}`,
      secondary: this.first ? [{ at: this.first, text: `this is ${quoted(wanted)}` }] : [],
      ...adviseMixedTypes(checker, open, found, wanted, node),
    });
  }
}

/** The outermost untyped literal that `node` is, or is nested in. Null if `hint` gives the type. */
export function openLiteral(
  checker: Checker,
  node: ListLiteral | MapLiteral,
  hint: Type | null,
): OpenLiteral | null {
  // The hint for a nested literal is only the type of an earlier one.
  if (checker.openLiteral?.current === node) return checker.openLiteral;
  return namesType(hint) ? null : { node, current: null, isMixed: false };
}

function namesType(hint: Type | null): hint is Type {
  return hint !== null && shallow(hint).kind !== "variable";
}

/** `[count, 0.5]` and `[some(1), 2]` lack a conversion, and are not meant to be mixed. */
function isNearMiss(checker: Checker, found: Type, wanted: Type): boolean {
  const wraps = (outer: Type, inner: Type): boolean =>
    (isNamed(outer, known.option) || isNamed(outer, known.result)) &&
    checker.unifier.canUnify(outer.args[0] ?? ERROR, inner);
  return (isNumeric(found) && isNumeric(wanted)) || wraps(found, wanted) || wraps(wanted, found);
}

function adviseMixedTypes(
  checker: Checker,
  { node }: OpenLiteral,
  found: Type,
  wanted: Type,
  mismatched: Expression,
): Details {
  const shared =
    "Values that share a trait can be held as `dyn Trait`: state the type where it is declared.";
  const hasTextKeys = node.kind === "list" || node.entries.every(({ key }) => key.kind !== "int");
  if (!hasTextKeys || !canEncode(checker, found) || !canEncode(checker, wanted)) {
    return { notes: [shared], ...adviseConversion(checker, found, wanted, mismatched) };
  }
  const json =
    "Mixed data is `Json`. Write `let name: Json = ...`, or `fn() -> Json => ...` for a closure.";
  return {
    notes: node.kind === "list" ? [json, shared] : [json],
    fixes: [checker.resolver.surround(node, "Json.from(", ")", "Make it a Json")],
  };
}
