import { type Database, query } from "@nexacore/query";
import {
  calleeKey,
  checkItem,
  entryBody,
  functionType,
  type hir,
  type ItemId,
  resolveInstance,
  substitute,
  type Type,
} from "@nexacore/semantics";
import { type Convention, conventionOf, declaredTypeOf } from "./convention.ts";
import { itemStem, symbolFor, typeStem } from "./symbols.ts";

type InstanceKind =
  /** A function, a method or a test. If it is `@per_call_site`, `index` is the site. */
  | "function"
  /** A trait's method that the compiler writes. */
  | "derived"
  /** The default value of parameter or field `index` of `item`. */
  | "default"
  /** The value of a constant. */
  | "constant"
  /** Runs `item`, which is `main` or a test, and gives the exit status. */
  | "entry"
  /** Fills a slot of a `dyn` value's table: `item` for the `dyn`, by calling it on `held`. */
  | "thunk";

/** Something that becomes one C function. All its types are concrete. */
export interface Instance {
  readonly kind: InstanceKind;
  readonly item: ItemId;
  readonly typeArguments: readonly Type[];
  readonly index: number;
  readonly held: Type | null;
  /** Its C name, which identifies it. */
  readonly key: string;
}

export function instanceOf(
  kind: Instance["kind"],
  { item, typeArguments }: hir.Callee,
  index = 0,
  held: Type | null = null,
): Instance {
  let stem = kind === "function" ? itemStem(item) : `${kind}_${itemStem(item)}`;
  for (const type of typeArguments) stem += `_${typeStem(type)}`;
  const identity = `${kind} ${index} ${held?.key ?? ""} ${calleeKey({ item, typeArguments })}`;
  return { kind, item, typeArguments, index, held, key: symbolFor(stem, identity) };
}

/** A function that a concrete callee resolves to, and that is known to have a body. */
export function resolveToInstance(db: Database, callee: hir.Callee): Instance {
  const resolved = resolveInstance(db, callee);
  return resolved.kind === "item"
    ? instanceOf("function", resolved)
    : instanceOf("derived", callee);
}

export const instanceConvention = query(
  "instanceConvention",
  (db: Database, instance: Instance): Convention => {
    if (instance.kind === "function" || instance.kind === "derived" || instance.kind === "thunk") {
      return conventionOf(db, declaredTypeOf(db, instance));
    }
    const result = substitute(bodyOf(db, instance).returnType, instance.typeArguments);
    return conventionOf(db, functionType([], [], result, false));
  },
);

export function bodyOf(db: Database, instance: Instance): hir.Body {
  const body = findBody(db, instance);
  if (!body) throw new Error(`${instance.item.key} has no ${instance.kind} body`);
  return body;
}

function findBody(db: Database, instance: Instance): hir.Body | null | undefined {
  switch (instance.kind) {
    case "function":
    case "constant":
      return checkItem(db, instance.item).body;
    case "default":
      return checkItem(db, instance.item).defaults[instance.index];
    case "entry":
      return entryBody(db, instance.item);
    case "derived": {
      const resolved = resolveInstance(db, instance);
      return resolved.kind === "derived" ? resolved.body : null;
    }
    case "thunk":
      return null;
  }
}
