/** One step through specialised code: which code a call runs, and which calls that code makes. */
import type { Database } from "@nexacore/query";
import { checkItem } from "../check/item.ts";
import type * as hir from "../hir/hir.ts";
import { walk } from "../hir/walk.ts";
import type { ItemId } from "../ids.ts";
import { signature } from "../items/lower-signature.ts";
import { substitute, type Type } from "../types/type.ts";
import { forEachCallee } from "./callees.ts";
import { calleeKey, tryResolveInstance } from "./instances.ts";

export interface Call extends hir.Callee {
  /** Equal for calls that run the same code. */
  readonly key: string;
  /** Set when only a default of `item` is evaluated. */
  readonly defaultIndex: number | null;
  readonly at: number;
}

export interface Code {
  /** `virtual` is a method of a `dyn` value, and `open` one that a type parameter decides. */
  readonly kind: "own" | "default" | "derived" | "virtual" | "open";
  /** For a call of a trait's method, this is the impl's method if the impl has one. */
  readonly item: ItemId;
  readonly body: hir.Body | null;
  /** Empty when the body's types stand as they are. */
  readonly typeArguments: readonly Type[];
}

/** An item's body and each of its defaults, with the type parameters not substituted. */
export function codeOfItem(db: Database, item: ItemId): Code[] {
  const { body, defaults } = checkItem(db, item);
  const all: Code[] = body ? [{ kind: "own", item, body, typeArguments: [] }] : [];
  for (const each of defaults)
    if (each) all.push({ kind: "default", item, body: each, typeArguments: [] });
  return all;
}

export function codeOf(db: Database, call: Call): Code {
  const { item, typeArguments, defaultIndex } = call;
  if (defaultIndex !== null) {
    const body = checkItem(db, item).defaults[defaultIndex] ?? null;
    return { kind: "default", item, body, typeArguments };
  }
  if (signature(db, item).kind !== "function") return ownCode(db, call);
  const instance = tryResolveInstance(db, call);
  if (instance?.kind === "item") return ownCode(db, instance);
  const body = instance?.kind === "derived" ? instance.body : null;
  return { kind: instance?.kind ?? "open", item, body, typeArguments: [] };
}

export function callsIn(
  db: Database,
  code: Code,
  { traverse = walk, onlyGeneric = false }: { traverse?: typeof walk; onlyGeneric?: boolean } = {},
): Call[] {
  const calls: Call[] = [];
  const add = (item: ItemId, written: readonly Type[], node: hir.Expression): void => {
    if (onlyGeneric && written.length === 0) return;
    const typeArguments = written.map((type) => typeIn(code, type));
    const defaultIndex = node.kind === "default" ? node.index : null;
    const key = `${calleeKey({ item, typeArguments })}${defaultIndex ?? ""}`;
    calls.push({ key, item, typeArguments, defaultIndex, at: node.at });
  };
  traverse(code.body?.value ?? null, (node) => forEachCallee(db, node, add));
  return calls;
}

/** What a type in the code's body stands for. */
export function typeIn({ typeArguments }: Code, type: Type): Type {
  return typeArguments.length > 0 ? substitute(type, typeArguments) : type;
}

function ownCode(db: Database, { item, typeArguments }: hir.Callee): Code {
  return { kind: "own", item, body: checkItem(db, item).body, typeArguments };
}
