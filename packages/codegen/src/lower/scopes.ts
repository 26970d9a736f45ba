/** Variables, and what must happen on each way out of their blocks. */
import { type hir, known, namedType } from "@nexacore/semantics";
import {
  type Block,
  borrow,
  consume,
  isWholeLocal,
  type Local,
  NO_POSITION,
  newBlock,
  placeOf,
  type Value,
} from "../mir/mir.ts";
import { type Layout, mayHoldResource } from "../specialise/layout.ts";
import type { Builder } from "./builder.ts";
import { DISCARD, lowerInto } from "./control.ts";
import { canChange } from "./evaluation-order.ts";

/** The innermost thing to do on leaving. */
export interface Cleanup {
  readonly outer: Cleanup | null;
  readonly action: { readonly release: Local } | { readonly deferred: hir.Expression };
  /** How many there are, from this one outwards. */
  readonly depth: number;
  /** This one or an outer one is a `defer`. */
  readonly runsCode: boolean;
  /** For each way out, the block that does this and the rest. Built when first needed. */
  readonly exits: Record<WayOut, Block | null>;
  /** Does this and all the outer ones while unwinding. Built when first needed. */
  landing: Block | null;
}

/** A cleanup is directly inside one loop at most, so each of these leads to one place. */
type WayOut = "return" | "break" | "continue";

/** A debugger shows shared code on the line of its first use, so short cleanups are repeated for it. */
const MOST_REPEATED_CLEANUPS = 16;

export interface LoopExits {
  readonly next: Block;
  readonly done: Block;
  readonly cleanup: Cleanup | null;
}

export const POINTER = namedType(known.pointer);

export type Source =
  /** Other patterns may go on to look at the value. */
  | "inspected"
  /** Nothing else will read the value. */
  | "given"
  /** Whatever holds the value outlasts the variable anyway. */
  | "lent";

export function bindVariable(
  b: Builder,
  variable: hir.Local,
  value: Value,
  source: Source = "inspected",
): void {
  const layout = b.layout(variable.type);
  const isPinned = isLentToC(b, variable);
  const isScoped = isPinned || endsWithItsBlock(b, layout);
  if (!b.lowering.keepsVariables && !isPinned) {
    if (!isScoped && isWholeLocal(value) && value.local.isTemporary) {
      nameLocal(b, variable, value.local);
      return;
    }
    if (!variable.isMutable && canAlias(value, source === "lent" && !isScoped)) {
      b.variables.set(variable.id, value);
      return;
    }
  }
  const local = b.newLocal(layout, isScoped ? "scoped" : "owned");
  if (source === "given" && !b.lowering.keepsVariables) b.initialise(local, value);
  else b.assign(local, value);
  nameLocal(b, variable, local);
  if (isScoped) pushCleanup(b, { release: local });
}

export function nameLocal(b: Builder, variable: hir.Local, local: Local): void {
  local.name = variable.name;
  local.isMutable = variable.isMutable;
  local.isTemporary = false;
  b.variables.set(variable.id, placeOf(local));
}

export function isLentToC(b: Builder, { id, type }: hir.Local): boolean {
  return b.lowering.lentToC?.has(id) === true && b.layout(type).isManaged;
}

export function endsWithItsBlock(b: Builder, layout: Layout): boolean {
  return layout.isManaged && (b.lowering.keepsVariables || mayHoldResource(b.db, layout.type));
}

/** A part of an owned value is copied out instead, so that the rest can die and leave it unshared. */
function canAlias(value: Value, isLent: boolean): boolean {
  if (value.kind !== "place") return true;
  if (canChange(value) || (isWholeLocal(value) && value.local.isTemporary)) return false;
  return isLent || value.local.role !== "owned" || value.path.length === 0;
}

export function pushCleanup(b: Builder, action: Cleanup["action"]): void {
  b.cleanup = newCleanup(b.cleanup, action);
}

function newCleanup(outer: Cleanup | null, action: Cleanup["action"]): Cleanup {
  const depth = (outer?.depth ?? 0) + 1;
  const runsCode = "deferred" in action || outer?.runsCode === true;
  const exits = { return: null, break: null, continue: null };
  return { outer, action, depth, runsCode, exits, landing: null };
}

/** Falls out of the scope that began when `outer` was the innermost cleanup. */
export function closeScope(b: Builder, outer: Cleanup | null): void {
  runCleanups(b, outer);
  b.cleanup = outer;
}

/**
 * For a jump out of the scopes inside `outer`, which stay open for the code that follows. Jumps
 * that go the same `way` share their code: a later one joins an earlier, and ends there.
 */
export function runCleanups(b: Builder, outer: Cleanup | null, way: WayOut | null = null): void {
  const innermost = b.cleanup;
  while (b.current && b.cleanup && b.cleanup !== outer) {
    const { action, depth, exits } = b.cleanup;
    if (way && (!b.lowering.keepsVariables || depth > MOST_REPEATED_CLEANUPS)) {
      const earlier = exits[way];
      if (earlier) {
        b.jump(earlier);
        break;
      }
      const shared = newBlock();
      exits[way] = shared;
      b.enter(shared);
    }
    b.cleanup = b.cleanup.outer;
    if ("release" in action) b.emit("release", [borrow(placeOf(action.release))]);
    else {
      lowerInto(b, action.deferred, DISCARD);
      if (way === "return" && b.returned && !b.cleanup?.runsCode) setResult(b, placeOf(b.returned));
    }
  }
  b.cleanup = innermost;
}

/** The result is set once no `defer` is left that could panic. */
export function emitReturn(b: Builder, value: Value): void {
  if (value.layout.representation !== "unit") {
    if (b.cleanup?.runsCode) {
      b.returned ??= b.newLocal(b.convention.result);
      b.initialise(b.returned, value);
    } else setResult(b, value);
  }
  runCleanups(b, null, "return");
  b.terminate({ kind: "return" });
}

function setResult(b: Builder, value: Value): void {
  const maker = value.layout.representation === "inline" && b.makerOf(value);
  if (maker) maker.result = b.newLocal(value.layout, "result");
  else b.emit("set_result", [consume(value)]);
}

/** Where an instruction at this point goes when it unwinds. */
export function unwindTarget(b: Builder): Block | null {
  return b.current && landingOf(b, b.cleanup);
}

export function landingOf(b: Builder, cleanup: Cleanup | null): Block {
  if (cleanup) {
    cleanup.landing ??= buildLanding(b, cleanup, landingOf(b, cleanup.outer));
    return cleanup.landing;
  }
  b.unwindExit ??= b.buildCold(() => b.terminate({ kind: "unwind" }));
  return b.unwindExit;
}

function buildLanding(b: Builder, { action }: Cleanup, next: Block): Block {
  return b.buildCold(() => {
    b.at = NO_POSITION;
    if ("release" in action) b.emit("release", [borrow(placeOf(action.release))]);
    else runWhileUnwinding(b, action.deferred, next);
    b.jump(next);
  });
}

/** A panic in the deferred code only cuts that code short: the first one goes on unwinding. */
function runWhileUnwinding(b: Builder, deferred: hir.Expression, next: Block): void {
  const setAside = b.compute("begin_cleanup", [], b.layout(POINTER));
  const landing = b.buildCold(() => {
    b.emit("end_cleanup", [borrow(setAside)]);
    b.jump(next);
  });
  const interrupted = b.cleanup;
  // Nothing jumps out of deferred code, so this cleanup is only ever reached by its landing.
  b.cleanup = { ...newCleanup(null, { deferred }), landing };
  lowerInto(b, deferred, DISCARD);
  b.cleanup = interrupted;
  b.jump(landing);
}
