/**
 * Ids of locals in ascending order. Few are live at once, so this beats a bit set, and every
 * operation gives back its first argument when it changes nothing.
 */
export type LocalSet = readonly number[];

export const NO_LOCALS: LocalSet = [];

export function withLocal(set: LocalSet, id: number): LocalSet {
  if (set.includes(id)) return set;
  const after = set.findIndex((other) => other > id);
  return set.toSpliced(after < 0 ? set.length : after, 0, id);
}

export function withoutLocal(set: LocalSet, id: number): LocalSet {
  const index = set.indexOf(id);
  return index < 0 ? set : set.toSpliced(index, 1);
}

export function union(left: LocalSet, right: LocalSet): LocalSet {
  if (left.length === 0 || left === right) return right;
  return right.reduce(withLocal, left);
}

export function difference(left: LocalSet, right: LocalSet): LocalSet {
  return left === right ? NO_LOCALS : right.reduce(withoutLocal, left);
}
