/** Follows calls through specialised code, for the checks that need to know what a function does. */
import type { Database } from "@nexacore/query";
import { checkItem } from "../check/item.ts";
import type * as hir from "../hir/hir.ts";
import type { ItemId, ModuleId } from "../ids.ts";
import { genericsOf, moduleItems } from "../items/lookup.ts";
import { signature } from "../items/lower-signature.ts";
import { calleeKey, tryResolveInstance } from "../traits/instances.ts";
import { substituteAll, type Type } from "../types/type.ts";
import { forEachCallee } from "./callees.ts";

/** A call, and the one that it was reached from. */
export interface Call extends hir.Callee {
  readonly at: number;
  readonly caller: Call | null;
  /** Set when only a default of `item` is evaluated. */
  readonly defaultIndex: number | null;
}

/** Each body and each default of a module, with its type parameters left as they are. */
export function codeOfModule(db: Database, module: ModuleId): Call[] {
  return moduleItems(db, module).flatMap((item) => {
    const { body, defaults } = checkItem(db, item);
    const typeArguments = genericsOf(signature(db, item)).parameters;
    const indices = [
      ...(body ? [null] : []),
      ...defaults.flatMap((each, index) => (each ? [index] : [])),
    ];
    return indices.map((defaultIndex) => ({
      item,
      typeArguments,
      at: 0,
      caller: null,
      defaultIndex,
    }));
  });
}

/** Breadth first, so that each callee is reached by a shortest path, once in each context. */
export function* reachable(
  db: Database,
  roots: Call[],
  follows: (call: Call) => boolean,
  contextOf: (call: Call) => string = () => "",
): Iterable<Call> {
  const seen = new Set<string>();
  const queue = [...roots];
  for (const call of queue) {
    const key = `${calleeKey(call)}${call.defaultIndex}${contextOf(call)}`;
    if (seen.has(key) || !follows(call)) continue;
    seen.add(key);
    yield call;
    const code = codeOf(db, call);
    if (code) queue.push(...callsIn(db, code.body, code.typeArguments, call));
  }
}

/** Null when there is no body, or when a type parameter decides which one runs. */
export function codeOf(
  db: Database,
  call: Call,
): { body: hir.Body; typeArguments: readonly Type[] | null } | null {
  if (call.defaultIndex !== null) {
    const body = checkItem(db, call.item).defaults[call.defaultIndex];
    return body ? { body, typeArguments: call.typeArguments } : null;
  }
  const instance = isDirect(db, call)
    ? { ...call, kind: "item" as const }
    : tryResolveInstance(db, call);
  if (instance?.kind === "derived") return { body: instance.body, typeArguments: null };
  if (instance?.kind !== "item") return null;
  const { body } = checkItem(db, instance.item);
  return body && { body, typeArguments: instance.typeArguments };
}

function callsIn(
  db: Database,
  body: hir.Body,
  outer: readonly Type[] | null,
  caller: Call | null,
): Call[] {
  const calls: Call[] = [];
  forEachCallee(db, body, (item, own, node) => {
    const typeArguments = outer ? substituteAll(own, outer) : own;
    const defaultIndex = node.kind === "default" ? node.index : null;
    calls.push({ item, typeArguments, at: node.at, caller, defaultIndex });
  });
  return calls;
}

/** The item whose code runs, which for a trait's method is an impl's. */
export function implementationOf(db: Database, call: Call): ItemId {
  const instance = isDirect(db, call) ? null : tryResolveInstance(db, call);
  return instance?.kind === "item" ? instance.item : call.item;
}

/** From its root. */
export function pathTo(last: Call): Call[] {
  const path: Call[] = [];
  for (let call: Call | null = last; call; call = call.caller) path.unshift(call);
  return path;
}

/** A root, a default and a constant mean the item's own code, which no impl can replace. */
function isDirect(db: Database, call: Call): boolean {
  return !call.caller || call.defaultIndex !== null || signature(db, call.item).kind !== "function";
}
