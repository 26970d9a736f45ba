import * as build from "../hir/build.ts";
import type * as hir from "../hir/hir.ts";
import type { VariantSignature } from "../items/signature.ts";
import type { Type } from "../types/type.ts";

/** Derived code has no source, so all of it stands at this token. */
export const NOWHERE = 0;

/** A pattern that takes a variant apart, and the values that it binds. */
export function takeApart(
  locals: build.Locals,
  variant: VariantSignature,
  index: number,
): { pattern: hir.Pattern; values: hir.Expression[] } {
  const bound = variant.fields.map((field) => locals.temporary(field.type, NOWHERE));
  return {
    pattern: build.variantPattern(index, bound.map(build.bind)),
    values: bound.map((local) => build.use(local)),
  };
}

export function derivedBody(
  parameters: readonly hir.Local[],
  returnType: Type,
  value: hir.Expression,
): hir.Body {
  return { parameters, returnType, isAsync: false, value };
}
