import { type Database, query } from "@nexacore/query";
import {
  type FunctionType,
  functionSignature,
  functionType,
  type hir,
  parametersOf,
  returnTypeOf,
  substitute,
  type Type,
} from "@nexacore/semantics";
import { type Layout, layoutOf } from "./layout.ts";

/** What an operation does with a value: reads it, takes over its reference, or changes it. */
export type Access = "borrow" | "consume" | "mutate";

export interface Convention {
  readonly parameters: readonly { readonly layout: Layout; readonly access: Access }[];
  readonly result: Layout;
  readonly isAsync: boolean;
}

/**
 * A parameter is consumed when the function is likely to keep it: when its type occurs in the
 * result, or inside a `var` parameter. Deciding on the type alone keeps a body's edits away from
 * its callers, and lets any closure of a type be called the same way.
 */
export const conventionOf = query(
  "conventionOf",
  (db: Database, type: FunctionType): Convention => {
    const types = parametersOf(type);
    const result = returnTypeOf(type);
    const keepers = [
      result,
      ...types.flatMap((each, i) => (type.varParameters[i] ? each.args : [])),
    ];
    const parameters = types.map((parameter, index) => {
      const layout = layoutOf(db, parameter);
      const isKept = layout.isManaged && keepers.some((keeper) => occursIn(parameter, keeper));
      const access: Access = type.varParameters[index] ? "mutate" : isKept ? "consume" : "borrow";
      return { layout, access };
    });
    return { parameters, result: layoutOf(db, result), isAsync: type.isAsync };
  },
);

/** A closure's code takes the closure itself, borrowed, before its arguments. */
export function closureConvention(db: Database, closure: Layout): Convention {
  if (closure.type.kind !== "function") throw new Error(`${closure.type.key} is not a function`);
  const convention = conventionOf(db, closure.type);
  const parameters = [{ layout: closure, access: "borrow" } as const, ...convention.parameters];
  return { ...convention, parameters };
}

/** C functions never take over an argument. */
export function withBorrowedArguments(convention: Convention): Convention {
  const parameters = convention.parameters.map(({ layout, access }) => ({
    layout,
    access: access === "consume" ? "borrow" : access,
  }));
  return { ...convention, parameters };
}

export function declaredTypeOf(db: Database, { item, typeArguments }: hir.Callee): FunctionType {
  const { parameters, returnType, isAsync } = functionSignature(db, item);
  return functionType(
    parameters.map((parameter) => substitute(parameter.type, typeArguments)),
    parameters.map((parameter) => parameter.isVar),
    substitute(returnType, typeArguments),
    isAsync,
  );
}

function occursIn(part: Type, whole: Type): boolean {
  if (whole.size <= part.size) return whole.key === part.key;
  return whole.args.some((argument) => occursIn(part, argument));
}
