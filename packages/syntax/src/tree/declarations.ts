import type { Name, Span } from "./common.ts";
import type { Block, Expression } from "./expressions.ts";
import type { PathType, TypeNode } from "./types.ts";

/**
 * A top-level item, or a method. The token numbers here are the only absolute positions in the
 * tree: the spans in `header` and `body` count from `firstToken`.
 */
export interface Declaration {
  /** Includes attributes and `pub`. */
  readonly firstToken: number;
  /** The header's tokens end here, exclusively. A struct, enum or constant is all header. */
  readonly headerEndToken: number;
  readonly endToken: number;
  /** All that other declarations can observe. */
  readonly header: Header;
  /** Of a function or a test. Only `parseHeaders` defers one. */
  readonly body: Block | "deferred" | null;
  /** The methods of a trait or an impl. */
  readonly members: readonly Declaration[];
  /** The parser skipped or invented something here, so what seems absent may not be. */
  readonly isDamaged: boolean;
}

export type Header =
  | UseHeader
  | FunctionHeader
  | StructHeader
  | EnumHeader
  | TraitHeader
  | ImplHeader
  | ConstantHeader
  | AliasHeader
  | TestHeader;

export type Visibility = "pub" | "priv" | null;

/** `@json(name: "userId")`, `@json(skip)`, `@runtime("unicode")` */
export interface Attribute extends Span {
  readonly name: Name;
  readonly args: readonly { readonly name: Name | null; readonly value: Expression }[];
}

export interface NamedHeader extends Span {
  readonly attributes: readonly Attribute[];
  readonly visibility: Visibility;
  readonly name: Name;
}

/** `T: Hash + Show = String` */
export interface TypeParameter {
  readonly name: Name;
  readonly bounds: readonly PathType[];
  readonly defaultType: TypeNode | null;
}

/** `use a.b as c` has no `group`; `use a.b.{X, y as z}` has the path `a.b` and a `group`. */
export interface UseHeader extends Span {
  readonly kind: "use";
  /** `pub use` lets other modules import the names from this one. */
  readonly isPublic: boolean;
  readonly path: readonly Name[];
  readonly alias: Name | null;
  readonly group: readonly { readonly name: Name; readonly alias: Name | null }[] | null;
}

/** The parser lets any function end after its signature; the checker knows which may. */
export interface FunctionHeader extends NamedHeader {
  readonly kind: "function";
  readonly linkage: "extern" | "export" | null;
  readonly isAsync: boolean;
  /** The `fn` token. */
  readonly keyword: number;
  readonly typeParameters: readonly TypeParameter[];
  readonly parameters: readonly Parameter[];
  readonly returnType: TypeNode | null;
  readonly hasBody: boolean;
}

/** Only `self` has a null `type`; any other that lacks one has an error node. */
export interface Parameter extends Span {
  readonly isVar: boolean;
  readonly name: Name;
  readonly type: TypeNode | null;
  readonly defaultValue: Expression | null;
}

/** `struct Marker`, with no colon, has no fields. */
export interface StructHeader extends NamedHeader {
  readonly kind: "struct";
  readonly typeParameters: readonly TypeParameter[];
  readonly fields: readonly Field[];
}

/** `priv name: Type = default where constraint` */
export interface Field extends NamedHeader {
  readonly type: TypeNode;
  readonly defaultValue: Expression | null;
  readonly constraint: Expression | null;
}

export interface EnumHeader extends NamedHeader {
  readonly kind: "enum";
  readonly typeParameters: readonly TypeParameter[];
  readonly variants: readonly Variant[];
}

export interface Variant extends Span {
  readonly attributes: readonly Attribute[];
  readonly name: Name;
  readonly fields: readonly { readonly name: Name | null; readonly type: TypeNode }[];
}

/** `trait Ord: Eq:` has the supertrait `Eq`. A trait or impl with no colon has no methods. */
export interface TraitHeader extends NamedHeader {
  readonly kind: "trait";
  readonly typeParameters: readonly TypeParameter[];
  readonly supertraits: readonly PathType[];
}

export interface ImplHeader extends Span {
  readonly kind: "impl";
  readonly typeParameters: readonly TypeParameter[];
  readonly trait: PathType | null;
  readonly target: TypeNode;
}

export interface ConstantHeader extends NamedHeader {
  readonly kind: "constant";
  readonly type: TypeNode | null;
  readonly value: Expression;
}

export interface AliasHeader extends NamedHeader {
  readonly kind: "alias";
  readonly typeParameters: readonly TypeParameter[];
  readonly target: TypeNode;
}

/** `name` spans the string literal, and holds its text. */
export interface TestHeader extends Span {
  readonly kind: "test";
  readonly name: Name;
  readonly parameters: readonly Parameter[];
}
