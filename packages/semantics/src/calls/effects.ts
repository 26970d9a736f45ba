/** What code does besides computing a value. `where` clauses and constants may do none of it. */
import type { Database } from "@nexacore/query";
import { memberId } from "../ids.ts";
import { findAttribute, signature } from "../items/lower-signature.ts";
import { standardItem } from "../known.ts";
import type { Code } from "./code.ts";
import type { Trail } from "./graph.ts";

/** The parts of the C runtime that only compute. */
const PURE_COMPONENTS = new Set(["text", "number", "hash", "unicode", "json", "regex", "crypto"]);

const SHARED = standardItem("core/shared", "Shared");
const CHANGES_TO_SHARED = ["set", "replace", "update"].map((name) => memberId(SHARED, name).key);

/** The code's own, whatever it calls. Completes a sentence: "this constant …". */
export function effectOf(db: Database, code: Code): string | null {
  if (code.kind !== "own") return null;
  if (CHANGES_TO_SHARED.includes(code.item.key)) return "changes a Shared cell";
  if (isExtern(db, code)) return "calls C, which could do anything";
  const component = componentOf(db, code);
  if (component === null || PURE_COMPONENTS.has(component)) return null;
  if (component === "random") return "draws random numbers";
  if (component === "loop") return "works with tasks";
  return code.item.name.includes("clock") ? "reads the clock" : "does I/O";
}

export function isExtern(db: Database, { kind, item }: Code): boolean {
  const found = signature(db, item);
  return kind === "own" && found.kind === "function" && found.implementation === "extern";
}

/** The part of the C runtime that a `@runtime` function is in. */
export function componentOf(db: Database, { kind, item }: Code): string | null {
  const found = signature(db, item);
  if (kind !== "own" || found.kind !== "function") return null;
  return findAttribute(found.attributes, "runtime")?.args[0]?.[1] ?? null;
}

/** The note that names the calls on the way to an effect, if there are any. */
export function noteOfCalls({ items }: Trail): string[] {
  const names = items.slice(1).map((item) => `\`${item.path}\``);
  return names.length > 0 ? [`It calls ${names.join(", which calls ")}.`] : [];
}
