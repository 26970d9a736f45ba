import type { Database } from "@nexacore/query";
import * as build from "../hir/build.ts";
import type * as hir from "../hir/hir.ts";
import type { VariantSignature } from "../items/signature.ts";
import { STRING, type Type } from "../types/type.ts";

/** Writes the trait's method called `name`. Null leaves the method its default body. */
export type Derivation = (name: string, subject: DerivedSubject) => hir.Body | null;

export interface DerivedSubject {
  readonly db: Database;
  readonly type: Type;
  readonly variants: readonly VariantSignature[];
  /** The call's type arguments: the type itself, the trait's arguments, then the method's own. */
  readonly typeArguments: readonly Type[];
}

/** Derived code has no source, so all of it stands at this token. */
export const NO_POSITION = 0;

/** A pattern that takes a variant apart, and the values that it binds. */
export function destructure(
  locals: build.Locals,
  variant: VariantSignature,
  index: number,
): { pattern: hir.Pattern; values: hir.Expression[] } {
  const bound = variant.fields.map((field) => locals.temporary(field.type, NO_POSITION));
  return {
    pattern: build.variantPattern(index, bound.map(build.bind)),
    values: bound.map((local) => build.use(local)),
  };
}

export function textList(texts: readonly string[]): hir.Expression {
  const elements = texts.map((text) => build.text(text, NO_POSITION));
  return build.list(STRING, elements, NO_POSITION);
}

/** A `match` that runs the choice numbered `index`, or the last choice if there is no such one. */
export function choose(
  index: hir.Expression,
  choices: readonly hir.Expression[],
  type: Type,
): hir.Expression {
  const arms = choices.map((choice, order) => {
    const isLast = order === choices.length - 1;
    return build.arm(isLast ? build.WILDCARD : { kind: "literal", value: BigInt(order) }, choice);
  });
  return build.match(index, arms, type, NO_POSITION);
}

export function derivedBody(
  parameters: readonly hir.Local[],
  returnType: Type,
  value: hir.Expression,
): hir.Body {
  return { parameters, returnType, isAsync: false, value };
}
