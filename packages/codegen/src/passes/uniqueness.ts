/**
 * Removes an `unshare` of a list or a box that is known to be unshared already. Besides its test,
 * each is a possible call, after which the C compiler must load every length again.
 */
import { orderBlocks, targetsOf } from "../mir/graph.ts";
import {
  type Block,
  type Instruction,
  type MirFunction,
  mayBeShared,
  nth,
  type Place,
  type Projection,
  type Value,
} from "../mir/mir.ts";
import { isPure } from "../mir/primitives.ts";
import { peel, smallLoops } from "./peeling.ts";

/** One bit for each of the function's tracked places. */
type PlaceSet = number;
const MOST_PLACES = 30;
const ALL: PlaceSet = (1 << MOST_PLACES) - 1;

export function removeRepeatedUnsharing(fn: MirFunction): void {
  const places = unsharedPlaces(fn);
  if (places.length === 0) return;
  removeKnown(fn, places);
  // With its first turn done apart, a loop starts with all that each turn unshares.
  const loops = smallLoops(fn).filter((loop) =>
    loop.onEveryTurn.some((block) => keepsUnshared(places, block, loop.blocks)),
  );
  if (loops.length === 0) return;
  peel(fn, loops);
  removeKnown(fn, places);
}

function unsharedPlaces({ blocks }: MirFunction): Place[] {
  const places: Place[] = [];
  for (const { instructions } of blocks) {
    for (const instruction of instructions) {
      const place = subjectOfUnshare(instruction);
      if (!place || place.isShared || places.length === MOST_PLACES) continue;
      if (!places.some((other) => isSame(other, place))) places.push(place);
    }
  }
  return places;
}

/** Whether `block` unshares something that nothing in the loop can share again. */
function keepsUnshared(places: readonly Place[], block: Block, loop: readonly Block[]): boolean {
  let kept: PlaceSet = 0;
  for (const instruction of block.instructions) kept |= madeUnique(places, instruction);
  for (const { instructions } of loop) {
    for (const instruction of instructions) kept &= ~endangered(places, instruction);
  }
  return kept !== 0;
}

function removeKnown(fn: MirFunction, places: readonly Place[]): void {
  const order = orderBlocks(fn).postorder.toReversed();
  const onEntry = fn.blocks.map((block) => (block.index === 0 ? 0 : ALL));
  const after = (known: PlaceSet, instruction: Instruction): PlaceSet =>
    (known & ~endangered(places, instruction)) | madeUnique(places, instruction);

  let hasChanged = true;
  const reach = ({ index }: Block, known: PlaceSet): void => {
    const common = nth(onEntry, index) & known;
    hasChanged ||= common !== onEntry[index];
    onEntry[index] = common;
  };
  while (hasChanged) {
    hasChanged = false;
    for (const block of order) {
      const { index, instructions } = block;
      const known = instructions.reduce(after, nth(onEntry, index));
      for (const { unwind } of instructions) if (unwind) reach(unwind, 0);
      for (const target of targetsOf(block)) reach(target, known);
    }
  }
  for (const block of order) {
    let known = nth(onEntry, block.index);
    block.instructions = block.instructions.filter((instruction) => {
      const isNeedless = (known & madeUnique(places, instruction)) !== 0;
      known = after(known, instruction);
      return !isNeedless;
    });
  }
}

function madeUnique(places: readonly Place[], instruction: Instruction): PlaceSet {
  const subject = subjectOfUnshare(instruction);
  return subject ? setOf(places, (place) => isSame(place, subject)) : 0;
}

/**
 * The places that may hold another value afterwards, or one with another reference. To unshare a
 * list endangers none of its items: whatever had shared the list has endangered them already.
 */
function endangered(places: readonly Place[], instruction: Instruction): PlaceSet {
  const { operation, operands, result } = instruction;
  if (operation === "unshare" || operation === "check_index") return 0;
  // Any code that runs may reach a `@shared` struct, and a `drop` is such code.
  const runsCode =
    typeof operation === "string" ? RUN_CODE.has(operation) : operation.kind === "call";
  const onlyReads = typeof operation === "string" && isPure(operation);
  return setOf(places, (place) => {
    if (result && (place.local === result || hasIndex(place, (index) => index.local === result)))
      return true;
    if (runsCode && mayBeShared(place)) return true;
    return operands.some(({ access, value }) => {
      if (value.kind !== "place") return false;
      if (access === "mutate" && hasIndex(place, (index) => index.local === value.local))
        return true;
      if (!value.layout.isManaged || (onlyReads && access === "borrow")) return false;
      if (value.local !== place.local) return mayBeShared(value) && mayBeShared(place);
      // Swapping leaves the list as it was, and moves its items.
      return mayContain(value, place) && !(operation === "list_swap" && isSame(value, place));
    });
  });
}

const RUN_CODE: ReadonlySet<string> = new Set(["release", "list_truncate", "list_filled"]);

function subjectOfUnshare({ operation, operands }: Instruction): Place | null {
  const subject = operation === "unshare" ? nth(operands, 0).value : null;
  return subject?.kind === "place" ? subject : null;
}

function setOf(places: readonly Place[], test: (place: Place) => boolean): PlaceSet {
  return places.reduce((set, place, index) => (test(place) ? set | (1 << index) : set), 0);
}

function hasIndex({ path }: Place, test: (index: Place) => boolean): boolean {
  return path.some(
    (step) => step.kind === "element" && step.index.kind === "place" && test(step.index),
  );
}

/** For places of one local. Any two indices may be equal, and two variants overlap. */
function mayContain(outer: Place, inner: Place): boolean {
  for (const [position, step] of outer.path.entries()) {
    const other = inner.path[position];
    if (!other) return false;
    if (step.kind !== "field" || other.kind !== "field") continue;
    if (step.variant !== other.variant) return true;
    if (step.index !== other.index) return false;
  }
  return true;
}

function isSame(left: Place, right: Place): boolean {
  return (
    left.local === right.local &&
    left.path.length === right.path.length &&
    left.path.every((step, position) => isSameStep(step, nth(right.path, position)))
  );
}

function isSameStep(left: Projection, right: Projection): boolean {
  if (left.kind === "field" && right.kind === "field")
    return left.variant === right.variant && left.index === right.index;
  if (left.kind === "element" && right.kind === "element")
    return isSameIndex(left.index, right.index);
  return left.kind === right.kind;
}

function isSameIndex(left: Value, right: Value): boolean {
  if (left.kind === "scalar" && right.kind === "scalar") return left.value === right.value;
  return left.kind === "place" && right.kind === "place" && left.local === right.local;
}
