/** `value.field` and `value[index]`. */
import type { Index, Member, Name } from "@nexacore/syntax";
import * as build from "../hir/build.ts";
import type * as hir from "../hir/hir.ts";
import { structOf } from "../items/lookup.ts";
import { known } from "../known.ts";
import { counted } from "../spelling.ts";
import { quoted } from "../types/show.ts";
import { INT, isNamed, STRING, substitute, type Type, typeArgument } from "../types/type.ts";
import { shallow } from "../types/unify.ts";
import type { Checker } from "./checker.ts";
import { coerce } from "./coerce.ts";
import { check, infer } from "./expressions.ts";
import { JSON_TYPE } from "./json-literals.ts";
import { reportMissingMember } from "./missing-members.ts";
import { pathValue, resolvePath } from "./names.ts";
import { knownType, requireBound } from "./obligations.ts";

const SLICING = "Use `.slice(start, end)`. A List also has `.take(count)` and `.drop(count)`.";

export function inferMember(checker: Checker, node: Member, hint: Type | null): hir.Expression {
  const path = resolvePath(checker, node);
  if (path) return pathValue(checker, path, node, hint);
  const target = infer(checker, node.target);
  const type = knownType(checker, target.type, node.target);
  const field = accessField(checker, target, type, node.name);
  if (field) return field;
  if (type.kind === "tuple" && /^\d+$/.test(node.name.text)) {
    const message = `${quoted(type)} has only ${counted(type.args.length, "part")}, counted from 0`;
    return checker.error("E0310", message, node.name);
  }
  reportMissingMember(checker, type, node.name, "field");
  return checker.invalid(node);
}

/** Null when the type has no such field. */
export function accessField(
  checker: Checker,
  target: hir.Expression,
  type: Type,
  name: Name,
): hir.FieldAccess | null {
  if (type.kind === "tuple") {
    const index = /^\d+$/.test(name.text) ? Number(name.text) : -1;
    const part = type.args[index];
    return part ? { kind: "field", type: part, at: name.from, target, index } : null;
  }
  const index = findField(checker, type, name);
  const field = structOf(checker.db, type)?.fields[index];
  return field
    ? { kind: "field", type: substitute(field.type, type.args), at: name.from, target, index }
    : null;
}

/** The position of a struct's field, or -1. Reports one that is private here. */
export function findField(checker: Checker, type: Type, name: Name): number {
  const fields = structOf(checker.db, type)?.fields ?? [];
  const index = fields.findIndex((field) => field.name === name.text);
  if (index < 0 || type.kind !== "named") return -1;
  checker.resolver.refer(name, { kind: "field", item: type.item, variant: 0, index });
  if (fields[index]?.isPrivate && !checker.seesPrivateOf(type.item)) {
    checker.error("E0204", `the field \`${name.text}\` of \`${type.item.name}\` is private`, name);
  }
  return index;
}

export function inferIndex(checker: Checker, node: Index): hir.Expression {
  const target = infer(checker, node.target);
  const type = knownType(checker, target.type, node.target);
  const at = node.target.to;
  if (node.index.kind === "range" && type.kind !== "error" && !isNamed(type, known.map)) {
    infer(checker, node.index);
    return checker.error("E0313", "a range cannot be an index", node.index, {
      notes: [SLICING],
    });
  }
  if (isNamed(type, known.list)) {
    if (
      node.index.kind === "unary" &&
      node.index.operand.kind === "int" &&
      node.index.operand.value > 0n
    ) {
      return checker.error("E0313", "an index cannot be negative", node.index, {
        notes: ["Use `.last()`, or count from the length: `xs[xs.len() - 1]`."],
      });
    }
    return {
      kind: "element",
      type: typeArgument(type, 0),
      at,
      target,
      index: check(checker, node.index, INT),
    };
  }
  if (isNamed(type, known.map)) {
    const subject = typeArgument(type, 0);
    requireBound(checker, { subject, trait: known.hash, args: [] }, node.index, "a map's key");
    return {
      kind: "mapValue",
      type: typeArgument(type, 1),
      at,
      target,
      key: check(checker, node.index, subject),
    };
  }
  if (isNamed(type, known.bytes))
    return build.call(known.bytesAt, [], [target, check(checker, node.index, INT)], INT, at);

  const index = infer(checker, node.index);
  if (type.kind === "error") return checker.invalid(node);
  if (isNamed(type, known.json)) {
    const isKey = isNamed(shallow(index.type), known.string);
    const args = [target, coerce(checker, index, isKey ? STRING : INT, node.index)];
    return build.call(isKey ? known.jsonField : known.jsonItem, [], args, JSON_TYPE, at);
  }
  const notes: string[] = [];
  if (isNamed(type, known.string))
    notes.push("Characters vary in size. Use `.chars()`, `.bytes()` or `.slice(start, end)`.");
  if (type.kind === "tuple") notes.push("The parts of a tuple are `pair.0` and `pair.1`.");
  return checker.error("E0313", `${quoted(type)} cannot be indexed`, node, { notes });
}
