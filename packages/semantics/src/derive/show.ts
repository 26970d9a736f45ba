/** Shows a value much as the source would build it. */
import * as build from "../hir/build.ts";
import type * as hir from "../hir/hir.ts";
import { structOf } from "../items/lookup.ts";
import type { VariantSignature } from "../items/signature.ts";
import { known } from "../known.ts";
import { STRING } from "../types/type.ts";
import type { Derivation } from "./parts.ts";
import { derivedBody, destructure, NO_POSITION } from "./parts.ts";

type Part = string | hir.Expression;

export const derivedShow: Derivation = (name, { db, type, variants }) => {
  if (name !== known.toString.name) return null;
  const locals = new build.Locals();
  const self = locals.declare("self", type, false, NO_POSITION);
  const isStruct = structOf(db, type) !== null;
  const arms = variants.map((variant, index) => {
    const { pattern, values } = destructure(locals, variant, index);
    return build.arm(pattern, join(describe(variant, values, isStruct)));
  });
  return derivedBody([self], STRING, build.match(build.use(self), arms, STRING, NO_POSITION));
};

function describe(variant: VariantSignature, values: hir.Expression[], isStruct: boolean): Part[] {
  const entries = values.flatMap((value, index): Part[][] => {
    const field = variant.fields[index];
    if (!field || field.isPrivate) return [];
    const shown = build.call(known.repr, [value.type], [value], STRING, NO_POSITION);
    return [field.name ? [`${field.name}: `, shown] : [shown]];
  });
  if (entries.length < values.length) entries.push([".."]);
  const inside = entries.flatMap((entry, index) => (index > 0 ? [", ", ...entry] : entry));
  const { name } = variant;
  if (isStruct) return inside.length > 0 ? [`${name} { `, ...inside, " }"] : [`${name} {}`];
  return inside.length > 0 || name === "" ? [`${name}(`, ...inside, ")"] : [name];
}

function join(pieces: readonly Part[]): hir.Expression {
  const parts: Part[] = [];
  for (const piece of pieces) {
    const last = parts.at(-1);
    if (typeof piece === "string" && typeof last === "string")
      parts[parts.length - 1] = last + piece;
    else parts.push(piece);
  }
  const [first] = parts;
  if (parts.length === 1 && typeof first === "string") return build.text(first, NO_POSITION);
  return { kind: "interpolate", type: STRING, at: NO_POSITION, parts };
}
