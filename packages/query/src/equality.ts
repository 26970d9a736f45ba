/** Compares acyclic data by content: primitives, arrays, Maps, Sets and plain objects. */
export function structurallyEqual(left: unknown, right: unknown): boolean {
  if (Object.is(left, right)) return true;
  if (typeof left !== "object" || typeof right !== "object" || !left || !right) return false;
  if (left.constructor !== right.constructor) return false;
  if (Array.isArray(left)) return arraysEqual(left, right as unknown[]);
  // Order counts: it decides the order of diagnostics and of emitted code.
  if (left instanceof Map || left instanceof Set) {
    return arraysEqual([...left], [...(right as Iterable<unknown>)]);
  }
  return fieldsEqual(left as Record<string, unknown>, right as Record<string, unknown>);
}

function arraysEqual(left: readonly unknown[], right: readonly unknown[]): boolean {
  if (left.length !== right.length) return false;
  for (let index = 0; index < left.length; index++) {
    if (!structurallyEqual(left[index], right[index])) return false;
  }
  return true;
}

function fieldsEqual(left: Record<string, unknown>, right: Record<string, unknown>): boolean {
  let unmatched = 0;
  for (const field in left) {
    if (!structurallyEqual(left[field], right[field])) return false;
    unmatched++;
  }
  for (const _ in right) unmatched--;
  return unmatched === 0;
}
