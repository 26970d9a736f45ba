/**
 * Ids of locals, as a sparse bit set: pairs of a word's number and its bits, in ascending order,
 * with no empty word. An operation takes a step for each word, so neither a function with thousands
 * of temporaries nor one with hundreds of live variables is slow.
 */
export type LocalSet = readonly number[];

export const NO_LOCALS: LocalSet = [];

/** V8 keeps an integer this wide unboxed. */
const WORD = 30;

export function hasLocal(set: LocalSet, id: number): boolean {
  const word = Math.floor(id / WORD);
  for (let index = 0; index < set.length; index += 2) {
    if (set[index] === word) return ((set[index + 1] ?? 0) & (1 << (id % WORD))) !== 0;
  }
  return false;
}

export function withLocal(set: LocalSet, id: number): LocalSet {
  return hasLocal(set, id) ? set : union(set, only(id));
}

export function withoutLocal(set: LocalSet, id: number): LocalSet {
  return hasLocal(set, id) ? difference(set, only(id)) : set;
}

export function union(left: LocalSet, right: LocalSet): LocalSet {
  if (left.length === 0 || left === right) return right;
  return right.length === 0 ? left : merge(left, right, true);
}

export function difference(left: LocalSet, right: LocalSet): LocalSet {
  if (left === right) return NO_LOCALS;
  return left.length === 0 || right.length === 0 ? left : merge(left, right, false);
}

export function areSame(left: LocalSet, right: LocalSet): boolean {
  return left.length === right.length && left.every((number, index) => number === right[index]);
}

export function hasMoreThan(set: LocalSet, limit: number): boolean {
  let size = 0;
  for (let index = 1; index < set.length; index += 2) {
    for (let bits = set[index] ?? 0; bits !== 0; bits &= bits - 1) if (++size > limit) return true;
  }
  return false;
}

/** In ascending order. */
export function idsIn(set: LocalSet): readonly number[] {
  if (set.length === 0) return set;
  const ids: number[] = [];
  for (let index = 0; index < set.length; index += 2) {
    const first = (set[index] ?? 0) * WORD;
    for (let bits = set[index + 1] ?? 0; bits !== 0; bits &= bits - 1) {
      ids.push(first + 31 - Math.clz32(bits & -bits));
    }
  }
  return ids;
}

function only(id: number): LocalSet {
  return [Math.floor(id / WORD), 1 << (id % WORD)];
}

const PAST_THE_END = 1 << 29;

function merge(left: LocalSet, right: LocalSet, isAdding: boolean): LocalSet {
  const merged: number[] = [];
  let inLeft = 0;
  let inRight = 0;
  while (inLeft < left.length || inRight < right.length) {
    const leftWord = inLeft < left.length ? (left[inLeft] ?? 0) : PAST_THE_END;
    const rightWord = inRight < right.length ? (right[inRight] ?? 0) : PAST_THE_END;
    const word = Math.min(leftWord, rightWord);
    let bits = 0;
    if (leftWord === word) {
      bits = left[inLeft + 1] ?? 0;
      inLeft += 2;
    }
    if (rightWord === word) {
      const others = right[inRight + 1] ?? 0;
      bits = isAdding ? bits | others : bits & ~others;
      inRight += 2;
    }
    if (bits !== 0) merged.push(word, bits);
  }
  return merged;
}
