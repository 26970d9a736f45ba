/** Makes a value fit the type that its place asks for, or says why it does not. */
import type { Label, Span } from "@nexacore/syntax";
import type * as hir from "../hir/hir.ts";
import { structOf } from "../items/lookup.ts";
import { findAttribute } from "../items/lower-signature.ts";
import { known } from "../known.ts";
import type { Anchor, Details } from "../reporter.ts";
import { quoted, showType } from "../types/show.ts";
import {
  INT,
  isNamed,
  isVoid,
  returnTypeOf,
  type Type,
  typeArgument,
  VOID,
} from "../types/type.ts";
import { isNumeric, resolved, shallow } from "../types/unify.ts";
import type { Checker } from "./checker.ts";
import { asAsync } from "./function-values.ts";
import { requireBound } from "./obligations.ts";

/** `cause` points to what asks for the type. */
export function coerce(
  checker: Checker,
  value: hir.Expression,
  target: Type,
  at: Span,
  cause: Label<Anchor> | null = null,
): hir.Expression {
  if (value.type === target) return value;
  const converted = tryCoerce(checker, value, target, at);
  if (converted) return converted;
  return reportMismatch(checker, value.type, target, at, cause);
}

export function tryCoerce(
  checker: Checker,
  value: hir.Expression,
  target: Type,
  at: Span,
): hir.Expression | null {
  const from = shallow(value.type);
  const to = shallow(target);
  if (from.kind === "never") {
    const pending =
      to.kind === "variable" && checker.variables.findLast((each) => each.variable === to);
    if (pending) pending.fallback ??= () => VOID;
    return value;
  }
  if (checker.unifier.unify(from, to)) return value;
  if (to.kind === "dyn") {
    if (from.kind === "variable") checker.unifier.unify(from, INT);
    requireBound(checker, { subject: from, trait: to.item, args: to.args }, at, quoted(to));
    return { kind: "toDyn", type: to, at: at.from, value };
  }
  if (to.kind === "function" && to.isAsync && from.kind === "function" && !from.isAsync) {
    const converted = asAsync(checker, value, from);
    return checker.unifier.unify(converted.type, to) ? converted : null;
  }
  return null;
}

export function reportMismatch(
  checker: Checker,
  found: Type,
  expected: Type,
  at: Span,
  cause: Label<Anchor> | null = null,
): hir.Invalid {
  const from = resolved(found);
  const to = resolved(expected);
  let [wanted, given] = [quoted(to), quoted(from)];
  if (wanted === given && "item" in from && "item" in to && from.item.key !== to.item.key) {
    wanted += ` from ${to.item.module}`;
    given += ` from ${from.item.module}`;
  }
  const details = { label: `this is ${quoted(from)}`, ...adviseConversion(checker, from, to, at) };
  return checker.error("E0301", `expected ${wanted}, found ${given}`, at, {
    ...details,
    secondary: cause ? [cause] : [],
  });
}

/** Whether only a string literal can have this type, as with `Sql`. */
export function isLiteralOnly(checker: Checker, type: Type): boolean {
  const struct = isNamed(type, known.string) ? null : structOf(checker.db, type);
  return struct !== null && findAttribute(struct.attributes, "from_literal") !== undefined;
}

function adviseConversion(checker: Checker, from: Type, to: Type, at: Span): Details {
  const { resolver, unifier } = checker;
  // Only a single token is sure to bind tighter than a method call.
  const append = (text: string): Details => {
    const title = `Add \`${text}\``;
    const isAtom = at.to - at.from === 1;
    return {
      fixes: [
        isAtom
          ? resolver.insertAfter(at, text, title)
          : resolver.surround(at, "(", `)${text}`, title),
      ],
    };
  };
  const holds = (container: Type, content: Type): boolean =>
    unifier.canUnify(typeArgument(container, 0), content);

  if (isNamed(to, known.option) && holds(to, from)) {
    return { fixes: [resolver.surround(at, "some(", ")", "Wrap it in `some`")] };
  }
  if (isNamed(from, known.result) && holds(from, to)) {
    const notes = [
      "It may be an error. Pass that on with `?`, or handle it with `match` or `.or(default)`.",
    ];
    const canFail = isNamed(shallow(checker.frame.returnType), known.result);
    return { notes, fixes: canFail ? [resolver.insertAfter(at, "?", "Add `?`")] : [] };
  }
  if (isNamed(from, known.option) && holds(from, to)) {
    return {
      notes: [
        "It may be `none`. Use `.or(default)`, `.or_fail(error)?` or `if let some(x) = ...`.",
      ],
    };
  }
  if (
    from.kind === "function" &&
    from.args.length === 1 &&
    unifier.canUnify(returnTypeOf(from), to)
  ) {
    return { fixes: [resolver.insertAfter(at, "()", "Call it")] };
  }
  if (isNamed(to, known.float) && isNamed(from, known.int)) return append(".to_float()");
  if (isNamed(to, known.int) && isNamed(from, known.float)) {
    return {
      notes: ["Start a Float variable from `0.0`, or cut off the fraction with `.to_int()`."],
    };
  }
  if (isNamed(to, known.string) && isNumeric(from)) return append(".to_string()");
  if (isNumeric(to) && isNamed(from, known.string)) {
    return { notes: [`Parse the text with \`.to_${showType(to).toLowerCase()}()?\`.`] };
  }
  if (isNamed(to, known.bool) && !isVoid(from)) {
    return {
      notes: ["Only a Bool is a condition. Write `n != 0`, `not xs.is_empty()` or `x.is_some()`."],
    };
  }
  if (isNamed(from, known.string) && isLiteralOnly(checker, to)) {
    const hint = findAttribute(structOf(checker.db, to)?.attributes ?? [], "from_literal")
      ?.args[0]?.[1];
    return {
      notes: [`Only a string literal with no \`{...}\` is ${quoted(to)}.`, ...(hint ? [hint] : [])],
    };
  }
  return {};
}
