/** `some(x)`, `Shape.empty`, `circle(radius: r)`, and paths that turn out to be constants. */
import type { Name, VariantPattern } from "@nexacore/syntax";
import { VALUE_HABITS } from "../habits.ts";
import * as build from "../hir/build.ts";
import type * as hir from "../hir/hir.ts";
import { variantsOf } from "../items/lookup.ts";
import type { VariantSignature } from "../items/signature.ts";
import {
  type Definition,
  definitionOf,
  describeDefinition,
  findVariant,
  UNKNOWN,
  type VariantDefinition,
  variantNames,
} from "../modules/definitions.ts";
import { isDamaged } from "../source/item-syntax.ts";
import { nearMiss } from "../source/reporter.ts";
import { counted } from "../spelling.ts";
import { ERROR, isNamed, type Type } from "../types/type.ts";
import type { Checker } from "./checker.ts";
import { reportValueHabit } from "./name-errors.ts";
import { builtinConstant, instantiateType } from "./names.ts";
import { knownType } from "./obligations.ts";
import { checkConstant, checkPattern, type PatternContext, requireShape } from "./patterns.ts";

export function checkVariantPattern(
  context: PatternContext,
  node: VariantPattern,
  type: Type,
): hir.Pattern {
  const { checker } = context;
  const definition = resolveVariant(checker, node, type);
  if (definition.kind === "constant" && !node.fields)
    return checkConstant(checker, definition.item, node, type);
  if (definition.kind === "variant") {
    const owner = definitionOf(checker.db, definition.item);
    const shape =
      isNamed(type, definition.item) || !owner ? type : instantiateType(checker, owner, [], node);
    const variant =
      requireShape(checker, shape, type, node) && variantsOf(checker.db, shape)[definition.index];
    if (variant) return checkFields(context, node, definition, variant);
  } else if (definition.kind !== "unknown") {
    const message = `this is ${describeDefinition(definition)}, not a variant`;
    checker.error("E0205", message, node.path.at(-1) ?? node);
  }
  checker.invalid(node);
  for (const field of node.fields ?? []) checkPattern(context, field.pattern, ERROR);
  return build.WILDCARD;
}

function resolveVariant(checker: Checker, node: VariantPattern, subject: Type): Definition {
  const { db, resolver } = checker;
  const [first, second] = node.path;
  if (!first) return UNKNOWN;
  if (second) return resolveQualified(checker, node.path, first, second);

  const ours = resolver.peek(first.text) ? undefined : VALUE_HABITS.get(first.text);
  const own = subject.kind === "named" ? findVariant(db, subject.item, first.text) : null;
  if (ours && !own) reportValueHabit(checker, first, ours);
  const visible = own ?? resolver.lookUp(ours ?? first.text);
  if (visible?.kind === "variant") {
    resolver.refer(first, visible);
    return visible;
  }
  const type = knownType(checker, subject, node);
  if (type.kind === "error") return UNKNOWN;
  if (type.kind === "named" && variantNames(db, type.item).length > 0)
    return resolver.variant(type.item, first);
  return resolver.resolvePath(node.path, "variant");
}

function resolveQualified(
  checker: Checker,
  path: readonly Name[],
  first: Name,
  second: Name,
): Definition {
  const { db, resolver } = checker;
  const outer = resolver.peek(first.text);
  const type =
    first.text === "Self"
      ? resolver.selfType
      : outer?.kind === "alias"
        ? instantiateType(checker, outer, [], first)
        : null;
  if (type?.kind === "named" && path.length === 2) {
    resolver.refer(first, resolver.lookUp(first.text) ?? UNKNOWN);
    return resolver.variant(type.item, second);
  }
  const constant = outer?.kind === "struct" && builtinConstant(db, outer.item, second.text);
  if (constant) {
    resolver.refer(first, outer);
    resolver.refer(second, constant);
    return constant;
  }
  return resolver.resolvePath(path, "variant");
}

function checkFields(
  context: PatternContext,
  node: VariantPattern,
  definition: VariantDefinition,
  variant: VariantSignature,
): hir.Pattern {
  const { checker } = context;
  const written = node.fields ?? [];
  const fields = variant.fields.map(() => build.WILDCARD);
  const given = new Set<number>();
  let hasBadName = false;
  written.forEach(({ name, pattern }, order) => {
    const index = name ? variant.fields.findIndex((field) => field.name === name.text) : order;
    if (name && index >= 0)
      checker.resolver.refer(name, {
        kind: "field",
        item: definition.item,
        variant: definition.index,
        index,
      });
    if (name && (index < 0 || given.has(index))) {
      hasBadName = true;
      const message =
        index < 0
          ? `\`${variant.name}\` has no field \`${name.text}\``
          : `\`${name.text}\` is given twice`;
      checker.error(
        "E0504",
        message,
        name,
        nearMiss(
          name,
          variant.fields.map((field) => field.name),
        ),
      );
    }
    const checked = checkPattern(context, pattern, variant.fields[index]?.type ?? ERROR);
    if (fields[index]) fields[index] = checked;
    given.add(index);
  });
  const fits = node.hasRest
    ? written.length <= fields.length
    : given.size === fields.length && written.length === fields.length;
  if (!fits && !hasBadName) {
    if (isDamaged(checker.db, definition.item)) checker.invalid(node);
    else {
      const fixes = node.fields
        ? []
        : [checker.resolver.insertAfter(node, "(..)", "Ignore them with `(..)`")];
      const message = `\`${variant.name}\` holds ${counted(fields.length, "value")}, but this pattern has ${written.length}`;
      checker.error("E0504", message, node, { fixes });
    }
  }
  return build.variantPattern(definition.index, fields);
}
