/** A literal is a Json where one is expected, and its parts may be anything with `Encode`. */
import type { Expression } from "@nexacore/syntax";
import * as build from "../hir/build.ts";
import type * as hir from "../hir/hir.ts";
import { isStandard } from "../ids.ts";
import { known } from "../known.ts";
import { UNKNOWN } from "../modules/definitions.ts";
import { quoted } from "../types/show.ts";
import { isNamed, namedType, STRING, type Type } from "../types/type.ts";
import { shallow } from "../types/unify.ts";
import type { Checker } from "./checker.ts";
import { buildMap, type Entry } from "./collections.ts";
import { appendCall, canEncode } from "./conversions.ts";
import { check, dispatch, infer } from "./expressions.ts";
import { isPlausible, requireBound } from "./obligations.ts";

export const JSON_TYPE = namedType(known.json);

export function isJsonLiteral(node: Expression, expected: Type | null): boolean {
  return expected !== null && isNamed(expected, known.json) && isLiteral(node);
}

export function inferJsonLiteral(checker: Checker, node: Expression): hir.Expression {
  const at = node.from;
  switch (node.kind) {
    case "name":
      checker.resolver.refer(node, checker.resolver.peek(node.text) ?? UNKNOWN);
      return build.call(known.jsonNull, [], [], JSON_TYPE, at);
    case "list": {
      const elements = node.elements.map((element) => inferJsonPart(checker, element));
      const list = build.list(JSON_TYPE, elements, at);
      return build.call(known.jsonArray, [], [list], JSON_TYPE, at);
    }
    case "map": {
      const entries = node.entries.map(
        ({ key, value }): Entry => [check(checker, key, STRING), inferJsonPart(checker, value)],
      );
      const map = buildMap(checker, STRING, JSON_TYPE, entries, node);
      return build.call(known.jsonObject, [], [map], JSON_TYPE, at);
    }
    default:
      return toJson(checker, dispatch(checker, node, null), node);
  }
}

export function inferJsonPart(checker: Checker, node: Expression): hir.Expression {
  return toJson(checker, infer(checker, node, isLiteral(node) ? JSON_TYPE : null), node);
}

function toJson(checker: Checker, value: hir.Expression, node: Expression): hir.Expression {
  const type = shallow(value.type);
  if (isNamed(type, known.json) || type.kind === "never") return value;
  // The advice to write an impl is of no use for the library's own types, such as its errors.
  const isOpaque = type.kind === "named" && isStandard(type.item.module) && type.args.length === 0;
  const isShown = (): boolean =>
    isPlausible(checker, { subject: type, trait: known.show, args: [] });
  if (isOpaque && !canEncode(checker, type) && isShown()) {
    return checker.error("E0601", `${quoted(type)} does not implement \`Encode\``, node, {
      label: "only its text can go into a Json",
      ...appendCall(checker, node, ".to_string()"),
    });
  }
  requireBound(checker, { subject: type, trait: known.encode, args: [] }, node, "a part of a Json");
  return build.call(known.toJson, [type], [value], JSON_TYPE, node.from);
}

function isLiteral(node: Expression): boolean {
  if (node.kind === "unary") return node.operator === "-" && isLiteral(node.operand);
  if (node.kind === "name") return node.text === "none";
  return ["int", "float", "bool", "string", "list", "map"].includes(node.kind);
}
