import type { ErrorNode, Name, Span } from "./common.ts";
import type { Expression } from "./expressions.ts";

export type Pattern =
  | WildcardPattern
  | NamePattern
  | LiteralPattern
  | RangePattern
  | TuplePattern
  | VariantPattern
  | StructPattern
  | ListPattern
  | OrPattern
  | ErrorNode;

export interface WildcardPattern extends Span {
  readonly kind: "wildcard";
}

/** A new binding, a bare variant or a constant: only the checker can tell. */
export interface NamePattern extends Span {
  readonly kind: "name";
  readonly text: string;
}

export interface LiteralPattern extends Span {
  readonly kind: "literal";
  /** An int, float, bool or uninterpolated string; a number may be under a unary `-`. */
  readonly value: Expression;
}

/** `1..10`, `1..=9`, `10..`, `..0` */
export interface RangePattern extends Span {
  readonly kind: "range";
  readonly start: Expression | null;
  readonly end: Expression | null;
  readonly isInclusive: boolean;
}

export interface TuplePattern extends Span {
  readonly kind: "tuple";
  readonly elements: readonly Pattern[];
}

/** `some(x)`, `Shape.empty`, `circle(radius: r)`, `rect(..)`. `fields` is null without `()`. */
export interface VariantPattern extends Span {
  readonly kind: "variant";
  readonly path: readonly Name[];
  readonly fields: readonly { readonly name: Name | null; readonly pattern: Pattern }[] | null;
  readonly hasRest: boolean;
}

/** `User { id, email: address, .. }`. For `id`, `pattern` is a name with the same span. */
export interface StructPattern extends Span {
  readonly kind: "struct";
  readonly path: readonly Name[];
  readonly fields: readonly { readonly name: Name; readonly pattern: Pattern }[];
  readonly hasRest: boolean;
}

/** `[first, ..rest, last]`. A bare `..` gives a wildcard `rest`; without one, `after` is empty. */
export interface ListPattern extends Span {
  readonly kind: "list";
  readonly before: readonly Pattern[];
  readonly rest: NamePattern | WildcardPattern | null;
  readonly after: readonly Pattern[];
}

export interface OrPattern extends Span {
  readonly kind: "or";
  readonly alternatives: readonly Pattern[];
}
