import type { Closure, ClosureParameter } from "@nexacore/syntax";
import * as build from "../hir/build.ts";
import type * as hir from "../hir/hir.ts";
import { lowerType } from "../items/lower-types.ts";
import { counted } from "../spelling.ts";
import { quoted } from "../types/show.ts";
import {
  ERROR,
  type FunctionType,
  functionType,
  HAS_VARIABLE,
  returnTypeOf,
  type Type,
  VOID,
} from "../types/type.ts";
import { type Checker, createFrame } from "./checker.ts";
import { checkFrameBody } from "./control.ts";
import { checkIrrefutable } from "./patterns.ts";

export function inferClosure(checker: Checker, node: Closure, hint: Type | null): hir.Expression {
  const { resolver, scopes } = checker;
  const errorCount = checker.errorCount;
  const expected = expectedShape(checker, node, hint);
  const hasUnreliableHint = hint?.kind === "error" || checker.errorCount > errorCount;
  const keyword = node.from + Number(node.isAsync);
  const returnType = node.returnType
    ? lowerType(resolver, node.returnType)
    : expected
      ? returnTypeOf(expected)
      : hasUnreliableHint
        ? ERROR
        : checker.fresh(node, () => VOID);
  const presetTypes = checker.presetTypes.get(keyword);
  if (presetTypes) checker.unifier.unify(returnType, presetTypes);

  const outer = checker.frame;
  const frame = createFrame({
    parent: outer,
    returnType,
    isAsync: node.isAsync,
    keyword,
    returnAnnotation: node.returnType,
  });
  checker.frame = frame;
  const mark = scopes.enter();
  const unpacking: hir.Statement[] = [];
  const parameters = node.parameters.map((parameter, index) => {
    const isVar = agreeOnVar(checker, parameter, expected?.varParameters[index]);
    const type = parameterType(
      checker,
      parameter,
      hasUnreliableHint ? ERROR : expected?.args[index],
    );
    const pattern = checkIrrefutable(
      checker,
      parameter.pattern,
      type,
      { kind: "parameter" },
      isVar,
      parameter.to,
    );
    if (pattern.kind === "bind") return pattern.local;
    const whole = checker.locals.temporary(type, parameter.from, isVar);
    if (isVar && pattern.kind !== "wildcard")
      checker.error("E0403", "a `var` parameter needs a plain name", parameter);
    unpacking.push({ kind: "let", at: parameter.from, pattern, value: build.use(whole) });
    return whole;
  });
  const hasMismatch = checker.errorCount > errorCount;
  const body = checkFrameBody(checker, node.body);
  scopes.leave(mark, node);
  checker.frame = outer;

  if (hasUnreliableHint || hasMismatch) return checker.invalid(node);
  const type = functionType(
    parameters.map((parameter) => parameter.type),
    parameters.map((parameter) => parameter.isMutable),
    returnType,
    node.isAsync || (expected?.isAsync ?? false),
  );
  const value = unpacking.length > 0 ? build.block(unpacking, body, node.from) : body;
  return {
    kind: "closure",
    type,
    at: node.from,
    id: checker.closureCount++,
    captures: frame.captures,
    parameters,
    value,
  };
}

function expectedShape(checker: Checker, node: Closure, hint: Type | null): FunctionType | null {
  if (hint?.kind !== "function") return null;
  const count = hint.varParameters.length;
  const head = { from: node.from, to: node.parameters.at(-1)?.to ?? node.from + 1 };
  if (count !== node.parameters.length) {
    const isPair = count === 1 && hint.args[0]?.kind === "tuple";
    const message = `this closure should take ${counted(count, "parameter")}, not ${node.parameters.length}`;
    checker.error("E0320", message, head, {
      label: `expected ${quoted(hint)}`,
      notes: isPair
        ? ["Take a tuple apart inside a second pair of parentheses: `fn((a, b))`."]
        : [],
    });
    return null;
  }
  if (!node.isAsync || hint.isAsync) return hint;
  checker.error("E0703", "an async closure cannot stand for a plain function", head, {
    label: `expected ${quoted(hint)}`,
    notes: ["Use a `for` loop, whose body may `await`, or `spawn` each call and await `task.all`."],
  });
  return null;
}

function agreeOnVar(
  checker: Checker,
  parameter: ClosureParameter,
  expected: boolean | undefined,
): boolean {
  if (expected === undefined || expected === parameter.isVar) return parameter.isVar;
  if (expected) {
    const fixes = [checker.resolver.insertBefore(parameter, "var ", "Add `var`")];
    const message = "this parameter is there to be changed, so it must say `var`";
    checker.error("E0403", message, parameter, { fixes });
  } else {
    checker.error("E0403", "this parameter is a copy, so it cannot be `var`", parameter);
  }
  return true;
}

function parameterType(
  checker: Checker,
  parameter: ClosureParameter,
  expected: Type | undefined,
): Type {
  if (parameter.type) return lowerType(checker.resolver, parameter.type);
  const type = expected ?? checker.fresh(parameter);
  const presetTypes = checker.presetTypes.get(parameter.from);
  if (presetTypes) checker.unifier.unify(type, presetTypes);
  else if (type.flags & HAS_VARIABLE) checker.lateTypes.set(parameter.from, type);
  return type;
}
