/** Calls into `core/decode/derived.nx`, which holds all of decoding that is the same for every type. */
import type { Database } from "@nexacore/query";
import * as build from "../hir/build.ts";
import type * as hir from "../hir/hir.ts";
import { ERR, OK, standardItem } from "../known.ts";
import { namedType, resultOf, type Type, typeArgument } from "../types/type.ts";
import { NO_POSITION } from "./parts.ts";

const STEPS = "core/decode/derived";

export const DECODE_ERROR = namedType(standardItem("core/decode/error", "DecodeError"));
export const PARTS = namedType(standardItem(STEPS, "Parts"));
export const PART_STATE = namedType(standardItem(STEPS, "PartState"));

/** The `decode` that is being written. */
export interface Decoding {
  readonly db: Database;
  readonly type: Type;
  readonly locals: build.Locals;
  readonly decoder: hir.Local;
}

export function step(
  name: string,
  typeArguments: readonly Type[],
  args: readonly hir.Expression[],
  type: Type,
): hir.Expression {
  return build.call(standardItem(STEPS, name), typeArguments, args, type, NO_POSITION);
}

export function outcomeOf(type: Type): Type {
  return resultOf(type, DECODE_ERROR);
}

export function success(value: hir.Expression): hir.Expression {
  return build.construct(outcomeOf(value.type), OK, [value], NO_POSITION);
}

export function failure(decoding: Decoding, error: hir.Local): hir.Expression {
  return build.construct(outcomeOf(decoding.type), ERR, [build.use(error)], NO_POSITION);
}

/** Goes on with the value of `outcome`, or else gives its error. */
export function andThen(
  decoding: Decoding,
  outcome: hir.Expression,
  next: (value: hir.Expression) => hir.Expression,
): hir.Expression {
  const value = decoding.locals.temporary(typeArgument(outcome.type, 0), NO_POSITION);
  const error = decoding.locals.temporary(DECODE_ERROR, NO_POSITION);
  const arms = [
    build.arm(build.variantPattern(OK, [build.bind(value)]), next(build.use(value))),
    build.arm(build.variantPattern(ERR, [build.bind(error)]), failure(decoding, error)),
  ];
  return build.match(outcome, arms, outcomeOf(decoding.type), NO_POSITION);
}
