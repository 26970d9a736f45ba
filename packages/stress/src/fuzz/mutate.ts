import fc from "fast-check";
import type { Target } from "./targets/target.ts";

type Edit = (text: string) => string;

const MAX_EDITS = 4;
const AWKWARD_BYTES = ["\0", "\t", "\n", "\r", " ", "\x7f", "\x80", "\xc3", "\xed\xa0\x80", "\xff"];

/** Damaged copies of the target's originals. The same seed gives the same inputs. */
export function mutations(target: Target, seed: number, count: number): Buffer[] {
  const edits = fc.array(editOf(target), { minLength: 1, maxLength: MAX_EDITS });
  // One edit leaves most of an input valid, and so reaches deepest.
  const fewEdits = fc.oneof(fc.tuple(editOf(target)), edits);
  const damaged = fc.tuple(fc.constantFrom(...target.originals), fewEdits);
  return fc
    .sample(damaged, { seed, numRuns: count, unbiased: true })
    .map(([original, steps]) => steps.reduce((text, edit) => edit(text), original))
    .map((text) => Buffer.from(text, "latin1"));
}

function editOf({ originals, pieces }: Target): fc.Arbitrary<Edit> {
  const place = fc.nat();
  const piece = fc.constantFrom(...pieces);
  const anyByte = fc.nat(255).map((byte) => String.fromCharCode(byte));
  const original = fc.constantFrom(...originals);
  const stretch = fc.tuple(original, place, fc.nat(40)).map(([text, at, length]) => {
    const start = at % text.length;
    return text.slice(start, start + length);
  });
  const repeated = fc.tuple(piece, fc.nat(300)).map(([text, times]) => text.repeat(times));
  const inserted = fc.oneof(
    { arbitrary: piece, weight: 5 },
    fc.constant(""),
    fc.constantFrom(...AWKWARD_BYTES),
    anyByte,
    stretch,
    repeated,
  );
  const removed = fc.constantFrom(0, 0, 0, 1, 1, 2, 4, 16);
  return fc.oneof(
    { arbitrary: fc.tuple(place, removed, inserted).map((how) => replace(...how)), weight: 12 },
    { arbitrary: fc.tuple(place, fc.nat(7)).map((how) => flipBit(...how)), weight: 2 },
    { arbitrary: fc.tuple(place, place).map((how) => copyPart(/\w+/g, ...how)), weight: 4 },
    { arbitrary: fc.tuple(place, place).map((how) => copyPart(/.*\r?\n/g, ...how)), weight: 3 },
    place.map((at) => replace(at, Number.POSITIVE_INFINITY, "")),
  );
}

function replace(place: number, removed: number, inserted: string): Edit {
  return (text) => {
    const at = place % (text.length + 1);
    return text.slice(0, at) + inserted + text.slice(at + removed);
  };
}

function flipBit(place: number, bit: number): Edit {
  return (text) => {
    const at = place % Math.max(text.length, 1);
    return replace(at, 1, String.fromCharCode(text.charCodeAt(at) ^ (1 << bit)))(text);
  };
}

/** Writes one word or line of the text over another. */
function copyPart(pattern: RegExp, from: number, to: number): Edit {
  return (text) => {
    const parts = [...text.matchAll(pattern)];
    const [source, victim] = [parts[from % parts.length], parts[to % parts.length]];
    return source && victim ? replace(victim.index, victim[0].length, source[0])(text) : text;
  };
}
