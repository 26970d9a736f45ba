/** Asks a decoder which variant is at hand, and then for its data. */
import * as build from "../hir/build.ts";
import type * as hir from "../hir/hir.ts";
import { memberId } from "../ids.ts";
import { type DataVariant, dataVariants } from "../json/shape.ts";
import { known } from "../known.ts";
import { BOOL, ERROR, INT } from "../types/type.ts";
import { readFields } from "./decode-fields.ts";
import { andThen, type Decoding, outcomeOf, step, success } from "./decode-steps.ts";
import type { Derivation } from "./parts.ts";
import { choose, derivedBody, NO_POSITION, textList } from "./parts.ts";

const DECODE = memberId(known.decode, "decode");

export const derivedDecode: Derivation = (_, { db, type, typeArguments }) => {
  const locals = new build.Locals();
  const decoder = locals.declare("decoder", typeArguments[1] ?? ERROR, true, NO_POSITION);
  const decoding = { db, type, locals, decoder };
  const variants = dataVariants(db, type);
  const [first] = variants;
  const value = first?.tag === null ? readData(decoding, first) : readEnum(decoding, variants);
  return derivedBody([decoder], outcomeOf(type), value);
};

function readEnum(decoding: Decoding, variants: readonly DataVariant[]): hir.Expression {
  const { type, decoder } = decoding;
  const names = textList(variants.map(({ tag }) => tag ?? ""));
  const haveData = variants.map(({ form }) => build.bool(form !== "nothing", NO_POSITION));
  const args = [build.use(decoder), names, build.list(BOOL, haveData, NO_POSITION)];
  const choices = variants.map((variant) => readVariant(decoding, variant));
  return andThen(decoding, step("begin_variant", [decoder.type], args, outcomeOf(INT)), (index) =>
    choose(index, choices, outcomeOf(type)),
  );
}

function readVariant(decoding: Decoding, variant: DataVariant): hir.Expression {
  const { type, locals, decoder } = decoding;
  if (variant.form === "nothing")
    return success(build.construct(type, variant.index, [], NO_POSITION));
  const statements: hir.Statement[] = [];
  const data = locals.hold(readData(decoding, variant), statements);
  const args = [build.use(decoder), build.text(variant.tag ?? "", NO_POSITION), data];
  const finish = step("end_variant", [decoder.type, type], args, outcomeOf(type));
  return build.block(statements, finish, NO_POSITION);
}

function readData(decoding: Decoding, variant: DataVariant): hir.Expression {
  const { type, decoder } = decoding;
  const args = [build.use(decoder)];
  if (variant.form === "nothing") return step("read_void", [decoder.type], args, outcomeOf(type));
  if (variant.form !== "single") return readFields(decoding, variant);
  const inner = variant.fields[0]?.type ?? ERROR;
  const read = build.call(DECODE, [inner, decoder.type], args, outcomeOf(inner), NO_POSITION);
  return andThen(decoding, read, (value) =>
    success(build.construct(type, variant.index, [value], NO_POSITION)),
  );
}
