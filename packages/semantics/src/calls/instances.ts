/** Which code a call runs, once its types are all known. */
import { type Database, query } from "@nexacore/query";
import { deriveMethod } from "../derive/methods.ts";
import type { Body, Callee } from "../hir/hir.ts";
import type { ItemId } from "../ids.ts";
import { functionSignature, implSignature, structOf } from "../items/lookup.ts";
import { signature } from "../items/lower-signature.ts";
import { known } from "../known.ts";
import { concreteContext, prove, select } from "../traits/select.ts";
import { ERROR, type Type } from "../types/type.ts";
import { resolved } from "../types/unify.ts";

export type Instance =
  | { readonly kind: "item"; readonly item: ItemId; readonly typeArguments: readonly Type[] }
  /** Has no source position. Its parameters are those of the trait's method. */
  | { readonly kind: "derived"; readonly key: string; readonly body: Body }
  /** The receiver is a `dyn` value. */
  | { readonly kind: "virtual"; readonly method: ItemId };

export function resolveInstance(db: Database, callee: Callee): Instance {
  const instance = tryResolveInstance(db, callee);
  if (!instance) throw new Error(`nothing implements ${calleeKey(callee)}`);
  return instance;
}

/** Null for a method of a type parameter, and in a program with errors. */
export function tryResolveInstance(db: Database, callee: Callee): Instance | null {
  const { item, typeArguments } = callee;
  const { owner } = functionSignature(db, item);
  if (!owner || signature(db, owner).kind !== "trait") return { kind: "item", item, typeArguments };
  return traitInstance(db, { key: calleeKey(callee), trait: owner, item, typeArguments });
}

/** Equal exactly for equal callees. */
export function calleeKey({ item, typeArguments }: Callee): string {
  let { key } = item;
  for (const type of typeArguments) key += `|${type.key}`;
  return key;
}

/** The destructor of a `@shared` struct. */
export function findDrop(db: Database, type: Type): Callee | null {
  if (structOf(db, type)?.semantics !== "shared") return null;
  const selection = select(concreteContext(db), { subject: type, trait: known.drop, args: [] });
  return selection.kind === "impl" ? { item: known.destroy, typeArguments: [type] } : null;
}

interface TraitCall extends Callee {
  readonly key: string;
  readonly trait: ItemId;
}

const traitInstance = query("traitInstance", (db: Database, call: TraitCall): Instance | null => {
  const { item, trait, typeArguments } = call;
  const declared = signature(db, item);
  if (declared.kind !== "function") return null;
  const { inherited } = declared.generics;
  const subject = typeArguments[0] ?? ERROR;
  const bound = { subject, trait, args: typeArguments.slice(1, inherited) };
  const context = concreteContext(db);
  const selection = select(context, bound);
  const defaultBody: Instance | null =
    declared.implementation === "body" ? { kind: "item", item, typeArguments } : null;
  switch (selection.kind) {
    case "impl": {
      const method = implSignature(db, selection.impl).methods.find(
        (each) => each.name === item.name,
      );
      if (!method) return defaultBody;
      // A parameter that only a bound mentions, as in `impl<T, I: Iterator<T>>`, is learnt here.
      if (selection.typeArguments.some((type) => type.kind === "variable"))
        prove(context, selection.requires);
      const own = typeArguments.slice(inherited);
      return {
        kind: "item",
        item: method,
        typeArguments: [...selection.typeArguments.map(resolved), ...own],
      };
    }
    case "derived": {
      const body = deriveMethod(db, bound, call);
      return body ? { kind: "derived", key: call.key, body } : defaultBody;
    }
    case "identity":
      return { kind: "item", item: known.identity, typeArguments: [subject] };
    case "virtual":
      return { kind: "virtual", method: item };
    default:
      return null;
  }
});
