/** The candidate that `name` most likely misspells, if any is close enough. */
export function closestName(name: string, candidates: Iterable<string>): string | null {
  if (name.length > 64) return null;
  const wanted = normaliseSpelling(name);
  let best: string | null = null;
  let bestDistance = Math.max(name.length > 2 ? 1 : 0, Math.floor(name.length / 3)) + 1;
  for (const candidate of candidates) {
    if (candidate === name || candidate === "") continue;
    const other = normaliseSpelling(candidate);
    if (Math.abs(other.length - wanted.length) >= bestDistance) continue;
    const distance = editDistance(wanted, other);
    if (distance < bestDistance) {
      best = candidate;
      bestDistance = distance;
    }
  }
  return best;
}

/** "`a`", "`a` and `b`", "`a`, `b`, `c` and 2 more" */
export function listNames(names: readonly string[], limit = 5): string {
  const shown = names.slice(0, limit).map((name) => `\`${name}\``);
  if (names.length > limit) shown.push(`${names.length - limit} more`);
  const last = shown.pop() ?? "";
  return shown.length > 0 ? `${shown.join(", ")} and ${last}` : last;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** `startsWith`, `startswith` and `starts_with` are one spelling. */
function normaliseSpelling(name: string): string {
  return name.toLowerCase().replaceAll("_", "");
}

/** Insertions, deletions, substitutions and swaps of neighbours each cost one. */
function editDistance(left: string, right: string): number {
  let older: number[] = [];
  let previous = Array.from({ length: right.length + 1 }, (_, index) => index);
  for (let row = 1; row <= left.length; row++) {
    const current = [row];
    for (let column = 1; column <= right.length; column++) {
      const isSwap = left[row - 1] === right[column - 2] && left[row - 2] === right[column - 1];
      current[column] = Math.min(
        (previous[column] ?? Infinity) + 1,
        (current[column - 1] ?? Infinity) + 1,
        (previous[column - 1] ?? Infinity) + (left[row - 1] === right[column - 1] ? 0 : 1),
        isSwap ? (older[column - 2] ?? Infinity) + 1 : Infinity,
      );
    }
    older = previous;
    previous = current;
  }
  return previous[right.length] ?? 0;
}
