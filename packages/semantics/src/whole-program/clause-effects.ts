/**
 * A `where` clause runs whenever its struct is built, changed or decoded, so it may have no effect.
 * This follows each clause's calls to see that none has.
 */
import { type Database, query, storedValue } from "@nexacore/query";
import { createDiagnostic, type Diagnostic } from "@nexacore/syntax";
import { type Call, type Code, callsIn, codeOf, codeOfItem, typeIn } from "../calls/code.ts";
import { describeEffect, noteOfCalls } from "../calls/effects.ts";
import { callPathTo, codeOfModule, reachable, type Step } from "../calls/graph.ts";
import { walk } from "../hir/walk.ts";
import type { ItemId, ModuleId } from "../ids.ts";
import { functionSignature, moduleItems, variantsOf } from "../items/lookup.ts";
import type { Location } from "../source/locations.ts";
import { itemSummary } from "../source/summaries.ts";
import { HAS_PARAMETER } from "../types/type.ts";

/** At most one error for each clause. */
export function findClauseEffects(
  db: Database,
  modules: readonly ModuleId[],
): Diagnostic<Location>[] {
  const found = modules.flatMap((module) => effectsOfClauses(db, module));
  if (modules.some((module) => moduleClauses(db, module).hasGeneric))
    found.push(...modules.flatMap((module) => effectsOfInstances(db, module)));
  return [...new Map(found.map((each) => [each.primary.at.item.key, each])).values()];
}

const moduleClauses = query(
  "moduleClauses",
  (db: Database, module: ModuleId): { all: ItemId[]; hasGeneric: boolean } => {
    const all = moduleItems(db, module).filter((item) => itemSummary(db, item)?.clause);
    const hasGeneric = all.some(
      (item) => functionSignature(db, item).generics.parameters.length > 0,
    );
    return { all, hasGeneric };
  },
  { persist: storedValue() },
);

/** The errors for effects that a module's own clauses have, whatever the type arguments are. */
const effectsOfClauses = query(
  "effectsOfClauses",
  (db: Database, module: ModuleId): Diagnostic<Location>[] =>
    moduleClauses(db, module)
      .all.flatMap((item) => codeOfItem(db, item))
      .flatMap((clause) => findEffect(db, clause) ?? []),
  { persist: storedValue() },
);

/** The errors for effects that generic clauses have with the type arguments that a module uses. */
const effectsOfInstances = query(
  "effectsOfInstances",
  (db: Database, module: ModuleId): Diagnostic<Location>[] => {
    const isInstance = ({ typeArguments }: Call): boolean =>
      typeArguments.length > 0 && typeArguments.every((type) => !(type.flags & HAS_PARAMETER));
    return [...reachable(db, codeOfModule(db, module), { follows: isInstance })]
      .filter(({ caller, code }) => caller && itemSummary(db, code.item)?.clause)
      .flatMap(({ code }) => findEffect(db, code) ?? []);
  },
  { persist: storedValue() },
);

function findEffect(db: Database, clause: Code): Diagnostic<Location> | null {
  const opaque = opaqueTypes(db, clause);
  for (const step of reachable(db, [clause])) {
    const effect = describeEffect(db, step.code);
    if (effect) return describe(step, effect);
    const at = opaque.size > 0 ? findOpaqueCall(db, step.code, opaque) : null;
    if (at !== null) return describe(step, "calls code that a field holds", at);
  }
  return null;
}

/** The function and `dyn` types within a clause's fields: nobody can tell what those will run. */
function opaqueTypes(db: Database, clause: Code): Set<string> {
  const seen = new Set<string>();
  const opaque = new Set<string>();
  const queue = (clause.body?.parameters ?? []).map(({ type }) => typeIn(clause, type));
  for (const type of queue) {
    if (seen.has(type.key)) continue;
    seen.add(type.key);
    if (type.kind === "function" || type.kind === "dyn") opaque.add(type.key);
    const fields = variantsOf(db, type).flatMap((variant) => variant.fields);
    queue.push(...type.args, ...fields.map((field) => field.type));
  }
  return opaque;
}

function findOpaqueCall(db: Database, code: Code, opaque: ReadonlySet<string>): number | null {
  const isVirtual = (call: Call): boolean =>
    opaque.has(call.typeArguments[0]?.key ?? "") && codeOf(db, call).kind === "virtual";
  let at = callsIn(db, code).find(isVirtual)?.at ?? null;
  walk(code.body?.value ?? null, (node) => {
    if (node.kind === "callValue" && opaque.has(typeIn(code, node.callee.type).key)) at ??= node.at;
  });
  return at;
}

/** `inLast` is the token in the last step's own body, for an effect that is not itself a call. */
function describe(last: Step, effect: string, inLast?: number): Diagnostic<Location> {
  const path = callPathTo(last, inLast);
  return createDiagnostic("E0612", `this \`where\` clause ${effect}`, path.at, {
    notes: [
      ...noteOfCalls(path),
      "A clause runs whenever its struct is built, changed or decoded, so it may only compute.",
    ],
  });
}
