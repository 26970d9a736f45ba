/** Advice for a value of one type that stands where another is wanted. */

import type { Expression, Span } from "@nexacore/syntax";
import { libraryAttribute, structOf } from "../items/lookup.ts";
import { known } from "../known.ts";
import { type Details, tokenAt } from "../source/reporter.ts";
import { inherentMethods } from "../traits/impls.ts";
import { quoted, showType } from "../types/show.ts";
import {
  isNamed,
  isVoid,
  returnTypeOf,
  substitute,
  type Type,
  typeArgument,
} from "../types/type.ts";
import { isNumeric, shallow } from "../types/unify.ts";
import type { Checker } from "./checker.ts";
import { isLiteralOnly } from "./coerce.ts";
import { isPlausible } from "./obligations.ts";

const POSTFIX_FORMS: readonly string[] = [
  ...["name", "member", "call", "index", "try"],
  ...["string", "list", "parenthesized"],
];

export function adviseConversion(checker: Checker, from: Type, to: Type, at: Span): Details {
  return (
    adviseWrapping(checker, from, to, at) ??
    adviseCollection(checker, from, to, at) ??
    adviseJson(checker, from, to, at) ??
    adviseNumber(checker, from, to, at) ??
    adviseText(checker, from, to, at) ??
    adviseCondition(from, to) ??
    {}
  );
}

/** Whether `.method()` can follow the expression without parentheses around the expression. */
export function isPostfix(node: Expression | Span): boolean {
  return "kind" in node && POSTFIX_FORMS.includes(node.kind);
}

export function canEncode(checker: Checker, subject: Type): boolean {
  return isPlausible(checker, { subject, trait: known.encode, args: [] });
}

/** The only field of a wrapper such as `Path<Int>`, if it has the type that is wanted. */
export function soleField(checker: Checker, wrapper: Type, wanted: Type): string | null {
  const [field, another] = structOf(checker.db, wrapper)?.fields ?? [];
  if (!field || another || field.isPrivate) return null;
  return checker.unifier.canUnify(substitute(field.type, wrapper.args), wanted) ? field.name : null;
}

/** A fix that puts `.text` after the value. */
export function appendCall({ resolver }: Checker, at: Span, text: string): Details {
  const title = `Add \`${text}\``;
  const fix =
    at.to - at.from === 1 || isPostfix(at)
      ? resolver.insertAfter(at, text, title)
      : resolver.surround(at, "(", `)${text}`, title);
  return { fixes: [fix] };
}

/** Advice for when one of the two types wraps the other, as `Option<Int>` wraps `Int`. */
function adviseWrapping(checker: Checker, from: Type, to: Type, at: Span): Details | null {
  const { resolver, unifier } = checker;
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
  if (isNamed(to, known.task) && holds(to, from)) {
    return { notes: ["A call gives its value, not a future. `spawn f(x)` gives a Task."] };
  }
  const field = soleField(checker, from, to);
  return field ? appendCall(checker, at, `.${field}`) : null;
}

function adviseCollection(checker: Checker, from: Type, to: Type, at: Span): Details | null {
  if (isNamed(to, known.set) && isNamed(from, known.list)) {
    return { fixes: [checker.resolver.surround(at, "Set.from(", ")", "Make a Set of it")] };
  }
  if (isNamed(to, known.set) && isNamed(from, known.map)) {
    return { notes: ["Braces make a Map. A Set is `Set.new()` or `Set.from([1, 2])`."] };
  }
  if (isNamed(to, known.list) && (isNamed(from, known.set) || isNamed(from, known.range))) {
    return appendCall(checker, at, ".to_list()");
  }
  if (from.kind === "tuple" && isNamed(to, known.list) && "kind" in at && at.kind === "tuple") {
    const edits = [
      { at: tokenAt(at.from), text: "[" },
      { at: tokenAt(at.to - 1), text: "]" },
    ];
    return { fixes: [{ title: "Make it a list", edits }] };
  }
  return null;
}

function adviseJson(checker: Checker, from: Type, to: Type, at: Span): Details | null {
  if (isNamed(to, known.json) && !isVoid(from) && canEncode(checker, from)) {
    return { fixes: [checker.resolver.surround(at, "Json.from(", ")", "Convert it to Json")] };
  }
  const [maker, title] = libraryAttribute(checker.db, to, "from_encodable")?.args ?? [];
  if (maker && title && !isVoid(from) && canEncode(checker, from)) {
    return { fixes: [checker.resolver.surround(at, `${maker[1]}(`, ")", title[1])] };
  }
  if (!isNamed(from, known.json) || isVoid(to)) return null;
  const wanted = to.kind === "variable" ? "Int" : showType(to);
  return { notes: [`A Json may hold anything. Read it with \`.into<${wanted}>()?\`.`] };
}

function adviseNumber(checker: Checker, from: Type, to: Type, at: Span): Details | null {
  if (isNumeric(to) && isNamed(from, known.string)) {
    return { notes: [`Parse the text with \`.to_${showType(to).toLowerCase()}()?\`.`] };
  }
  if (!isNumeric(from)) return null;
  if (isNamed(to, known.float)) {
    // Converting a quotient would keep the loss of its fraction.
    const isQuotient = "operator" in at && at.operator === "/";
    return isQuotient
      ? { notes: ["`/` on Ints drops the fraction. Write `a.to_float() / b.to_float()`."] }
      : appendCall(checker, at, ".to_float()");
  }
  if (isNamed(to, known.string)) return appendCall(checker, at, ".to_string()");
  if (isNamed(to, known.int)) {
    return {
      notes: ["Start a Float variable from `0.0`, or cut off the fraction with `.to_int()`."],
    };
  }
  if (isNamed(to, known.duration)) {
    return { notes: ["Give the unit, from `core.time`: `time.seconds(5)`, `time.millis(250)`."] };
  }
  if (isNamed(to, known.decimal)) {
    return { notes: ['Write `Decimal.from_int(n)`, or `Decimal.parse("19.99")?` for a fraction.'] };
  }
  return null;
}

function adviseText(checker: Checker, from: Type, to: Type, at: Span): Details | null {
  const { db } = checker;
  const hasTextForm = (type: Type): boolean =>
    type.kind === "named" && inherentMethods(db, type.item).has("parse");
  if (isNamed(to, known.string)) {
    if (isNamed(from, known.bytes)) return { notes: ["Read it as UTF-8 with `.to_text()?`."] };
    return hasTextForm(from) ? appendCall(checker, at, ".to_string()") : null;
  }
  if (!isNamed(from, known.string)) return null;
  if (isNamed(to, known.bytes)) return appendCall(checker, at, ".bytes()");
  if (isLiteralOnly(checker, to)) {
    const hint = libraryAttribute(db, to, "from_literal")?.args[0]?.[1];
    return {
      notes: [`Only a string literal with no \`{...}\` is ${quoted(to)}.`, ...(hint ? [hint] : [])],
    };
  }
  return hasTextForm(to) ? { notes: [`Read it with \`${showType(to)}.parse(text)?\`.`] } : null;
}

function adviseCondition(from: Type, to: Type): Details | null {
  if (!isNamed(to, known.bool) || isVoid(from)) return null;
  return {
    notes: ["Only a Bool is a condition. Write `n != 0`, `not xs.is_empty()` or `x.is_some()`."],
  };
}
