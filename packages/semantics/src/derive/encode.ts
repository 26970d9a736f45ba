/** Tells an encoder each part of a value in turn. */
import * as build from "../hir/build.ts";
import type * as hir from "../hir/hir.ts";
import { memberId } from "../ids.ts";
import { type DataVariant, dataVariants } from "../json/shape.ts";
import { known, standardItem } from "../known.ts";
import { ERROR, VOID } from "../types/type.ts";
import type { Derivation } from "./parts.ts";
import { derivedBody, NOWHERE, takeApart } from "./parts.ts";

const ENCODE = memberId(known.encode, "encode");
const ENCODER = standardItem("core/encode", "Encoder");

export const derivedEncode: Derivation = (_, { db, type, typeArguments }) => {
  const locals = new build.Locals();
  const self = locals.declare("self", type, false, NOWHERE);
  const encoder = locals.declare("encoder", typeArguments[1] ?? ERROR, true, NOWHERE);
  const arms = dataVariants(db, type).map((variant) => {
    const { pattern, values } = takeApart(locals, variant.declared, variant.index);
    return build.arm(pattern, build.block(writeVariant(encoder, variant, values), null, NOWHERE));
  });
  return derivedBody([self, encoder], VOID, build.match(build.use(self), arms, VOID, NOWHERE));
};

function writeVariant(
  encoder: hir.Local,
  { tag, form, fields }: DataVariant,
  values: readonly hir.Expression[],
): hir.Statement[] {
  const tell = (method: string, ...words: string[]): hir.Statement => {
    const args = [build.use(encoder), ...words.map((word) => build.text(word, NOWHERE))];
    return build.call(memberId(ENCODER, method), [encoder.type], args, VOID, NOWHERE);
  };
  if (form === "nothing") return [tag === null ? tell("write_null") : tell("write_string", tag)];

  const parts = values.flatMap((value, index) => {
    const field = fields[index];
    if (!field || field.isSkipped) return [];
    const args = [value, build.use(encoder)];
    const write = build.call(ENCODE, [value.type, encoder.type], args, VOID, NOWHERE);
    return form === "object" ? [tell("write_key", field.jsonName), write] : [write];
  });
  const data = form === "single" ? parts : [tell(`begin_${form}`), ...parts, tell(`end_${form}`)];
  if (tag === null) return data;
  return [tell("begin_object"), tell("write_key", tag), ...data, tell("end_object")];
}
