import {
  BOOL,
  ERR,
  hashText,
  type hir,
  INT,
  isStandard,
  OK,
  STRING,
  showType,
  substituteAll,
} from "@nexacore/semantics";
import {
  borrow,
  consume,
  newBlock,
  nth,
  type Operand,
  type Place,
  placeOf,
  UNREACHABLE,
  type Value,
} from "../mir/mir.ts";
import { isPrimitiveIntrinsic, needsUnsharedList } from "../mir/primitives.ts";
import { type Convention, closureConvention } from "../specialise/convention.ts";
import type { Instance } from "../specialise/instances.ts";
import type { Layout } from "../specialise/layout.ts";

import { type Target, targetAt, targetOf } from "../specialise/targets.ts";
import type { Behaviour } from "./behaviour.ts";
import type { Builder } from "./builder.ts";
import { type Held, hold, letGo, noteWrite, SHARED_STATE } from "./evaluation-order.ts";
import { lowerValue } from "./expressions.ts";
import { prepareWrite } from "./places.ts";
import { POINTER, unwindTarget } from "./scopes.ts";

export function lowerCall(b: Builder, { callee, args, at }: hir.Call): Value {
  const typeArguments = substituteAll(callee.typeArguments, b.lowering.instance.typeArguments);
  const target = targetOf(b.db, callee.item, typeArguments);
  return callWith(b, targetAt(b.db, target, b.lowering.instance.item, at), args, at);
}

export function lowerValueCall(b: Builder, { callee, args, at }: hir.CallValue): Value {
  if (callee.type.kind === "never") return lowerValue(b, callee);
  const operands = [callee, ...args].map((value, index) => ({ index, value }));
  return callWith(b, closureTarget(b, b.layout(callee.type)), operands, at);
}

function closureTarget(b: Builder, closure: Layout): Target {
  return { kind: "closure", convention: closureConvention(b.db, closure) };
}

/** The `var` places are reached last, after their indices and every other argument. */
function callWith(b: Builder, target: Target, args: readonly hir.Operand[], at: number): Value {
  const { parameters } = target.convention;
  const mark = b.held.length;
  const pending: (Held | (() => Place))[] = [];
  for (const { index, value } of args) {
    const isVar = nth(parameters, index).access === "mutate";
    pending[index] = isVar ? prepareWrite(b, value) : hold(b, lowerValue(b, value));
  }
  const reached = b.current
    ? pending.map((each) => ("value" in each ? each : { value: each() }))
    : [];
  letGo(b, mark);
  b.at = at;
  return emitCall(
    b,
    target,
    reached.map((each) => each.value),
  );
}

export function emitCall(b: Builder, target: Target, values: readonly Value[]): Value {
  if (!b.current) return b.unit;
  const { parameters, result, isAsync } = target.convention;
  const operands = values.map((value, index) => ({ access: nth(parameters, index).access, value }));
  if (target.kind === "intrinsic") return emitIntrinsic(b, target, operands);

  noteWrite(b, SHARED_STATE);
  const isolated = operands.map((operand) => isolate(b, operand, operands));
  const behaviour = behaviourOfCall(b, target);
  const canUnwind = behaviour !== "harmless";
  b.checksStack ||= needsStackCheck(b, target, behaviour);
  const unwind = canUnwind ? unwindTarget(b) : null;
  const value = b.compute({ kind: "call", target, suspends: isAsync }, isolated, result, unwind);
  if (result.type.kind === "never") b.terminate(UNREACHABLE);
  return value;
}

function behaviourOfCall(b: Builder, target: Target): Behaviour {
  if (target.kind === "runtime") return "harmless";
  if (target.kind !== "instance") return "unknown";
  return b.lowering.behaviourOf?.(b.db, target.instance) ?? "unknown";
}

/**
 * A recursion needs only one check of the stack on its way round, so a call needs none if the
 * callee ranks lower: somewhere a call must climb back up, and that one is checked.
 */
function needsStackCheck(b: Builder, target: Target, behaviour: Behaviour): boolean {
  if (target.kind === "runtime" || target.kind === "extern") return false;
  if (target.kind !== "instance" || b.convention.isAsync) return true;
  if (behaviour !== "unknown" && b.convention.result.type.kind !== "never") return false;
  return rank(target.instance, target.convention) >= rank(b.lowering.instance, b.convention);
}

function rank({ item }: Instance, { result }: Convention): number {
  if (result.type.kind === "never") return 0;
  return isStandard(item.module) ? 1 : 2;
}

/**
 * Copies an argument out of its place if the callee could change that place, or if leaving it
 * there would keep alive, and so shared, a value that the callee is given to keep.
 */
function isolate(b: Builder, operand: Operand, all: readonly Operand[]): Operand {
  const { access, value } = operand;
  if (access === "mutate" || value.kind !== "place" || value.path.length === 0) return operand;
  const pinsOwner =
    value.local.role === "owned" &&
    all.some(
      (other) =>
        other.access === "consume" &&
        other.value.kind === "place" &&
        other.value.local === value.local,
    );
  return value.isShared || pinsOwner ? { access, value: b.materialise(value) } : operand;
}

function emitIntrinsic(
  b: Builder,
  target: Target & { kind: "intrinsic" },
  operands: readonly Operand[],
): Value {
  const { name, convention } = target;
  if (needsUnsharedList(name)) b.emit("unshare", [nth(operands, 0)]);
  if (isPrimitiveIntrinsic(name)) return b.compute(name, operands, convention.result);
  switch (name) {
    case "string_as_bytes":
    case "bytes_as_string":
    case "cast_closure":
      return b.compute("copy", [consume(nth(operands, 0).value)], convention.result);
    case "call_site":
      return b.scalar(INT, BigInt(b.lowering.instance.index));
    case "type_key":
      return b.scalar(STRING, hashText(nth(target.typeArguments, 0).key));
    case "type_name":
      return b.scalar(STRING, showType(nth(target.typeArguments, 0)));
    case "raise_panic":
    case "resume_panic":
      b.emit(name, operands, null, unwindTarget(b));
      b.terminate(UNREACHABLE);
      return b.unit;
    case "suspend":
      noteWrite(b, SHARED_STATE);
      b.emit({ kind: "call", target, suspends: true }, [], null, unwindTarget(b));
      return b.unit;
    case "catch_panic":
      return emitCatch(b, nth(operands, 0).value, convention.result);
    default:
      throw new Error(`there is no intrinsic named ${name}`);
  }
}

function emitCatch(b: Builder, closure: Value, outcome: Layout): Value {
  noteWrite(b, SHARED_STATE);
  b.checksStack = true;
  const target = closureTarget(b, closure.layout);
  const result = b.newTemporary(outcome);
  const [unwound, caught, done] = [newBlock(), newBlock(), newBlock()];
  const callee = isolate(b, borrow(closure), []);
  const call = { kind: "call", target, suspends: true } as const;
  const value = b.compute(call, [callee], target.convention.result, unwound);
  b.emit({ kind: "construct", variant: OK }, [consume(value)], result);
  b.jump(done);

  b.enter(unwound);
  const panic = b.compute("stop_panic", [], b.layout(POINTER));
  const isCancelled = b.compute("is_null", [borrow(panic)], b.layout(BOOL));
  b.branch(isCancelled, unwindTarget(b) ?? done, caught);
  b.enter(caught);
  b.emit({ kind: "construct", variant: ERR }, [consume(panic)], result);
  b.enter(done);
  return placeOf(result);
}
