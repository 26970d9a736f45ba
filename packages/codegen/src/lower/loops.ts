import { type hir, INT } from "@nexacore/semantics";
import { type Block, borrow, type Local, newBlock, nth, placeOf, type Value } from "../mir/mir.ts";
import type { Builder } from "./builder.ts";
import { DISCARD, lowerInto } from "./control.ts";
import { frozen, lowerInOrder } from "./evaluation-order.ts";
import { lowerValue } from "./expressions.ts";
import { emitComparison } from "./operators.ts";
import { bindPattern, lengthOf } from "./patterns.ts";
import { asPlace, elementOf, fixedIndex } from "./places.ts";
import { closeScope, runCleanups } from "./scopes.ts";

export function lowerLoop(b: Builder, { body }: hir.Loop): void {
  const [start, done] = [newBlock(), newBlock()];
  b.enter(start);
  lowerTurn(b, start, done, () => lowerInto(b, body, DISCARD));
  b.jump(start);
  b.enter(done);
}

export function lowerForRange(b: Builder, loop: hir.ForRange): void {
  const bounds = lowerInOrder(b, [loop.start, loop.end]);
  const end = fixedIndex(b, nth(bounds, 1));
  lowerCounting(b, loop, nth(bounds, 0), end, loop.isInclusive, (counter) => counter);
}

export function lowerForList(b: Builder, loop: hir.ForList): void {
  const list = asPlace(b, frozen(b, lowerValue(b, loop.list)));
  if (!b.current) return;
  const first = b.scalar(INT, 0n);
  lowerCounting(b, loop, first, lengthOf(b, list), false, (index) => elementOf(b, list, index));
}

export function lowerJump(b: Builder, { kind }: hir.Jump): void {
  const { loop } = b;
  if (!loop) throw new Error(`a ${kind} outside any loop reached code generation`);
  runCleanups(b, loop.cleanup, kind);
  b.jump(kind === "break" ? loop.done : loop.next);
}

function lowerCounting(
  b: Builder,
  { pattern, body, at }: hir.ForRange | hir.ForList,
  first: Value,
  end: Value,
  isInclusive: boolean,
  itemAt: (counter: Value) => Value,
): void {
  const counter: Local = b.newLocal(b.layout(INT));
  const position = placeOf(counter);
  const [start, step, done] = [newBlock(), newBlock(), newBlock()];
  b.at = at;
  b.assign(counter, first);
  b.enter(start);
  b.require(emitComparison(b, isInclusive ? "<=" : "<", position, end), done);
  lowerTurn(b, step, done, () => {
    bindPattern(b, pattern, itemAt(position), "lent");
    lowerInto(b, body, DISCARD);
  });
  b.enter(step);
  b.at = at;
  // An inclusive range may end at the largest Int, which has no successor.
  if (isInclusive) b.require(emitComparison(b, "!=", position, end), done);
  b.emit("plain_add", [borrow(position), borrow(b.scalar(INT, 1n))], counter);
  b.jump(start);
  b.enter(done);
}

function lowerTurn(b: Builder, next: Block, done: Block, lowerBody: () => void): void {
  const { loop, cleanup } = b;
  b.loop = { next, done, cleanup };
  lowerBody();
  closeScope(b, cleanup);
  b.loop = loop;
}
