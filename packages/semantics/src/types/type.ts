import type { ItemId } from "../ids.ts";
import { known } from "../known.ts";

/** Types are immutable trees. Outside the checker none holds a variable, and `key` identifies it. */
export type Type =
  | NamedType
  | TupleType
  | FunctionType
  | DynType
  | ParameterType
  | NeverType
  | ErrorType
  | TypeVariable;

export const HAS_VARIABLE = 1;
export const HAS_PARAMETER = 2;
export const HAS_ERROR = 4;

interface TypeBase {
  /** Equal exactly for equal types. Empty while the type holds a variable. */
  readonly key: string;
  readonly flags: number;
  /** How many nodes the tree has. */
  readonly size: number;
  /** Every type directly inside this one, so that most traversals need no cases. */
  readonly args: readonly Type[];
}

/** A struct or an enum, or a built-in type such as `Int` or `List<T>`. */
export interface NamedType extends TypeBase {
  readonly kind: "named";
  readonly item: ItemId;
}

/** Void is the empty tuple. */
export interface TupleType extends TypeBase {
  readonly kind: "tuple";
}

/** `args` holds the parameters' types, then the return type. */
export interface FunctionType extends TypeBase {
  readonly kind: "function";
  readonly isAsync: boolean;
  /** For each parameter, whether it is `var`. */
  readonly varParameters: readonly boolean[];
}

export interface DynType extends TypeBase {
  readonly kind: "dyn";
  /** The trait; `args` are its arguments. */
  readonly item: ItemId;
}

/** Numbered in order: a trait's `Self`, the parameters of the trait or impl, the function's own. */
export interface ParameterType extends TypeBase {
  readonly kind: "parameter";
  readonly index: number;
  readonly name: string;
}

/** The type of an expression that gives no value, such as `return` or `panic(...)`. */
export interface NeverType extends TypeBase {
  readonly kind: "never";
}

/** Fits everywhere, so that one mistake gives one error. */
export interface ErrorType extends TypeBase {
  readonly kind: "error";
}

export interface TypeVariable extends TypeBase {
  readonly kind: "variable";
  /** It comes from an integer literal, and so can only be Int or Float. */
  readonly isNumeric: boolean;
  binding: Type | null;
}

/** Shared, since every call in the HIR would otherwise keep an empty array of its own. */
export const NO_TYPES: readonly Type[] = [];

export function namedType(item: ItemId, args: readonly Type[] = NO_TYPES): NamedType {
  const flags = flagsOf(args);
  const key = args.length === 0 ? item.key : keyOf(flags, item.key, args);
  return { kind: "named", key, flags, size: sizeOf(args), args, item };
}

export function tupleType(args: readonly Type[]): TupleType {
  const flags = flagsOf(args);
  return { kind: "tuple", key: keyOf(flags, "tuple", args), flags, size: sizeOf(args), args };
}

export function functionType(
  parameters: readonly Type[],
  varParameters: readonly boolean[],
  returnType: Type,
  isAsync: boolean,
): FunctionType {
  const args = [...parameters, returnType];
  const flags = flagsOf(args);
  const key = keyOf(
    flags,
    `${isAsync ? "async" : "fn"}${varParameters.map(Number).join("")}`,
    args,
  );
  return { kind: "function", key, flags, size: sizeOf(args), args, isAsync, varParameters };
}

export function dynType(item: ItemId, args: readonly Type[]): DynType {
  const flags = flagsOf(args);
  const key = keyOf(flags, `dyn ${item.key}`, args);
  return { kind: "dyn", key, flags, size: sizeOf(args), args, item };
}

export function parameterType(index: number, name: string): ParameterType {
  const key = `$${index}${name}`;
  return { kind: "parameter", key, flags: HAS_PARAMETER, size: 1, args: NO_TYPES, index, name };
}

export function typeVariable(isNumeric: boolean): TypeVariable {
  const flags = HAS_VARIABLE;
  return { kind: "variable", key: "", flags, size: 1, args: NO_TYPES, isNumeric, binding: null };
}

export const NEVER: NeverType = { kind: "never", key: "!", flags: 0, size: 1, args: NO_TYPES };
export const ERROR: ErrorType = {
  kind: "error",
  key: "?",
  flags: HAS_ERROR,
  size: 1,
  args: NO_TYPES,
};
export const VOID = tupleType(NO_TYPES);
export const INT = namedType(known.int);
export const FLOAT = namedType(known.float);
export const BOOL = namedType(known.bool);
export const STRING = namedType(known.string);
export const RANGE = namedType(known.range);
export const APP_ERROR = namedType(known.appError);

export const listOf = (element: Type): NamedType => namedType(known.list, [element]);
export const optionOf = (value: Type): NamedType => namedType(known.option, [value]);
export const resultOf = (value: Type, error: Type): NamedType =>
  namedType(known.result, [value, error]);

export function isNamed(type: Type, item: ItemId): boolean {
  return type.kind === "named" && type.item.key === item.key;
}

export function isVoid(type: Type): boolean {
  return type.kind === "tuple" && type.args.length === 0;
}

export function mentionsParameter(type: Type, index: number): boolean {
  if (type.kind === "parameter") return type.index === index;
  return type.args.some((part) => mentionsParameter(part, index));
}

/** The `T` of `List<T>` is argument 0, and the `E` of `Result<T, E>` argument 1. */
export function typeArgument(type: Type, index: number): Type {
  return type.args[index] ?? ERROR;
}

export function parametersOf(type: FunctionType): readonly Type[] {
  return type.args.slice(0, -1);
}

export function returnTypeOf(type: FunctionType): Type {
  return typeArgument(type, type.args.length - 1);
}

/** A copy of the type with other arguments: `List<Int>` and `[String]` give `List<String>`. */
export function withArguments(type: Type, args: readonly Type[]): Type {
  switch (type.kind) {
    case "named":
      return namedType(type.item, args);
    case "tuple":
      return tupleType(args);
    case "dyn":
      return dynType(type.item, args);
    case "function":
      return functionType(
        args.slice(0, -1),
        type.varParameters,
        args.at(-1) ?? ERROR,
        type.isAsync,
      );
    default:
      return type;
  }
}

export function substitute(type: Type, typeArguments: readonly Type[]): Type {
  if (!(type.flags & HAS_PARAMETER)) return type;
  if (type.kind === "parameter") return typeArguments[type.index] ?? ERROR;
  return withArguments(type, substituteAll(type.args, typeArguments));
}

export function substituteAll(types: readonly Type[], typeArguments: readonly Type[]): Type[] {
  return types.map((type) => substitute(type, typeArguments));
}

export function flagsOf(types: readonly Type[]): number {
  let flags = 0;
  for (const type of types) flags |= type.flags;
  return flags;
}

function sizeOf(types: readonly Type[]): number {
  let size = 1;
  for (const type of types) size += type.size;
  return size;
}

function keyOf(flags: number, head: string, args: readonly Type[]): string {
  if (flags & HAS_VARIABLE) return "";
  let key = `${head}<`;
  for (const type of args) key += `${type.key},`;
  return `${key}>`;
}
