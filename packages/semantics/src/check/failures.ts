/** Ways out of a function: its last value, `return`, `fail` and `?`. */

import type { Expression, Fail, Return, Span, Try } from "@nexacore/syntax";
import * as build from "../hir/build.ts";
import type * as hir from "../hir/hir.ts";
import { libraryAttribute } from "../items/lookup.ts";
import { ERR, known, NONE, OK, SOME } from "../known.ts";
import { type Details, tokenAt } from "../source/reporter.ts";
import { quoted, showType } from "../types/show.ts";
import {
  APP_ERROR,
  ERROR,
  isNamed,
  isVoid,
  optionOf,
  resultOf,
  type Type,
  typeArgument,
  VOID,
} from "../types/type.ts";
import { resolved, shallow } from "../types/unify.ts";
import type { Checker } from "./checker.ts";
import { coerce } from "./coerce.ts";
import { checkInto, discard } from "./control.ts";
import { infer } from "./expressions.ts";
import { isPlausible, knownType, requireBound } from "./obligations.ts";

/** What a returned expression should look like: in a function that can fail, the plain value. */
export function returnHint(checker: Checker): Type {
  const type = shallow(checker.frame.returnType);
  return isNamed(type, known.result) ? shallow(typeArgument(type, 0)) : type;
}

/** Converts a value to the return type. Only a block's last value may be discarded as Void. */
export function toReturnType(
  checker: Checker,
  value: hir.Expression,
  node: Expression | Span,
  mayDiscard: boolean,
): hir.Expression {
  const target = shallow(checker.frame.returnType);
  const type = shallow(value.type);
  if (type.kind === "never") return coerce(checker, value, target, node);
  if (!isNamed(target, known.result))
    return toSuccessType(checker, value, target, node, mayDiscard);

  const success = typeArgument(target, 0);
  const isNested =
    isNamed(shallow(success), known.result) &&
    !checker.unifier.canUnify(type, target) &&
    checker.unifier.canUnify(type, success);
  if (!(mayDiscard && isVoid(shallow(success))) && isReturnedError(checker, type, target)) {
    const message = `expected ${quoted(success)}, found the error ${quoted(type)}`;
    return checker.error("E0301", message, node, {
      ...pointAtReturnType(checker, target),
      notes: ["`fail error` returns an error, and a plain value counts as a success."],
      fixes: [checker.resolver.surround(node, "err(", ")", "Wrap it in `err`")],
    });
  }
  if (!isNamed(type, known.result) || isNested) {
    return build.construct(
      target,
      OK,
      [toSuccessType(checker, value, success, node, mayDiscard)],
      value.at,
    );
  }
  if (checker.unifier.unify(type, target)) return value;
  return splitResult(checker, value, type, target, value.at, {
    ok: (inner) =>
      build.construct(
        target,
        OK,
        [toSuccessType(checker, inner, success, node, mayDiscard)],
        value.at,
      ),
    err: (error) =>
      build.construct(
        target,
        ERR,
        [convertError(checker, error, typeArgument(target, 1), node)],
        value.at,
      ),
  });
}

export function inferReturn(checker: Checker, node: Return): hir.Expression {
  const value = node.value
    ? checkInto(checker, node.value, "return")
    : toReturnType(checker, build.voidValue(node.from), node, false);
  return returnEarly(checker, value, tokenAt(node.from), "`return`");
}

export function inferFail(checker: Checker, node: Fail): hir.Expression {
  const target = fallibleReturnType(checker, node, (success) => resultOf(success, APP_ERROR));
  const error = infer(
    checker,
    node.error,
    isNamed(target, known.result) ? typeArgument(target, 1) : null,
  );
  const keyword = tokenAt(node.from);
  return returnEarly(
    checker,
    failure(checker, error, target, node.error, keyword, "`fail`"),
    keyword,
    "`fail`",
  );
}

export function inferTry(checker: Checker, node: Try, hint: Type | null): hir.Expression {
  const operand = infer(
    checker,
    node.operand,
    hint && !isNamed(hint, known.result) ? resultOf(hint, ERROR) : null,
  );
  const type = knownType(checker, operand.type, node.operand);
  const mark = tokenAt(node.to - 1);
  const at = mark.from;
  const success = typeArgument(type, 0);
  if (isNamed(type, known.result)) {
    const target = fallibleReturnType(checker, node, (value) => resultOf(value, APP_ERROR));
    return splitResult(checker, operand, type, success, at, {
      ok: (value) => value,
      err: (error) =>
        returnEarly(checker, failure(checker, error, target, node, mark, "`?`"), mark, "`?`"),
    });
  }
  if (type.kind === "error") return checker.invalid(node);
  if (!isNamed(type, known.option)) {
    const fixes = [{ title: "Remove `?`", edits: [{ at: mark, text: "" }] }];
    checker.error("E0411", `\`?\` needs a Result or an Option, and this is ${quoted(type)}`, mark, {
      fixes,
    });
    return operand;
  }
  const target = fallibleReturnType(checker, node, optionOf);
  if (!isNamed(target, known.option) && target.kind !== "error") {
    checker.error("E0411", "`?` on an Option needs a function that returns an Option", mark, {
      ...pointAtReturnType(checker, target),
      notes: [
        "Turn `none` into an error with `.or_fail(error)?`, or give a default with `.or(value)`.",
      ],
    });
  }
  const value = checker.locals.temporary(success, at);
  const arms = [
    build.arm(build.variantPattern(SOME, [build.bind(value)]), build.use(value)),
    build.arm(
      build.variantPattern(NONE, []),
      returnEarly(checker, build.construct(target, NONE, [], at), mark, "`?`"),
    ),
  ];
  return build.match(operand, arms, success, at);
}

/** Whether a value that does not fit a Result's success is evidently meant as its error. */
function isReturnedError(checker: Checker, type: Type, result: Type): boolean {
  const success = shallow(typeArgument(result, 0));
  const error = shallow(typeArgument(result, 1));
  if (type.kind !== "named" || success.kind === "dyn" || checker.unifier.canUnify(type, success))
    return false;
  return isNamed(error, type.item) || libraryAttribute(checker.db, type, "error") !== undefined;
}

function toSuccessType(
  checker: Checker,
  value: hir.Expression,
  target: Type,
  node: Expression | Span,
  mayDiscard: boolean,
): hir.Expression {
  const { frame } = checker;
  const wanted = shallow(target);
  if (mayDiscard && isVoid(wanted)) return discard(checker, value, node);
  if (isVoid(shallow(value.type)) && wanted.kind !== "variable" && !isVoid(wanted)) {
    if (frame.givesExitStatus) return build.block([value], build.int(0, value.at), value.at);
    if (checker.isDamaged || wanted.kind === "error") return checker.invalid(node);
    const isIf = "kind" in node && node.kind === "if";
    const message = `this function must give ${quoted(wanted)}, but here it gives nothing`;
    return checker.error("E0406", message, isIf || !("kind" in node) ? tokenAt(node.from) : node, {
      ...pointAtReturnType(checker, frame.returnType),
      label: isIf ? "this `if` has no `else`" : "",
    });
  }
  const at = frame.returnAnnotation;
  // `App` stands for `App<Void>`, so the error would name a type that the source does not.
  const isShort = at && at.to - at.from === 1 && wanted.kind === "named" && wanted.args.length > 0;
  const text = isShort
    ? `the return type, short for ${quoted(frame.returnType)}`
    : "the return type";
  return coerce(checker, value, target, node, at && { at, text });
}

function splitResult(
  checker: Checker,
  value: hir.Expression,
  type: Type,
  resultType: Type,
  at: number,
  then: Record<"ok" | "err", (inner: hir.Expression) => hir.Expression>,
): hir.Expression {
  const arms = [OK, ERR].map((variant) => {
    const inner = checker.locals.temporary(typeArgument(type, variant), at);
    const body = (variant === OK ? then.ok : then.err)(build.use(inner));
    return build.arm(build.variantPattern(variant, [build.bind(inner)]), body);
  });
  return build.match(value, arms, resultType, at);
}

/** The return type, which for a closure may be decided only now, by its first `?` or `fail`. */
function fallibleReturnType(checker: Checker, at: Span, wrap: (success: Type) => Type): Type {
  const { frame, unifier } = checker;
  const type = shallow(frame.returnType);
  if (type.kind === "variable" && !type.isNumeric)
    unifier.unify(type, wrap(checker.fresh(at, () => VOID)));
  else if (
    frame.returnType.kind === "variable" &&
    frame.keyword !== null &&
    !isNamed(type, known.result) &&
    !isNamed(type, known.option)
  ) {
    // An earlier `return` took the plain value for the closure's type.
    checker.correctedReturnTypes.set(frame.keyword, wrap(type));
    checker.neededUnknownType = true;
  }
  const decided = shallow(frame.returnType);
  const error = shallow(typeArgument(decided, 1));
  if (isNamed(decided, known.result) && error.kind === "variable") unifier.unify(error, APP_ERROR);
  return decided;
}

/** The value that the function returns when it fails with `error`. */
function failure(
  checker: Checker,
  error: hir.Expression,
  target: Type,
  node: Span,
  keyword: Span,
  name: string,
): hir.Expression {
  const at = keyword.from;
  if (isNamed(target, known.result)) {
    return build.construct(
      target,
      ERR,
      [convertError(checker, error, typeArgument(target, 1), node)],
      at,
    );
  }
  if (target.kind === "error" || error.type.kind === "error") return checker.invalid(node);
  const bound = { subject: target, trait: known.fromFailure, args: [error.type] };
  if (target.kind !== "variable" && isPlausible(checker, bound)) {
    requireBound(checker, bound, node, name);
    return build.call(known.convertFailure, [target, error.type], [error], target, at);
  }
  const notes = isNamed(target, known.option)
    ? ["Take the Result apart with `match`, and return `none` for the error."]
    : [
        `Make it return \`Result<${showType(resolved(target))}>\`, or handle the error here with \`match\`.`,
      ];
  return checker.error("E0411", `${name} needs a function that returns a Result`, keyword, {
    ...pointAtReturnType(checker, target),
    notes,
  });
}

function convertError(
  checker: Checker,
  error: hir.Expression,
  target: Type,
  at: Span,
): hir.Expression {
  if (error.type.kind === "never" || checker.unifier.unify(error.type, target)) return error;
  requireBound(checker, { subject: target, trait: known.from, args: [error.type] }, at, "`?`");
  return build.call(known.convert, [target, error.type], [error], target, error.at);
}

function returnEarly(
  checker: Checker,
  value: hir.Expression,
  keyword: Span,
  name: string,
): hir.Expression {
  if (checker.frame.isInDefer && value.kind !== "invalid") {
    checker.error("E0408", `${name} cannot leave a \`defer\``, keyword, {
      notes: name === "`?`" ? ["Handle the error here, or ignore it with `let _ = ...`."] : [],
    });
  }
  return build.returning(value, keyword.from);
}

function pointAtReturnType(checker: Checker, type: Type): Details {
  const { returnAnnotation, keyword } = checker.frame;
  const at = returnAnnotation ?? (keyword === null ? null : tokenAt(keyword));
  const text = isVoid(shallow(type)) ? "this returns nothing" : `this returns ${quoted(type)}`;
  return { secondary: at ? [{ at, text }] : [] };
}
