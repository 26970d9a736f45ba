/**
 * Generics are specialised, so `fn f<T>(x: T): f([x])` would need endless code. This follows the
 * calls as code generation would, so that `check` finds it.
 */
import { type Database, query, storedValue } from "@nexacore/query";
import { createDiagnostic, type Diagnostic, type Header } from "@nexacore/syntax";
import { type Call, type Code, callsIn, codeOf, codeOfItem } from "../calls/code.ts";
import { type ItemId, isStandard, type ModuleId } from "../ids.ts";
import { moduleItems } from "../items/lookup.ts";
import { MAX_SPECIALISATION_DEPTH, MAX_SPECIALISATIONS, MAX_TYPE_SIZE } from "../limits.ts";
import { type Location, locate } from "../source/locations.ts";
import { tokenAt } from "../source/reporter.ts";
import { itemSummaries } from "../source/summaries.ts";

/** A call of something generic. */
interface GenericCall {
  readonly call: Call;
  /**
   * The item that makes the call. Null in the library and derived code, where no error can point.
   */
  readonly owner: ItemId | null;
}

/** The library's generics are finite, so a program with none of its own needs no search. */
export const hasGenericCode = query(
  "hasGenericCode",
  (db: Database, module: ModuleId): boolean => {
    const { items } = itemSummaries(db, module);
    return [...items.values()].some(({ header, owner, clause }) => {
      const hasCode =
        clause !== null ||
        (header.kind === "function" && header.hasBody) ||
        (header.kind === "struct" && header.fields.some((field) => field.defaultValue));
      return hasCode && (isGeneric(header) || isGeneric(owner && items.get(owner.path)?.header));
    });
  },
  { persist: storedValue() },
);

/** A trait is generic in `Self`. */
function isGeneric(header: Header | null | undefined): boolean {
  if (!header || !("typeParameters" in header)) return false;
  return header.kind === "trait" || header.typeParameters.length > 0;
}

/** Depth first, so that an endless chain shows before its siblings multiply. Needs no other errors. */
export const findEndlessExpansion = query(
  "findEndlessExpansion",
  (db: Database, module: ModuleId): Diagnostic<Location> | null => {
    const seen = new Set<string>();
    const chain = new Chain();
    const pending = [moduleItems(db, module).flatMap((item) => usesInItem(db, item))];
    for (let uses = pending.at(-1); uses; uses = pending.at(-1)) {
      const use = uses.pop();
      if (!use) {
        pending.pop();
        chain.pop();
      } else if (!seen.has(use.call.key)) {
        seen.add(use.call.key);
        const isEndless =
          chain.push(use) > MAX_SPECIALISATION_DEPTH ||
          use.call.typeArguments.some((type) => type.size > MAX_TYPE_SIZE) ||
          seen.size > MAX_SPECIALISATIONS;
        if (isEndless) return describe(chain);
        pending.push([...usesInCallee(db, use.call)]);
      }
    }
    return null;
  },
  { persist: storedValue() },
);

const usesInItem = query("usesInItem", (db: Database, item: ItemId): GenericCall[] =>
  codeOfItem(db, item).flatMap((code) => usesIn(db, code)),
);

const usesInCallee = query("usesInCallee", (db: Database, call: Call): GenericCall[] => {
  const code = codeOf(db, call);
  // Code with no type parameters is searched from its own module.
  return code.kind === "derived" || code.typeArguments.length > 0 ? usesIn(db, code) : [];
});

function usesIn(db: Database, code: Code): GenericCall[] {
  const owner = code.kind === "derived" || isStandard(code.item.module) ? null : code.item;
  return callsIn(db, code, { onlyGeneric: true }).map((call) => ({ call, owner }));
}

/** The uses that lead from the module's own code to the one at hand. */
class Chain {
  readonly uses: GenericCall[] = [];
  private readonly counts = new Map<string, number>();

  /** Returns how many times this call site is now in the chain. */
  push(use: GenericCall): number {
    this.uses.push(use);
    return this.count(use, 1);
  }

  pop(): void {
    const use = this.uses.pop();
    if (use) this.count(use, -1);
  }

  count({ owner, call }: GenericCall, change = 0): number {
    if (!owner) return 0;
    const place = `${owner.key} ${call.at}`;
    const count = (this.counts.get(place) ?? 0) + change;
    this.counts.set(place, count);
    return count;
  }
}

/** Points to the same call wherever the search entered the cycle, so that it is one error. */
function describe(chain: Chain): Diagnostic<Location> | null {
  const placesOf = (uses: readonly GenericCall[]): Location[] =>
    uses.flatMap(({ owner, call }) => (owner ? [locate(owner, tokenAt(call.at))] : []));
  const [repeated] = placesOf(chain.uses.filter((use) => chain.count(use) > 1)).sort(byPlace);
  const at = repeated ?? placesOf(chain.uses).at(-1);
  if (!at) return null;
  const message = repeated
    ? `\`${at.item.name}\` needs itself with ever larger types`
    : "this call needs more specialised code than the compiler allows";
  return createDiagnostic("E0611", message, at, {
    notes: [
      "Generic code is compiled once for each type. Keep the types the same in a recursive call, or use `dyn`.",
    ],
  });
}

function byPlace(left: Location, right: Location): number {
  if (left.item.key === right.item.key) return left.from - right.from;
  return left.item.key < right.item.key ? -1 : 1;
}
