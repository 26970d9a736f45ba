import * as build from "../hir/build.ts";
import type * as hir from "../hir/hir.ts";
import { memberId } from "../ids.ts";
import { structOf } from "../items/lookup.ts";
import type { Constraint } from "../items/signature.ts";
import { isOptional } from "../json/names.ts";
import type { DataField, DataVariant } from "../json/shape.ts";
import { known, NONE, SOME, standardItem } from "../known.ts";
import { concreteContext, mayHold } from "../traits/select.ts";
import { BOOL, INT, listOf, NEVER, optionOf, STRING, VOID } from "../types/type.ts";
import {
  andThen,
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

/** The variants of `PartState`. */
const ABSENT = 0;
const GOOD = 1;

/**
 * The locals that hold one field while decoding. `value` is uninitialised unless `state` is good.
 */
interface Slot {
  readonly field: DataField;
  readonly value: hir.Local;
  readonly state: hir.Local;
}

export function readFields(decoding: Decoding, variant: DataVariant): hir.Expression {
  const { db, type, locals } = decoding;
  const slots = variant.fields.map((field) => ({
    field,
    value: locals.temporary(field.type, NO_POSITION, true),
    state: locals.temporary(PART_STATE, NO_POSITION, true),
  }));
  // Skipped fields come last, so that a decoder which skips them is just told fewer names.
  const readable = [
    ...slots.filter(({ field }) => !field.isSkipped),
    ...slots.filter(({ field }) => field.isSkipped && isDecodable(decoding, field)),
  ];
  const indexOf = (slot: Slot): hir.Expression => build.int(readable.indexOf(slot), NO_POSITION);
  const parts = locals.temporary(PARTS, NO_POSITION, true);
  return andThen(decoding, begin(decoding, variant, readable), (started) => {
    const statements = [
      build.define(parts, started),
      ...slots.flatMap(({ value, state }) => [
        build.define(value, build.call(VACANT, [value.type], [], value.type, NO_POSITION)),
        build.define(state, build.construct(PART_STATE, ABSENT, [], NO_POSITION)),
      ]),
      readEach(decoding, variant, readable, parts),
      ...slots.map((slot) =>
        whenIn(ABSENT, slot, fillAbsent(decoding, slot, parts, indexOf(slot))),
      ),
      ...(structOf(db, type)?.constraints ?? []).flatMap((clause) => {
        const slot = slots[clause.field];
        return slot ? [testClause(decoding, clause, slots, slot, parts, indexOf(slot))] : [];
      }),
    ];
    return build.block(statements, finish(decoding, variant, slots, parts), NO_POSITION);
  });
}

function isDecodable({ db }: Decoding, field: DataField): boolean {
  return mayHold(concreteContext(db), [{ subject: field.type, trait: known.decode, args: [] }]);
}

function begin({ decoder }: Decoding, variant: DataVariant, slots: Slot[]): hir.Expression {
  const args = [build.use(decoder)];
  if (variant.form === "list") return step("begin_items", [decoder.type], args, outcomeOf(PARTS));
  const fields = slots.map(({ field }) => field);
  const declared = textList(fields.map((field) => field.name));
  const inJson = textList(fields.flatMap((field) => (field.isSkipped ? [] : [field.jsonName])));
  const follows = build.call(FOLLOWS_JSON, [decoder.type], [], BOOL, NO_POSITION);
  const names = fields.some((field) => field.isSkipped || field.jsonName !== field.name)
    ? { ...build.when(follows, inJson, declared), type: listOf(STRING) }
    : declared;
  return step("begin_fields", [decoder.type], [...args, names], outcomeOf(PARTS));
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
    return assign(state, read);
  });
  const body = choose(next, [...reads, { kind: "break", type: NEVER, at: NO_POSITION }], VOID);
  return { kind: "loop", type: VOID, at: NO_POSITION, body };
}

function fillAbsent(
  { type }: Decoding,
  { field, value, state }: Slot,
  parts: hir.Local,
  index: hir.Expression,
): hir.Expression {
  if (!isOptional(field))
    return assign(state, step("reject_missing", [], [build.use(parts), index], PART_STATE));
  const fallback: hir.Expression =
    field.hasDefault && type.kind === "named"
      ? {
          kind: "default",
          type: field.type,
          at: NO_POSITION,
          owner: { item: type.item, typeArguments: type.args },
          index: field.index,
        }
      : build.construct(field.type, NONE, [], NO_POSITION);
  const good = build.construct(PART_STATE, GOOD, [], NO_POSITION);
  return build.block([assign(value, fallback), assign(state, good)], null, NO_POSITION);
}

/** A clause runs only if the fields that it mentions are good, which includes their own clauses. */
function testClause(
  { type }: Decoding,
  clause: Constraint,
  slots: readonly Slot[],
  own: Slot,
  parts: hir.Local,
  index: hir.Expression,
): hir.Statement {
  const values = slots.map(({ value }) => build.use(value));
  const holds = build.call(clause.test, type.args, values, BOOL, NO_POSITION);
  const args = [build.use(parts), index, build.text(clause.text, NO_POSITION)];
  const reject = assign(own.state, step("reject_by_clause", [], args, PART_STATE));
  return slots
    .filter((slot) => slot === own || clause.mentions.includes(slot.field.index))
    .reduce((inner, slot) => whenIn(GOOD, slot, inner), build.when(build.not(holds), reject));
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
  const gathered = build.field(build.use(parts), 0, optionOf(DECODE_ERROR));
  return build.match(gathered, arms, outcomeOf(type), NO_POSITION);
}

function whenIn(state: number, slot: Slot, body: hir.Expression): hir.If {
  return build.when(build.use(slot.state), body, null, build.variantPattern(state, []));
}

function assign(local: hir.Local, value: hir.Expression): hir.Assign {
  return build.assign(build.use(local), value, NO_POSITION);
}
