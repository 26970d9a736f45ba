/** Functions and variants that are not called but passed on. Each becomes a closure that calls it. */
import type { Span } from "@nexacore/syntax";
import * as build from "../hir/build.ts";
import type * as hir from "../hir/hir.ts";
import { functionSignature, variantsOf } from "../items/lookup.ts";
import {
  type FunctionType,
  functionType,
  parametersOf,
  returnTypeOf,
  substitute,
  type Type,
} from "../types/type.ts";
import { instantiateFunction, requireBoundsOf } from "./calls.ts";
import type { Checker } from "./checker.ts";
import type { FunctionPath, VariantPath } from "./names.ts";

export function functionValue(
  checker: Checker,
  path: FunctionPath,
  at: Span,
  hint: Type | null,
): hir.Expression {
  const found = functionSignature(checker.db, path.item);
  const typeArguments = instantiateFunction(checker, path, found);
  requireBoundsOf(checker, path, found, typeArguments);
  const returnType = substitute(found.returnType, typeArguments);
  const type = functionType(
    found.parameters.map((parameter) => substitute(parameter.type, typeArguments)),
    found.parameters.map((parameter) => parameter.isVar),
    returnType,
    found.isAsync || wantsAsync(hint),
  );
  return forward(checker, type, [], at.from, (args) =>
    build.call(path.item, typeArguments, args, returnType, path.name.from),
  );
}

export function variantValue(
  checker: Checker,
  { type, index }: VariantPath,
  at: Span,
  hint: Type | null,
): hir.Expression {
  const fields = variantsOf(checker.db, type)[index]?.fields.map((field) => field.type) ?? [];
  if (fields.length === 0) return build.construct(type, index, [], at.from);
  const constructorType = functionType(
    fields,
    fields.map(() => false),
    type,
    wantsAsync(hint),
  );
  return forward(checker, constructorType, [], at.from, (args) =>
    build.construct(type, index, args, at.from),
  );
}

/** Lets a plain function stand for an async one. */
export function asAsync(
  checker: Checker,
  value: hir.Expression,
  type: FunctionType,
): hir.Expression {
  const { at } = value;
  const returnType = returnTypeOf(type);
  const plain = checker.locals.temporary(type, at);
  const asyncType = functionType(parametersOf(type), type.varParameters, returnType, true);
  const closure = forward(checker, asyncType, [plain], at, (args) => ({
    kind: "callValue",
    type: returnType,
    at,
    callee: build.use(plain),
    args,
  }));
  return build.block([build.define(plain, value)], closure, at);
}

/** A closure whose body is made from its parameters. */
export function forward(
  checker: Checker,
  type: FunctionType,
  captures: readonly hir.Local[],
  at: number,
  body: (args: hir.Expression[]) => hir.Expression,
): hir.Closure {
  const parameters = parametersOf(type).map((parameter, index) =>
    checker.locals.temporary(parameter, at, type.varParameters[index]),
  );
  const value = body(parameters.map((parameter) => build.use(parameter)));
  return { kind: "closure", type, at, id: checker.closureCount++, captures, parameters, value };
}

function wantsAsync(hint: Type | null): boolean {
  return hint?.kind === "function" && hint.isAsync;
}
