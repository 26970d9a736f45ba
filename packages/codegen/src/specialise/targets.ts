import { type Database, query } from "@nexacore/query";
import {
  calleeKey,
  callSiteNumber,
  checkItem,
  functionSignature,
  type hir,
  type ItemId,
  isStandard,
  resolveInstance,
  substituteAll,
  type Type,
  virtualMethods,
} from "@nexacore/semantics";
import {
  type Convention,
  conventionOf,
  declaredTypeOf,
  withBorrowedArguments,
} from "./convention.ts";
import { type Instance, instanceConvention, instanceOf } from "./instances.ts";

/** What a call really runs. */
export type Target = { readonly convention: Convention } & (
  | { readonly kind: "instance"; readonly instance: Instance; readonly isPerCallSite?: boolean }
  /** The first argument is a closure, and the rest are its arguments. */
  | { readonly kind: "closure" }
  /** The first argument is a `dyn` value. */
  | { readonly kind: "virtual"; readonly slot: number }
  | { readonly kind: "intrinsic"; readonly name: string; readonly typeArguments: readonly Type[] }
  /** A C function of a runtime component, which never panics. */
  | { readonly kind: "runtime"; readonly name: string; readonly component: string }
  | { readonly kind: "extern"; readonly name: string; readonly item: ItemId }
);

export function targetOf(db: Database, item: ItemId, typeArguments: readonly Type[]): Target {
  return callTarget(db, { item, typeArguments, key: calleeKey({ item, typeArguments }) });
}

/** A `@per_call_site` function has an instance for each place that calls it. */
export function targetAt(db: Database, target: Target, caller: ItemId, token: number): Target {
  if (target.kind !== "instance" || !target.isPerCallSite) return target;
  const instance = instanceOf("function", target.instance, callSiteNumber(caller, token));
  return instanceTarget(db, instance);
}

export function instanceTarget(db: Database, instance: Instance): Target {
  return { kind: "instance", instance, convention: instanceConvention(db, instance) };
}

const callTarget = query(
  "callTarget",
  (db: Database, callee: hir.Callee & { readonly key: string }): Target => {
    const resolved = resolveInstance(db, callee);
    if (resolved.kind === "derived") return instanceTarget(db, instanceOf("derived", callee));
    if (resolved.kind === "virtual") return virtualTarget(db, callee);
    return (
      bodilessTarget(db, resolved) ?? forwardedTarget(db, resolved) ?? functionTarget(db, resolved)
    );
  },
);

function functionTarget(db: Database, callee: hir.Callee): Target {
  const instance = instanceOf("function", callee);
  const { attributes } = functionSignature(db, callee.item);
  const isPerCallSite = attributes.some(({ name }) => name === "per_call_site");
  return {
    kind: "instance",
    instance,
    isPerCallSite,
    convention: instanceConvention(db, instance),
  };
}

function virtualTarget(db: Database, callee: hir.Callee & { readonly key: string }): Target {
  const [receiver] = callee.typeArguments;
  const slot = (receiver?.kind === "dyn" ? virtualMethods(db, receiver) : []).findIndex(
    (method) => calleeKey(method) === callee.key,
  );
  if (slot < 0) throw new Error(`${callee.key} has no slot in its receiver's table`);
  return { kind: "virtual", slot, convention: conventionOf(db, declaredTypeOf(db, callee)) };
}

function bodilessTarget(db: Database, callee: hir.Callee): Target | null {
  const { implementation, attributes } = functionSignature(db, callee.item);
  if (implementation === "body" || implementation === "required") return null;
  const { name } = callee.item;
  const declared = conventionOf(db, declaredTypeOf(db, callee));
  if (implementation === "intrinsic") {
    return { kind: "intrinsic", name, typeArguments: callee.typeArguments, convention: declared };
  }
  const convention = withBorrowedArguments(declared);
  if (implementation === "extern") return { kind: "extern", name, item: callee.item, convention };
  const component = attributes.find((each) => each.name === "runtime")?.args[0]?.[1] ?? "core";
  return { kind: "runtime", name: `nx_${name}`, component, convention };
}

/** `xs.len()` goes straight to the intrinsic, so that it is no call even in a debug build. */
function forwardedTarget(db: Database, { item, typeArguments }: hir.Callee): Target | null {
  const body = isStandard(item.module) ? checkItem(db, item).body : null;
  const call = body && soleExpression(body.value);
  if (!body || call?.kind !== "call" || !passesOnParameters(body, call)) return null;
  return bodilessTarget(db, {
    item: call.callee.item,
    typeArguments: substituteAll(call.callee.typeArguments, typeArguments),
  });
}

function soleExpression(expression: hir.Expression): hir.Statement | undefined {
  if (expression.kind !== "block") return expression;
  const { statements, result } = expression;
  if (result) return statements.length === 0 ? soleExpression(result) : undefined;
  return statements.length === 1 ? statements[0] : undefined;
}

function passesOnParameters({ parameters, returnType }: hir.Body, call: hir.Call): boolean {
  return (
    call.type.key === returnType.key &&
    call.args.length === parameters.length &&
    call.args.every(
      ({ index, value }) => value.kind === "local" && value.local.id === parameters[index]?.id,
    )
  );
}
