/**
 * HIR: a body with names resolved, types known and sugar removed. `?`, `fail`, `while`, `in`,
 * map literals, format specs, functions used as values and implicit `ok` have all become the
 * forms below. Types may mention the item's type parameters. Code generation sees HIR only from
 * programs without errors.
 */
import type { ArithmeticOperator, ComparisonOperator } from "@nexacore/syntax";
import type { ItemId } from "../ids.ts";
import type { Type } from "../types/type.ts";

export interface Body {
  readonly parameters: readonly Local[];
  readonly returnType: Type;
  readonly isAsync: boolean;
  /** Has the return type, or `Never`. */
  readonly value: Expression;
}

export interface Local {
  /** Unique in the item, its closures included. */
  readonly id: number;
  /** Empty for a variable that the compiler made up. */
  readonly name: string;
  /** `var`. A `var` parameter is the caller's variable. */
  readonly isMutable: boolean;
  readonly at: number;
  type: Type;
}

/** For a trait's method, `item` is the trait's declaration of it, and `Self` comes first. */
export interface Callee {
  readonly item: ItemId;
  typeArguments: readonly Type[];
}

/** Types are mutable only so that the checker can fill in what it infers late. */
interface Node {
  /** An expression of type `Never` may stand where any type is needed. */
  type: Type;
  /** The token, counted from the item's first, that a panic or a debugger should point to. */
  readonly at: number;
}

export type Expression =
  | Literal
  | Interpolate
  | LocalUse
  | ConstantUse
  | DefaultValue
  | Construct
  | ListLiteral
  | FieldAccess
  | ListElement
  | MapValue
  | Call
  | CallValue
  | Closure
  | ToDyn
  | Unary
  | Arithmetic
  | Comparison
  | Logical
  | Assign
  | Block
  | If
  | Match
  | Loop
  | ForRange
  | ForList
  | Jump
  | Return
  | Invalid;

/** A bigint whose type is Float is an integer literal that stands for one. Null is Void. */
export type Scalar = bigint | number | boolean | string | null;

export interface Literal extends Node {
  readonly kind: "literal";
  readonly value: Scalar;
}

/** Joins text and the `to_string` of each value. */
export interface Interpolate extends Node {
  readonly kind: "interpolate";
  readonly parts: readonly (string | Expression)[];
}

export interface LocalUse extends Node {
  readonly kind: "local";
  readonly local: Local;
}

export interface ConstantUse extends Node {
  readonly kind: "constant";
  readonly item: ItemId;
}

/** Evaluates `checkItem(owner.item).defaults[index]`, for an argument or field that was left out. */
export interface DefaultValue extends Node {
  readonly kind: "default";
  readonly owner: Callee;
  readonly index: number;
}

/** Listed in the order of evaluation; `index` is the parameter or field that it fills. */
export interface Operand {
  readonly index: number;
  readonly value: Expression;
}

/** Builds a tuple, a struct (both variant 0) or an enum's variant. Every field is present. */
export interface Construct extends Node {
  readonly kind: "construct";
  readonly variant: number;
  readonly fields: readonly Operand[];
}

export interface ListLiteral extends Node {
  readonly kind: "list";
  readonly elements: readonly Expression[];
}

/**
 * A field of a struct or a tuple. Like `ListElement` and `MapValue`, a place if `target` is one.
 */
export interface FieldAccess extends Node {
  readonly kind: "field";
  readonly target: Expression;
  readonly index: number;
}

export interface ListElement extends Node {
  readonly kind: "element";
  readonly target: Expression;
  readonly index: Expression;
}

/** `map[key]` for a key that must be there. A plain `map[key] = value` is a call of `insert`. */
export interface MapValue extends Node {
  readonly kind: "mapValue";
  readonly target: Expression;
  readonly key: Expression;
}

/**
 * Every parameter is present. The argument for a `var` parameter is a place; it is rooted in a
 * mutable local, or passes through a field of a `shared` struct. A call of an async function
 * suspends: `await` itself leaves no node.
 */
export interface Call extends Node {
  readonly kind: "call";
  readonly callee: Callee;
  readonly args: readonly Operand[];
}

export interface CallValue extends Node {
  readonly kind: "callValue";
  readonly callee: Expression;
  readonly args: readonly Expression[];
}

export interface Closure extends Node {
  readonly kind: "closure";
  /** Unique in the item. */
  readonly id: number;
  /** Copied when the closure is made. The body refers to them by the same `Local`s. */
  readonly captures: readonly Local[];
  readonly parameters: readonly Local[];
  readonly value: Expression;
}

export interface ToDyn extends Node {
  readonly kind: "toDyn";
  readonly value: Expression;
}

export interface Unary extends Node {
  readonly kind: "unary";
  readonly operator: "-" | "not";
  readonly operand: Expression;
}

/** On two Ints or two Floats, or `+` on two Strings. */
export interface Arithmetic extends Node {
  readonly kind: "arithmetic";
  readonly operator: ArithmeticOperator;
  readonly left: Expression;
  readonly right: Expression;
}

/** On two values of any one type that has `Eq`, or `Ord` for the ordering operators. */
export interface Comparison extends Node {
  readonly kind: "comparison";
  readonly operator: ComparisonOperator;
  readonly left: Expression;
  readonly right: Expression;
}

export interface Logical extends Node {
  readonly kind: "logical";
  readonly operator: "and" | "or";
  readonly left: Expression;
  readonly right: Expression;
}

/** Evaluates the indices in `target`, then `value`, and only then touches the place. */
export interface Assign extends Node {
  readonly kind: "assign";
  readonly operator: ArithmeticOperator | null;
  readonly target: Expression;
  readonly value: Expression;
}

export interface Block extends Node {
  readonly kind: "block";
  /** The values of expressions here are discarded. */
  readonly statements: readonly Statement[];
  /** Null when the block is Void, or never ends. */
  readonly result: Expression | null;
}

export type Statement = Let | Defer | Expression;

export interface Let {
  readonly kind: "let";
  readonly at: number;
  /** Cannot fail. */
  readonly pattern: Pattern;
  readonly value: Expression;
}

/** Nothing jumps out of `body`, and nothing in it suspends. */
export interface Defer {
  readonly kind: "defer";
  readonly at: number;
  readonly body: Expression;
}

/** Taken when `condition` is true or, given a pattern, when it matches. */
export interface Branch {
  readonly pattern: Pattern | null;
  readonly condition: Expression;
  readonly body: Expression;
}

export interface If extends Node {
  readonly kind: "if";
  readonly branches: readonly Branch[];
  readonly otherwise: Expression | null;
}

/** The arms are exhaustive, and are tried in order. */
export interface Match extends Node {
  readonly kind: "match";
  readonly subject: Expression;
  readonly arms: readonly Arm[];
}

export interface Arm {
  readonly pattern: Pattern;
  readonly guard: Expression | null;
  readonly body: Expression;
}

export interface Loop extends Node {
  readonly kind: "loop";
  readonly body: Expression;
}

export interface ForRange extends Node {
  readonly kind: "forRange";
  readonly pattern: Pattern;
  readonly start: Expression;
  readonly end: Expression;
  readonly isInclusive: boolean;
  readonly body: Expression;
}

/** Walks the list as it was when the loop began. */
export interface ForList extends Node {
  readonly kind: "forList";
  readonly pattern: Pattern;
  readonly list: Expression;
  readonly body: Expression;
}

/** Refers to the innermost loop whose `body` holds it. */
export interface Jump extends Node {
  readonly kind: "break" | "continue";
}

export interface Return extends Node {
  readonly kind: "return";
  readonly value: Expression;
}

/** Stands where an error has been reported. */
export interface Invalid extends Node {
  readonly kind: "invalid";
}

/** A pattern's type is that of the value it is tried on. */
export type Pattern =
  | { readonly kind: "wildcard" }
  | { readonly kind: "bind"; readonly local: Local }
  | { readonly kind: "literal"; readonly value: Scalar }
  /** Ints, both ends included. */
  | { readonly kind: "range"; readonly low: bigint; readonly high: bigint }
  /** A tuple, a struct (both variant 0) or a variant, with a pattern for every field. */
  | { readonly kind: "construct"; readonly variant: number; readonly fields: readonly Pattern[] }
  | {
      readonly kind: "list";
      readonly before: readonly Pattern[];
      readonly rest: Pattern | null;
      readonly after: readonly Pattern[];
    }
  /** Every alternative binds the same `Local`s. */
  | { readonly kind: "or"; readonly alternatives: readonly Pattern[] };
