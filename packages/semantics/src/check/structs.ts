/** `Order { id, note: none }` and `Order { ..old, id }`. */
import type { Name, Span, StructLiteral, TypeNode } from "@nexacore/syntax";
import * as build from "../hir/build.ts";
import type * as hir from "../hir/hir.ts";
import { structOf } from "../items/lookup.ts";
import type { FieldSignature, StructSignature } from "../items/signature.ts";
import { known } from "../known.ts";
import { describeDefinition } from "../modules/definitions.ts";
import { isDamaged } from "../source/item-syntax.ts";
import { nearMiss, tokenAt } from "../source/reporter.ts";
import { listNames } from "../spelling.ts";
import { quoted } from "../types/show.ts";
import { ERROR, isNamed, type NamedType, substitute, type Type } from "../types/type.ts";
import type { Checker } from "./checker.ts";
import { guardConstruct } from "./constraints.ts";
import { check, infer } from "./expressions.ts";
import { findField } from "./members.ts";
import { instantiateType } from "./names.ts";
import { requireTypeBounds } from "./obligations.ts";

export function inferStruct(
  checker: Checker,
  node: StructLiteral,
  hint: Type | null,
): hir.Expression {
  const found = resolveStruct(checker, node.path, node.typeArguments, node);
  if (!found) {
    for (const part of [
      ...(node.base ? [node.base] : []),
      ...node.fields.map((field) => field.value),
    ])
      infer(checker, part, ERROR);
    return checker.invalid(node);
  }
  const { type, struct } = found;
  const at = node.from;
  if (hint?.kind === "named") checker.unifier.unify(type, hint);
  requireTypeBounds(checker, type, node);
  const typeOf = (field: FieldSignature): Type => substitute(field.type, type.args);

  const statements: hir.Statement[] = [];
  const base = node.base && checker.locals.hold(check(checker, node.base, type), statements);
  const fields: hir.Operand[] = [];
  const given = new Set<number>();
  const errorCount = checker.errorCount;
  let hasStrayField = false;
  for (const { name, value } of node.fields) {
    const index = matchField(checker, type, struct, name, given);
    const field = struct.fields[index];
    if (field) fields.push({ index, value: check(checker, value, typeOf(field)) });
    else infer(checker, value, ERROR);
    hasStrayField ||= !field;
  }

  const missing: FieldSignature[] = [];
  struct.fields.forEach((field, index) => {
    if (given.has(index)) return;
    const owner = { item: type.item, typeArguments: type.args };
    if (base) fields.push({ index, value: build.field(base, index, typeOf(field)) });
    else if (field.hasDefault)
      fields.push({ index, value: { kind: "default", type: typeOf(field), at, owner, index } });
    else missing.push(field);
  });
  // A misspelt field is one mistake, not also a missing field.
  if (missing.length > 0 && !hasStrayField) reportMissingFields(checker, node, type, missing);
  if (missing.length > 0 || checker.errorCount > errorCount)
    return { ...checker.invalid(node), type };
  const value = guardConstruct(checker, {
    kind: "construct",
    type,
    at,
    variant: 0,
    fields: fields.slice(),
  });
  return statements.length > 0 ? build.block(statements, value, at) : value;
}

/** The struct that a literal or a pattern names. Null after an error. */
export function resolveStruct(
  checker: Checker,
  path: readonly Name[],
  typeArguments: readonly TypeNode[],
  at: Span,
): { type: NamedType; struct: StructSignature } | null {
  const { resolver } = checker;
  const name = path.at(-1) ?? { ...at, text: "" };
  let type = path.length === 1 ? resolver.genericType(name.text) : null;
  if (type) resolver.refer(name, { kind: "typeParameter", name: name.text });
  else {
    const definition = resolver.resolvePath(path, "struct");
    if (definition.kind === "unknown") return null;
    if (definition.kind !== "struct" && definition.kind !== "alias") {
      const notes =
        definition.kind === "variant"
          ? [`A variant's data goes in parentheses: \`${name.text}(field: value)\`.`]
          : [];
      const message = `\`${name.text}\` is ${describeDefinition(definition)}, not a struct`;
      checker.error("E0205", message, name, { notes });
      return null;
    }
    type = instantiateType(checker, definition, typeArguments, at);
  }
  const struct = structOf(checker.db, type);
  if (struct && struct.semantics !== "builtin" && type.kind === "named") return { type, struct };
  if (type.kind !== "error") checker.error("E0205", `${quoted(type)} has no fields to name`, name);
  return null;
}

/** The position of a field that a literal or a pattern names, or -1 after an error. */
export function matchField(
  checker: Checker,
  type: NamedType,
  struct: StructSignature,
  name: Name,
  given: Set<number>,
): number {
  const index = findField(checker, type, name);
  if (index >= 0 && !given.has(index)) {
    given.add(index);
    return index;
  }
  if (index >= 0) checker.error("E0321", `the field \`${name.text}\` is given twice`, name);
  else if (name.text === "" || isDamaged(checker.db, type.item)) checker.invalid(name);
  else {
    const others = struct.fields
      .filter((_, position) => !given.has(position))
      .map((field) => field.name);
    const message = `\`${type.item.name}\` has no field \`${name.text}\``;
    checker.error("E0310", message, name, nearMiss(name, others));
  }
  return -1;
}

function reportMissingFields(
  checker: Checker,
  node: StructLiteral,
  type: NamedType,
  missing: readonly FieldSignature[],
): void {
  const { item } = type;
  if (checker.isDamaged || isDamaged(checker.db, item)) return;
  const name = node.path.at(-1) ?? node;
  if (missing.some((field) => field.isPrivate) && !checker.seesPrivateOf(item)) {
    const message = `\`${item.name}\` has private fields, so only its own module can build one`;
    checker.error("E0204", message, name, {
      notes: [`Look for a function such as \`${item.name}.new\`.`],
    });
    return;
  }
  const text = missing
    .map(
      ({ name, type }) =>
        `${name}: ${isNamed(type, known.option) ? "none" : `panic("no ${name} yet")`}`,
    )
    .join(", ");
  const last = node.fields.at(-1);
  const title = "Add the missing fields";
  const fix = last
    ? checker.resolver.insertAfter(last.value, `, ${text}`, title)
    : checker.resolver.insertBefore(tokenAt(node.to - 1), ` ${text} `, title);
  const message = `\`${item.name}\` needs a value for ${listNames(missing.map((field) => field.name))}`;
  checker.error("E0322", message, name, { fixes: [fix] });
}
