import type { Span } from "@nexacore/syntax";
import { genericsOf, variantsOf } from "../items/lookup.ts";
import { signature } from "../items/lower-signature.ts";
import type { Resolver } from "../items/resolver.ts";
import { MAX_TYPE_SIZE } from "../limits.ts";
import { quoted } from "../types/show.ts";
import { HAS_PARAMETER, isNamed, mentionsParameter, namedType, type Type } from "../types/type.ts";

const MAX_TYPES_SEEN = 2000;

/** A type may contain itself, but not with ever larger arguments: `Nest<T>` in `Nest<List<T>>`. */
export function reportEndlessType(resolver: Resolver, at: Span): void {
  const { db, item } = resolver;
  const { parameters } = genericsOf(signature(db, item));
  const self = namedType(item, parameters);
  const seen = new Set<string>();
  // Of the types in one cycle, the first in order reports it.
  const queue = [{ type: self as Type, isFirst: true }];
  for (const { type, isFirst } of queue) {
    if (!(type.flags & HAS_PARAMETER) || seen.has(type.key) || type.size > MAX_TYPE_SIZE) continue;
    if (seen.add(type.key).size > MAX_TYPES_SEEN) return;
    const grows =
      isNamed(type, item) &&
      type.args.some((part, index) => part.kind !== "parameter" && mentionsParameter(part, index));
    if (grows) {
      if (!isFirst) return;
      const message = `${quoted(self)} contains ${quoted(type)}, and so grows without end`;
      resolver.report("E0611", message, at, {
        notes: ["A type may contain itself only with the same type arguments."],
      });
      return;
    }
    for (const part of type.args) queue.push({ type: part, isFirst });
    if (type.kind !== "named") continue;
    for (const { fields } of variantsOf(db, type)) {
      for (const field of fields)
        queue.push({ type: field.type, isFirst: isFirst && type.item.key >= item.key });
    }
  }
}
