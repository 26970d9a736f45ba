import type { ItemId } from "../ids.ts";
import type { ParameterType, Type } from "../types/type.ts";

/** What others may know of a declaration, with names resolved. It holds no positions. */
export type Signature =
  | FunctionSignature
  | StructSignature
  | EnumSignature
  | TraitSignature
  | ImplSignature
  | ConstantSignature
  | AliasSignature
  /** A `use`, or an item that an edit has removed. */
  | { readonly kind: "none" };

/** `subject: trait<args>` */
export interface Bound {
  readonly subject: Type;
  readonly trait: ItemId;
  readonly args: readonly Type[];
}

export interface Generics {
  /** In the order of `ParameterType.index`, so a method's start with its owner's. */
  readonly parameters: readonly ParameterType[];
  /** How many of the `parameters` belong to the enclosing impl or trait. */
  readonly inherited: number;
  readonly bounds: readonly Bound[];
}

export interface AttributeValue {
  readonly name: string;
  /** `@json(name: "id")` gives `["name", "id"]`, `@json(skip)` `["skip", ""]`, `@a("x")` `["", "x"]`. */
  readonly args: readonly (readonly [name: string, value: string])[];
}

export interface ParameterSignature {
  readonly name: string;
  readonly type: Type;
  readonly isVar: boolean;
  readonly hasDefault: boolean;
}

/** Also describes a test, which returns `Result<Void, AppError>`. */
export interface FunctionSignature {
  readonly kind: "function";
  /** The impl or trait that holds it, or the struct whose `where` clause it is. */
  readonly owner: ItemId | null;
  readonly generics: Generics;
  /** A receiver is the first one, and is named `self`. */
  readonly parameters: readonly ParameterSignature[];
  readonly returnType: Type;
  readonly hasReceiver: boolean;
  readonly isAsync: boolean;
  /** A `priv` method, which only its own module may call. */
  readonly isPrivate: boolean;
  /** `export fn`: C may call it. */
  readonly isExported: boolean;
  /** `required` is a trait's method with no default body. */
  readonly implementation: "body" | "required" | "intrinsic" | "runtime" | "extern";
  /** `@track_caller`: a panic inside reports the line of the call. */
  readonly tracksCaller: boolean;
  readonly attributes: readonly AttributeValue[];
}

export interface FieldSignature {
  /** Empty for a variant's positional field. */
  readonly name: string;
  readonly type: Type;
  readonly isPrivate: boolean;
  readonly hasDefault: boolean;
  readonly attributes: readonly AttributeValue[];
}

/** A `where` clause. */
export interface Constraint {
  readonly field: number;
  /** The fields that it may look at. */
  readonly mentions: readonly number[];
  /** As written in the source. */
  readonly text: string;
  /** A function from all of the struct's fields, in order, to Bool. */
  readonly test: ItemId;
}

export interface StructSignature {
  readonly kind: "struct";
  readonly generics: Generics;
  readonly fields: readonly FieldSignature[];
  /**
   * Only the standard library has the last two. The compiler lays out a `builtin` itself. A
   * `shared` struct lives on the heap, and every copy sees a write to its fields.
   */
  readonly semantics: "value" | "builtin" | "shared";
  readonly constraints: readonly Constraint[];
  readonly attributes: readonly AttributeValue[];
}

export interface VariantSignature {
  readonly name: string;
  readonly fields: readonly FieldSignature[];
  readonly attributes: readonly AttributeValue[];
}

export interface EnumSignature {
  readonly kind: "enum";
  readonly generics: Generics;
  readonly variants: readonly VariantSignature[];
  readonly attributes: readonly AttributeValue[];
}

export interface TraitSignature {
  readonly kind: "trait";
  /** Parameter 0 is `Self`. */
  readonly generics: Generics;
  readonly supertraits: readonly Bound[];
  readonly methods: readonly ItemId[];
  readonly attributes: readonly AttributeValue[];
}

export interface ImplSignature {
  readonly kind: "impl";
  readonly generics: Generics;
  readonly target: Type;
  /** The bound that the impl proves; null for an inherent impl, and where the trait is unknown. */
  readonly implemented: Bound | null;
  readonly methods: readonly ItemId[];
}

export interface ConstantSignature {
  readonly kind: "constant";
  /** Null when the source leaves it to inference: ask `constantType`. */
  readonly declaredType: Type | null;
}

export interface AliasSignature {
  readonly kind: "alias";
  readonly generics: Generics;
  readonly target: Type;
}
