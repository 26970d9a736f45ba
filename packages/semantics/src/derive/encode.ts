/** Tells an encoder each part of a value in turn. */
import * as build from "../hir/build.ts";
import type * as hir from "../hir/hir.ts";
import { memberId } from "../ids.ts";
import { type DataVariant, dataVariants } from "../json/shape.ts";
import { known, standardItem } from "../known.ts";
import { ERROR, VOID } from "../types/type.ts";
import type { Derivation } from "./parts.ts";
import { derivedBody, destructure, NO_POSITION } from "./parts.ts";

const ENCODE = memberId(known.encode, "encode");
const ENCODER = standardItem("core/encode", "Encoder");

export const derivedEncode: Derivation = (_, { db, type, typeArguments }) => {
  const locals = new build.Locals();
  const self = locals.declare("self", type, false, NO_POSITION);
  const encoder = locals.declare("encoder", typeArguments[1] ?? ERROR, true, NO_POSITION);
  const arms = dataVariants(db, type).map((variant) => {
    const { pattern, values } = destructure(locals, variant.declared, variant.index);
    return build.arm(
      pattern,
      build.block(writeVariant(encoder, variant, values), null, NO_POSITION),
    );
  });
  return derivedBody([self, encoder], VOID, build.match(build.use(self), arms, VOID, NO_POSITION));
};

function writeVariant(
  encoder: hir.Local,
  { tag, form, fields }: DataVariant,
  values: readonly hir.Expression[],
): hir.Statement[] {
  const tell = (method: string, ...words: string[]): hir.Statement => {
    const args = [build.use(encoder), ...words.map((word) => build.text(word, NO_POSITION))];
    return build.call(memberId(ENCODER, method), [encoder.type], args, VOID, NO_POSITION);
  };
  if (form === "nothing") return [tag === null ? tell("write_null") : tell("write_string", tag)];

  const parts = values.flatMap((value, index) => {
    const field = fields[index];
    if (!field || field.isSkipped) return [];
    const args = [value, build.use(encoder)];
    const write = build.call(ENCODE, [value.type, encoder.type], args, VOID, NO_POSITION);
    return form === "object" ? [tell("write_key", field.jsonName), write] : [write];
  });
  const data = form === "single" ? parts : [tell(`begin_${form}`), ...parts, tell(`end_${form}`)];
  if (tag === null) return data;
  return [tell("begin_object"), tell("write_key", tag), ...data, tell("end_object")];
}
