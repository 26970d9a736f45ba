import * as build from "../hir/build.ts";
import type * as hir from "../hir/hir.ts";
import { type ItemId, memberId } from "../ids.ts";
import { structOf } from "../items/lookup.ts";
import type { Constraint } from "../items/signature.ts";
import { isOptional } from "../json/names.ts";
import type { DataField, DataVariant } from "../json/shape.ts";
import { ERR, known, NONE, SOME, standardItem } from "../known.ts";
import { concreteContext, mayHold } from "../traits/select.ts";
import { BOOL, INT, listOf, NEVER, optionOf, STRING, type Type, VOID } from "../types/type.ts";
import {
  DECODE_ERROR,
  type Decoding,
  failure,
  outcomeOf,
  PART_STATE,
  PARTS,
  step,
  success,
} from "./decode-steps.ts";
import { choose, NO_POSITION, textList } from "./parts.ts";

const VACANT = standardItem("core/intrinsics", "vacant");
const FOLLOWS_JSON = memberId(standardItem("core/decode", "Decoder"), "follows_json_attributes");
const FLAT_DECODER = standardItem("core/internal/flat_decoder", "FlatDecoder");
const REFUSE_STRUCT = memberId(FLAT_DECODER, "refuse_struct");

/** The variants of `PartState`. */
const ABSENT = 0;
const GOOD = 1;

/** `TRACKED_PARTS` of `core/decode/derived.nx`: the library notes which of so many parts came. */
const TRACKED_PARTS = 63;

/** The locals that hold one field. `value` is uninitialised until it is read or filled in. */
interface Slot {
  readonly field: DataField;
  /** The number by which the decoder announces it, or -1 if it is never read. */
  readonly index: number;
  readonly value: hir.Local;
  /** Its `PartState`, which is kept only for a field whose code asks for it. */
  readonly state: hir.Local | null;
}

export function readFields(decoding: Decoding, variant: DataVariant): hir.Expression {
  const { db, type, locals, decoder } = decoding;
  if (variant.form === "object" && implementsTrait(decoding, decoder.type, FLAT_DECODER)) {
    const args = [build.use(decoder)];
    const refusal = build.call(REFUSE_STRUCT, [decoder.type], args, DECODE_ERROR, NO_POSITION);
    return build.construct(outcomeOf(type), ERR, [refusal], NO_POSITION);
  }
  const clauses = structOf(db, type)?.constraints ?? [];
  const slots = slotsOf(decoding, variant, clauses);
  const readable = slots.filter(({ index }) => index >= 0).sort((a, b) => a.index - b.index);
  const parts = locals.temporary(PARTS, NO_POSITION, true);
  const reading = [
    readEach(decoding, variant, readable, parts),
    requireTracked(readable, parts),
    ...slots.flatMap((slot) => fillIfAbsent(decoding, slot, parts)),
    ...clauses.flatMap((clause) => testClause(decoding, clause, slots, parts)),
  ];
  const hasNotFailed = build.variantPattern(NONE, []);
  const statements = [
    build.define(parts, begin(decoding, variant, readable)),
    ...slots.flatMap(declare),
    build.when(failureOf(parts), build.block(reading, null, NO_POSITION), null, hasNotFailed),
  ];
  return build.block(statements, finish(decoding, variant, slots, parts), NO_POSITION);
}

function slotsOf(
  decoding: Decoding,
  { fields }: DataVariant,
  clauses: readonly Constraint[],
): Slot[] {
  const { locals } = decoding;
  // Skipped fields come last, so that a decoder which skips them is just told fewer names.
  const readable = [
    ...fields.filter((field) => !field.isSkipped),
    ...fields.filter(
      (field) => field.isSkipped && implementsTrait(decoding, field.type, known.decode),
    ),
  ];
  const tested = new Set(clauses.flatMap((clause) => [clause.field, ...clause.mentions]));
  return fields.map((field) => {
    const index = readable.indexOf(field);
    const hasState =
      field.hasDefault || tested.has(field.index) || (!isOptional(field) && index >= TRACKED_PARTS);
    const value = locals.temporary(field.type, NO_POSITION, true);
    const state = hasState ? locals.temporary(PART_STATE, NO_POSITION, true) : null;
    return { field, index, value, state };
  });
}

/** An Option with no default of its own starts as `none`, so nothing need fill it in. */
function declare({ field, value, state }: Slot): hir.Statement[] {
  const startsAsNone = isOptional(field) && !field.hasDefault;
  const first = startsAsNone
    ? build.construct(field.type, NONE, [], NO_POSITION)
    : build.call(VACANT, [field.type], [], field.type, NO_POSITION);
  const absent = build.construct(PART_STATE, ABSENT, [], NO_POSITION);
  return [build.define(value, first), ...(state ? [build.define(state, absent)] : [])];
}

function implementsTrait({ db }: Decoding, subject: Type, trait: ItemId): boolean {
  return mayHold(concreteContext(db), [{ subject, trait, args: [] }]);
}

function begin({ decoder }: Decoding, variant: DataVariant, slots: Slot[]): hir.Expression {
  const args = [build.use(decoder)];
  if (variant.form === "list") return step("begin_items", [decoder.type], args, PARTS);
  const fields = slots.map(({ field }) => field);
  const declared = textList(fields.map((field) => field.name));
  const inJson = textList(fields.flatMap((field) => (field.isSkipped ? [] : [field.jsonName])));
  const follows = build.call(FOLLOWS_JSON, [decoder.type], [], BOOL, NO_POSITION);
  const names = fields.some((field) => field.isSkipped || field.jsonName !== field.name)
    ? { ...build.when(follows, inJson, declared), type: listOf(STRING) }
    : declared;
  return step("begin_fields", [decoder.type], [...args, names], PARTS);
}

function readEach(
  { decoder }: Decoding,
  variant: DataVariant,
  slots: readonly Slot[],
  parts: hir.Local,
): hir.Statement {
  const places = [build.use(decoder), build.use(parts)];
  const next =
    variant.form === "list"
      ? step("next_item", [decoder.type], [...places, build.int(slots.length, NO_POSITION)], INT)
      : step("next_field", [decoder.type], places, INT);
  const reads = slots.map(({ field, value, state }) => {
    const args = [...places, build.use(value), build.bool(isOptional(field), NO_POSITION)];
    const read = step("read_part", [decoder.type, field.type], args, PART_STATE);
    return state ? assign(state, read) : build.block([read], null, NO_POSITION);
  });
  const body = choose(next, [...reads, { kind: "break", type: NEVER, at: NO_POSITION }], VOID);
  return { kind: "loop", type: VOID, at: NO_POSITION, body };
}

/** Rejects each required field that did not come, among those that the library tracks. */
function requireTracked(readable: readonly Slot[], parts: hir.Local): hir.Statement {
  const bits = readable
    .filter(({ field, index }) => !isOptional(field) && index < TRACKED_PARTS)
    .reduce((sum, { index }) => sum | (1n << BigInt(index)), 0n);
  return step("require", [], [build.use(parts), build.int(bits, NO_POSITION)], VOID);
}

function fillIfAbsent(decoding: Decoding, slot: Slot, parts: hir.Local): hir.Statement[] {
  const { field, index, value, state } = slot;
  if (!state) return [];
  if (!isOptional(field)) {
    if (index < TRACKED_PARTS) return [];
    const args = [build.use(parts), build.int(index, NO_POSITION)];
    return [whenIn(ABSENT, state, assign(state, step("reject_missing", [], args, PART_STATE)))];
  }
  const good = assign(state, build.construct(PART_STATE, GOOD, [], NO_POSITION));
  const statements = [assign(value, defaultOf(decoding, field)), good];
  return [whenIn(ABSENT, state, build.block(statements, null, NO_POSITION))];
}

function defaultOf({ type }: Decoding, field: DataField): hir.Expression {
  if (!field.hasDefault || type.kind !== "named")
    return build.construct(field.type, NONE, [], NO_POSITION);
  const owner = { item: type.item, typeArguments: type.args };
  return { kind: "default", type: field.type, at: NO_POSITION, owner, index: field.index };
}

/** A clause runs only if the fields that it mentions are good, which includes their own clauses. */
function testClause(
  { type }: Decoding,
  clause: Constraint,
  slots: readonly Slot[],
  parts: hir.Local,
): hir.Statement[] {
  const own = slots[clause.field];
  if (!own?.state) return [];
  const values = slots.map(({ value }) => build.use(value));
  const holds = build.call(clause.test, type.args, values, BOOL, NO_POSITION);
  const args = [
    build.use(parts),
    build.int(own.index, NO_POSITION),
    build.text(clause.text, NO_POSITION),
  ];
  const reject = assign(own.state, step("reject_by_clause", [], args, PART_STATE));
  const test = slots
    .filter((slot) => slot === own || clause.mentions.includes(slot.field.index))
    .flatMap(({ state }) => state ?? [])
    .reduce((inner, state) => whenIn(GOOD, state, inner), build.when(build.not(holds), reject));
  return [test];
}

function finish(
  decoding: Decoding,
  variant: DataVariant,
  slots: readonly Slot[],
  parts: hir.Local,
): hir.Expression {
  const { type, locals } = decoding;
  const error = locals.temporary(DECODE_ERROR, NO_POSITION);
  const values = slots.map(({ value }) => build.use(value));
  const arms = [
    build.arm(build.variantPattern(SOME, [build.bind(error)]), failure(decoding, error)),
    build.arm(build.WILDCARD, success(build.construct(type, variant.index, values, NO_POSITION))),
  ];
  return build.match(failureOf(parts), arms, outcomeOf(type), NO_POSITION);
}

function failureOf(parts: hir.Local): hir.Expression {
  return build.field(build.use(parts), 0, optionOf(DECODE_ERROR));
}

function whenIn(wanted: number, state: hir.Local, body: hir.Expression): hir.If {
  return build.when(build.use(state), body, null, build.variantPattern(wanted, []));
}

function assign(local: hir.Local, value: hir.Expression): hir.Assign {
  return build.assign(build.use(local), value, NO_POSITION);
}
