/**
 * A `where` clause runs whenever its struct is built, changed or decoded, so it may have no effect.
 * This follows each clause's calls to see that none has.
 */
import { type Database, query, storedValue } from "@nexacore/query";
import { createDiagnostic, type Diagnostic } from "@nexacore/syntax";
import {
  type Call,
  codeOf,
  codeOfModule,
  implementationOf,
  pathTo,
  reachable,
} from "../calls/graph.ts";
import type * as hir from "../hir/hir.ts";
import { walk } from "../hir/walk.ts";
import { type ItemId, isStandard, type ModuleId, memberId } from "../ids.ts";
import { functionSignature, moduleItems, variantsOf } from "../items/lookup.ts";
import { findAttribute, signature } from "../items/lower-signature.ts";
import { standardItem } from "../known.ts";
import { tokenAt } from "../reporter.ts";
import { type Location, locate } from "../source/locations.ts";
import { itemSummary } from "../source/summaries.ts";
import { tryResolveInstance } from "../traits/instances.ts";
import { HAS_PARAMETER, substitute, substituteAll, type Type } from "../types/type.ts";

/** The parts of the C runtime that only compute. */
const PURE_COMPONENTS = new Set(["text", "number", "hash", "unicode", "json", "regex", "crypto"]);

const SHARED = standardItem("core/shared", "Shared");
const CHANGES_TO_SHARED = ["set", "replace", "update"].map((name) => memberId(SHARED, name).key);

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

/** The faults of a module's own clauses, whatever their struct's type arguments are. */
const effectsOfClauses = query(
  "effectsOfClauses",
  (db: Database, module: ModuleId): Diagnostic<Location>[] =>
    moduleClauses(db, module).all.flatMap((item) => {
      const typeArguments = functionSignature(db, item).generics.parameters;
      return findEffect(db, { item, typeArguments }) ?? [];
    }),
  { persist: storedValue() },
);

/** The faults that generic clauses have with the types that a module gives them. */
const effectsOfInstances = query(
  "effectsOfInstances",
  (db: Database, module: ModuleId): Diagnostic<Location>[] => {
    const roots = codeOfModule(db, module);
    const isInstance = ({ typeArguments }: Call): boolean =>
      typeArguments.length > 0 && typeArguments.every((type) => !(type.flags & HAS_PARAMETER));
    return [...reachable(db, roots, (call) => !call.caller || isInstance(call))]
      .filter((call) => call.caller && itemSummary(db, call.item)?.clause)
      .flatMap((call) => findEffect(db, call) ?? []);
  },
  { persist: storedValue() },
);

function findEffect(db: Database, clause: hir.Callee): Diagnostic<Location> | null {
  const root: Call = { ...clause, at: 0, caller: null, defaultIndex: null };
  const opaque = opaqueTypes(db, clause);
  for (const call of reachable(db, [root], () => true)) {
    const effect = effectOf(db, call);
    if (effect) return describe(db, call, effect, null);
    const at = findOpaqueCall(db, call, opaque);
    if (at !== null) return describe(db, call, "calls code that a field holds", at);
  }
  return null;
}

function effectOf(db: Database, { item, defaultIndex }: Call): string | null {
  const found = signature(db, item);
  if (found.kind !== "function" || defaultIndex !== null) return null;
  if (CHANGES_TO_SHARED.includes(item.key)) return "changes a Shared cell";
  if (found.implementation === "extern") return "calls C, which could do anything";
  if (found.implementation !== "runtime") return null;
  const component = findAttribute(found.attributes, "runtime")?.args[0]?.[1] ?? "";
  if (PURE_COMPONENTS.has(component)) return null;
  if (component === "random") return "draws random numbers";
  if (component === "loop") return "works with tasks";
  return item.name.includes("clock") ? "reads the clock" : "does I/O";
}

/** The function and `dyn` types within a clause's fields: nobody can tell what those will run. */
function opaqueTypes(db: Database, { item, typeArguments }: hir.Callee): Set<string> {
  const seen = new Set<string>();
  const opaque = new Set<string>();
  const { parameters } = functionSignature(db, item);
  const queue = parameters.map((parameter) => substitute(parameter.type, typeArguments));
  for (const type of queue) {
    if (seen.has(type.key)) continue;
    seen.add(type.key);
    if (type.kind === "function" || type.kind === "dyn") opaque.add(type.key);
    const fields = variantsOf(db, type).flatMap((variant) => variant.fields);
    queue.push(...type.args, ...fields.map((field) => field.type));
  }
  return opaque;
}

function findOpaqueCall(db: Database, call: Call, opaque: ReadonlySet<string>): number | null {
  const code = opaque.size > 0 ? codeOf(db, call) : null;
  let at: number | null = null;
  walk(code?.body.value ?? null, (node) => {
    const isOpaque = (type: Type): boolean =>
      opaque.has(substitute(type, code?.typeArguments ?? []).key);
    if (node.kind === "callValue" && isOpaque(node.callee.type)) at ??= node.at;
    if (node.kind !== "call" || !node.callee.typeArguments.slice(0, 1).some(isOpaque)) return;
    const typeArguments = substituteAll(node.callee.typeArguments, code?.typeArguments ?? []);
    if (tryResolveInstance(db, { ...node.callee, typeArguments })?.kind === "virtual")
      at ??= node.at;
  });
  return at;
}

/** `inLast` is the token in the last call's own body, for an effect that is not itself a call. */
function describe(
  db: Database,
  last: Call,
  effect: string,
  inLast: number | null,
): Diagnostic<Location> {
  const [clause = last, ...path] = pathTo(last);
  const items = path.map((call) => implementationOf(db, call));
  // How the library goes about it is of no help, so the path ends where it is last entered.
  const shown = items.slice(0, items.findLastIndex((item) => !isStandard(item.module)) + 2);
  const names = shown.map((item) => `\`${item.path}\``).join(", which calls ");
  const at = locate(clause.item, tokenAt(path[0]?.at ?? inLast ?? 0));
  return createDiagnostic("E0612", `this \`where\` clause ${effect}`, at, {
    notes: [
      ...(names ? [`It calls ${names}.`] : []),
      "A clause runs whenever its struct is built, changed or decoded, so it may only compute.",
    ],
  });
}
