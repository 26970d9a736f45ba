import type { ItemId } from "../ids.ts";
import { isVoid, parametersOf, returnTypeOf, type Type } from "./type.ts";
import { shallow } from "./unify.ts";

const MAX_DEPTH = 8;

/** A type as the source would spell it. What is not known yet is `_`. */
export function showType(shown: Type, depth = 0): string {
  const type = shallow(shown);
  if (depth > MAX_DEPTH) return "…";
  const show = (part: Type): string => showType(part, depth + 1);
  switch (type.kind) {
    case "named":
      return showApplied(type.item, type.args, depth);
    case "dyn":
      return `dyn ${showApplied(type.item, type.args, depth)}`;
    case "tuple":
      return isVoid(type) ? "Void" : `(${type.args.map(show).join(", ")})`;
    case "function": {
      const parameters = parametersOf(type).map(
        (parameter, index) => `${type.varParameters[index] ? "var " : ""}${show(parameter)}`,
      );
      const returned = returnTypeOf(type);
      const arrow = isVoid(returned) ? "" : ` -> ${show(returned)}`;
      return `${type.isAsync ? "async " : ""}fn(${parameters.join(", ")})${arrow}`;
    }
    case "parameter":
      return type.name;
    case "never":
      return "Never";
    case "error":
      return "_";
    case "variable":
      return type.isNumeric ? "Int" : "_";
  }
}

/** A type or a trait with its arguments: `From<DbError>`. */
export function showApplied(item: ItemId, args: readonly Type[], depth = 0): string {
  if (args.length === 0) return item.name;
  return `${item.name}<${args.map((argument) => showType(argument, depth + 1)).join(", ")}>`;
}

/** In backticks, for a message. */
export function quoted(type: Type): string {
  return `\`${showType(type)}\``;
}
