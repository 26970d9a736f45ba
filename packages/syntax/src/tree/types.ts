import type { ErrorNode, Name, Span } from "./common.ts";

export type TypeNode = PathType | TupleType | FunctionType | DynType | ErrorNode;

/** `Int`, `models.User`, `Map<String, Int>`. Also names a trait, in bounds and after `impl`. */
export interface PathType extends Span {
  readonly kind: "path";
  readonly segments: readonly Name[];
  readonly typeArguments: readonly TypeNode[];
}

/** `(A, B)`. `()` is Void, and `(A)` parses as `A`. */
export interface TupleType extends Span {
  readonly kind: "tuple";
  readonly elements: readonly TypeNode[];
}

/** `async fn(A, var B) -> C` */
export interface FunctionType extends Span {
  readonly kind: "function";
  readonly isAsync: boolean;
  readonly parameters: readonly { readonly isVar: boolean; readonly type: TypeNode }[];
  readonly returnType: TypeNode | null;
}

export interface DynType extends Span {
  readonly kind: "dyn";
  readonly trait: PathType;
}
