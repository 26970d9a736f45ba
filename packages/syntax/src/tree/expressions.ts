import type { ErrorNode, Name, Span } from "./common.ts";
import type { Pattern } from "./patterns.ts";
import type { TypeNode } from "./types.ts";

export type Expression =
  | IntLiteral
  | FloatLiteral
  | BoolLiteral
  | StringLiteral
  | NameExpression
  | Parenthesized
  | TupleLiteral
  | ListLiteral
  | MapLiteral
  | StructLiteral
  | Member
  | TypeApplication
  | Index
  | Call
  | Unary
  | Binary
  | RangeExpression
  | Assignment
  | Try
  | Await
  | Spawn
  | Closure
  | Block
  | If
  | Match
  | Return
  | Fail
  | LoopJump
  | ErrorNode;

/** A span ends at its last visible token, never at a line break or a change of indentation. */
export type Statement = Let | While | For | Defer | Expression;

/** Never negative, and possibly too big for an Int: the checker sees the sign and the type. */
export interface IntLiteral extends Span {
  readonly kind: "int";
  readonly value: bigint;
}

export interface FloatLiteral extends Span {
  readonly kind: "float";
  readonly value: number;
}

export interface BoolLiteral extends Span {
  readonly kind: "bool";
  readonly value: boolean;
}

/** Text parts are decoded and dedented, never empty and never adjacent. */
export interface StringLiteral extends Span {
  readonly kind: "string";
  readonly parts: readonly (string | Interpolation)[];
}

export interface Interpolation {
  readonly value: Expression;
  readonly format: FormatSpec | null;
}

/** `[[fill]align][+][0][width][.precision][radix]`, as in `{price:>8.2}`. */
export interface FormatSpec extends Span {
  readonly fill: string;
  readonly align: "<" | ">" | "^" | null;
  readonly showsPlus: boolean;
  readonly padsWithZeros: boolean;
  readonly width: number;
  readonly precision: number | null;
  readonly radix: "x" | "X" | "o" | "b" | null;
}

/** Includes `self`. */
export interface NameExpression extends Span {
  readonly kind: "name";
  readonly text: string;
}

export interface Parenthesized extends Span {
  readonly kind: "parenthesized";
  readonly inner: Expression;
}

/** `()` is the Void value. */
export interface TupleLiteral extends Span {
  readonly kind: "tuple";
  readonly elements: readonly Expression[];
}

export interface ListLiteral extends Span {
  readonly kind: "list";
  readonly elements: readonly Expression[];
}

export interface MapLiteral extends Span {
  readonly kind: "map";
  readonly entries: readonly { readonly key: Expression; readonly value: Expression }[];
}

/** `Order { ..old, id, note: none }`. For `id`, `value` is a name with the same span. */
export interface StructLiteral extends Span {
  readonly kind: "struct";
  readonly path: readonly Name[];
  readonly typeArguments: readonly TypeNode[];
  readonly base: Expression | null;
  readonly fields: readonly { readonly name: Name; readonly value: Expression }[];
}

/** A field, a method, a tuple's `.0`, or something inside a module or a type. */
export interface Member extends Span {
  readonly kind: "member";
  readonly target: Expression;
  readonly name: Name;
}

/** The `decode<User>` of `json.decode<User>(text)`, and the `Channel<Int>` before `.new()`. */
export interface TypeApplication extends Span {
  readonly kind: "typeApplication";
  readonly target: Expression;
  readonly typeArguments: readonly TypeNode[];
}

export interface Index extends Span {
  readonly kind: "index";
  readonly target: Expression;
  readonly index: Expression;
}

export interface Call extends Span {
  readonly kind: "call";
  readonly callee: Expression;
  readonly args: readonly Argument[];
}

/** `value`, `name: value`, `var place` or `name: var place`. */
export interface Argument extends Span {
  readonly name: Name | null;
  readonly isVar: boolean;
  readonly value: Expression;
}

export interface Unary extends Span {
  readonly kind: "unary";
  readonly operator: "-" | "not";
  readonly operand: Expression;
}

export type ArithmeticOperator = "+" | "-" | "*" | "/" | "%" | "&" | "|" | "^" | "<<" | ">>";
export type ComparisonOperator = "==" | "!=" | "<" | "<=" | ">" | ">=";
export type BinaryOperator =
  ArithmeticOperator | ComparisonOperator | "and" | "or" | "in" | "not in";

/** The operator's tokens lie between `left.to` and `right.from`. */
export interface Binary extends Span {
  readonly kind: "binary";
  readonly operator: BinaryOperator;
  readonly left: Expression;
  readonly right: Expression;
}

export interface RangeExpression extends Span {
  readonly kind: "range";
  readonly start: Expression;
  readonly end: Expression;
  readonly isInclusive: boolean;
}

/** Only a statement, an arm's body or a closure's body. `operator` is the `+` of `+=`. */
export interface Assignment extends Span {
  readonly kind: "assignment";
  readonly operator: ArithmeticOperator | null;
  readonly target: Expression;
  readonly value: Expression;
}

export interface Try extends Span {
  readonly kind: "try";
  readonly operand: Expression;
}

/**
 * Binds like a unary operator, so it never changes how others group. It covers more than its
 * operand: all that follows it, up to the token `coversTo` where the enclosing expression ends.
 */
export interface Await extends Span {
  readonly kind: "await";
  readonly operand: Expression;
  readonly coversTo: number;
}

export interface Spawn extends Span {
  readonly kind: "spawn";
  readonly operand: Expression;
}

export interface Closure extends Span {
  readonly kind: "closure";
  readonly isAsync: boolean;
  readonly parameters: readonly ClosureParameter[];
  readonly returnType: TypeNode | null;
  readonly body: Expression;
}

export interface ClosureParameter extends Span {
  readonly isVar: boolean;
  readonly pattern: Pattern;
  readonly type: TypeNode | null;
}

/** Spans its statements. A block that the source lacks holds one error node. */
export interface Block extends Span {
  readonly kind: "block";
  readonly statements: readonly Statement[];
}

/** With a pattern, this is `let pattern = value`. */
export interface Condition {
  readonly pattern: Pattern | null;
  readonly value: Expression;
}

/** `else if` adds a branch, so a long chain is not deep. */
export interface If extends Span {
  readonly kind: "if";
  readonly branches: readonly { readonly condition: Condition; readonly body: Block }[];
  readonly otherwise: Block | null;
}

export interface Match extends Span {
  readonly kind: "match";
  readonly subject: Expression;
  readonly arms: readonly Arm[];
}

export interface Arm extends Span {
  readonly pattern: Pattern;
  readonly guard: Expression | null;
  readonly body: Expression;
}

export interface Return extends Span {
  readonly kind: "return";
  readonly value: Expression | null;
}

export interface Fail extends Span {
  readonly kind: "fail";
  readonly error: Expression;
}

export interface LoopJump extends Span {
  readonly kind: "break" | "continue";
}

/** Its first token is the `let` or `var`. */
export interface Let extends Span {
  readonly kind: "let";
  readonly isVar: boolean;
  readonly pattern: Pattern;
  readonly type: TypeNode | null;
  readonly value: Expression;
}

export interface While extends Span {
  readonly kind: "while";
  readonly condition: Condition;
  readonly body: Block;
}

export interface For extends Span {
  readonly kind: "for";
  readonly pattern: Pattern;
  readonly source: Expression;
  readonly body: Block;
}

/** `defer statement`, or `defer:` and a block. */
export interface Defer extends Span {
  readonly kind: "defer";
  readonly body: Block;
}
