/**
 * Generics are specialised, so `fn f<T>(x: T): f([x])` would need endless code. This follows the
 * calls as code generation would, so that `check` finds it.
 */
import { type Database, query, storedValue } from "@nexacore/query";
import { createDiagnostic, type Diagnostic } from "@nexacore/syntax";
import { forEachCallee } from "../calls/callees.ts";
import { checkItem } from "../check/item.ts";
import type * as hir from "../hir/hir.ts";
import { type ItemId, isStandard, type ModuleId } from "../ids.ts";
import { functionSignature, genericsOf, moduleFunctions, moduleItems } from "../items/lookup.ts";
import { signature } from "../items/lower-signature.ts";
import { MAX_SPECIALISATION_DEPTH, MAX_SPECIALISATIONS, MAX_TYPE_SIZE } from "../limits.ts";
import { tokenAt } from "../reporter.ts";
import { type Location, locate } from "../source/locations.ts";
import { calleeKey, tryResolveInstance } from "../traits/instances.ts";
import { substituteAll, type Type } from "../types/type.ts";

/** A use of something generic. `site` is null in derived code. */
interface Use extends hir.Callee {
  readonly key: string;
  readonly site: { readonly item: ItemId; readonly at: number } | null;
}

/** The library's generics are finite, so a program with none of its own needs no search. */
export const hasGenericFunctions = query(
  "hasGenericFunctions",
  (db: Database, module: ModuleId): boolean =>
    moduleFunctions(db, module).some(
      (item) => functionSignature(db, item).generics.parameters.length > 0,
    ),
  { persist: storedValue() },
);

/** For a program that has no other errors. */
export const findEndlessExpansion = query(
  "findEndlessExpansion",
  (db: Database, module: ModuleId): Diagnostic<Location> | null => {
    const seen = new Set<string>();
    const chain: Use[] = [];
    const pending = [moduleItems(db, module).flatMap((item) => genericUses(db, item))];
    const depths = new Map<string, number>();
    const count = (use: Use, change: number): number => {
      const site =
        use.site && !isStandard(use.site.item.module)
          ? `${use.site.item.key} ${use.site.at}`
          : null;
      if (site !== null) depths.set(site, (depths.get(site) ?? 0) + change);
      return site === null ? 0 : (depths.get(site) ?? 0);
    };
    for (let uses = pending.at(-1); uses; uses = pending.at(-1)) {
      const use = uses.pop();
      if (!use) {
        pending.pop();
        const finished = chain.pop();
        if (finished) count(finished, -1);
      } else if (!seen.has(use.key)) {
        seen.add(use.key);
        chain.push(use);
        const isTooLarge = use.typeArguments.some((type) => type.size > MAX_TYPE_SIZE);
        if (
          count(use, 1) > MAX_SPECIALISATION_DEPTH ||
          isTooLarge ||
          seen.size > MAX_SPECIALISATIONS
        )
          return describe(chain);
        pending.push([...usesInInstance(db, use)]);
      }
    }
    return null;
  },
  { persist: storedValue() },
);

/** With the item's own type parameters left as they are. */
const genericUses = query("genericUses", (db: Database, item: ItemId): Use[] => {
  const { body, defaults } = checkItem(db, item);
  return [body, ...defaults].flatMap((each) => (each ? collectUses(db, each, item) : []));
});

const usesInInstance = query("usesInInstance", (db: Database, use: Use): Use[] => {
  const isFunction = signature(db, use.item).kind === "function";
  const instance = isFunction ? tryResolveInstance(db, use) : { ...use, kind: "item" as const };
  if (instance?.kind === "derived") return collectUses(db, instance.body, null);
  if (instance?.kind !== "item" || genericsOf(signature(db, instance.item)).parameters.length === 0)
    return [];
  return genericUses(db, instance.item).map((inner) =>
    createUse(inner.item, substituteAll(inner.typeArguments, instance.typeArguments), inner.site),
  );
});

function collectUses(db: Database, body: hir.Body, owner: ItemId | null): Use[] {
  const uses: Use[] = [];
  forEachCallee(db, body, (item, typeArguments, node) => {
    if (typeArguments.length > 0)
      uses.push(createUse(item, typeArguments, owner && { item: owner, at: node.at }));
  });
  return uses;
}

function createUse(item: ItemId, typeArguments: readonly Type[], site: Use["site"]): Use {
  return { key: calleeKey({ item, typeArguments }), item, typeArguments, site };
}

/** Points to the same call wherever the search entered the cycle, so that it is one error. */
function describe(chain: readonly Use[]): Diagnostic<Location> | null {
  const sites = chain.flatMap(({ site }) => (site && !isStandard(site.item.module) ? [site] : []));
  const isSame = (left: (typeof sites)[number], right: (typeof sites)[number]): boolean =>
    left.item.key === right.item.key && left.at === right.at;
  const repeated = sites.filter(
    (site, index) => sites.findIndex((other) => isSame(site, other)) < index,
  );
  repeated.sort((left, right) =>
    left.item.key === right.item.key ? left.at - right.at : left.item.key < right.item.key ? -1 : 1,
  );
  const site = repeated[0] ?? sites.at(-1);
  if (!site) return null;
  const message = repeated[0]
    ? `\`${site.item.name}\` needs itself with ever larger types`
    : "this call needs more specialised code than the compiler allows";
  return createDiagnostic("E0611", message, locate(site.item, tokenAt(site.at)), {
    notes: [
      "Generic code is compiled once for each type. Keep the types the same in a recursive call, or use `dyn`.",
    ],
  });
}
