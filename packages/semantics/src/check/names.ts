/** What `x`, `env.get`, `Shape.circle` and `Channel<Int>.new` stand for, called or not. */
import type { Database } from "@nexacore/query";
import type {
  Expression,
  Name,
  NameExpression,
  Span,
  TypeApplication,
  TypeNode,
} from "@nexacore/syntax";
import { constantType } from "../constants/types.ts";
import * as build from "../hir/build.ts";
import type * as hir from "../hir/hir.ts";
import { type ItemId, isStandard } from "../ids.ts";
import { functionReferent } from "../items/facts.ts";
import { structOf, traitSignature } from "../items/lookup.ts";
import { applyDefinition, lowerArguments, typeExpansion } from "../items/lower-types.ts";
import {
  type Definition,
  definitionOf,
  findVariant,
  type ItemDefinition,
  moduleDefinitions,
  UNKNOWN,
  type VariantDefinition,
} from "../modules/definitions.ts";
import { nearMiss } from "../source/reporter.ts";
import { ERROR, NO_TYPES, namedType, substitute, type Type } from "../types/type.ts";
import type { Checker, Frame } from "./checker.ts";
import { functionValue, variantValue } from "./function-values.ts";
import { findMethod } from "./methods.ts";
import { reportMissingMember } from "./missing-members.ts";
import { reportNotValue, reportUnknownValue } from "./name-errors.ts";
import { requireTypeBounds } from "./obligations.ts";
import type { Binding } from "./scopes.ts";

/** The meaning of an expression that is a path, and not a local or a part of a value. */
export type Path =
  | FunctionPath
  | VariantPath
  | { readonly kind: "type"; readonly type: Type }
  | { readonly kind: "definition"; readonly definition: Definition };

export interface FunctionPath {
  readonly kind: "function";
  readonly item: ItemId;
  readonly name: Span;
  /** The type arguments of the impl or trait that declares the function. */
  readonly inherited: readonly Type[];
  /** The function's own type arguments, where the source writes them: `decode<User>`. */
  readonly explicit: readonly TypeNode[];
}

export interface VariantPath {
  readonly kind: "variant";
  readonly type: Type;
  readonly index: number;
}

const UNKNOWN_PATH: Path = { kind: "definition", definition: UNKNOWN };

export function inferName(
  checker: Checker,
  node: NameExpression,
  hint: Type | null,
): hir.Expression {
  const binding = checker.scopes.find(node.text);
  if (binding) return useBinding(checker, binding, node);
  return pathValue(checker, resolveName(checker, node, hint), node, hint);
}

export function inferTypeApplication(
  checker: Checker,
  node: TypeApplication,
  hint: Type | null,
): hir.Expression {
  const path = resolvePath(checker, node);
  if (path) return pathValue(checker, path, node, hint);
  return checker.error("E0206", "a value takes no type arguments", node);
}

function useBinding(checker: Checker, binding: Binding, at: Span): hir.LocalUse {
  const { local } = binding;
  binding.isUsed = true;
  for (
    let frame: Frame | null = checker.frame;
    frame && frame !== binding.frame;
    frame = frame.parent
  ) {
    if (!frame.captures.includes(local)) frame.captures.push(local);
  }
  checker.resolver.refer(at, { kind: "local", local });
  return build.use(local, at.from);
}

/** Null when the expression is no path, in which case nothing has been reported or recorded. */
export function resolvePath(
  checker: Checker,
  node: Expression,
  hint: Type | null = null,
): Path | null {
  if (!isPath(checker, node)) return null;
  if (node.kind === "name") return resolveName(checker, node, hint);
  if (node.kind === "typeApplication") return applyTypes(checker, node);
  if (node.kind !== "member") return null;
  const outer = resolvePath(checker, node.target);
  return outer && memberOfPath(checker, outer, node.name, node.target);
}

export function pathValue(
  checker: Checker,
  path: Path,
  node: Expression,
  hint: Type | null,
): hir.Expression {
  if (path.kind === "function") return functionValue(checker, path, node, hint);
  if (path.kind === "variant") return variantValue(checker, path, node, hint);
  if (path.kind === "definition" && path.definition.kind === "constant") {
    const { item } = path.definition;
    return { kind: "constant", type: constantType(checker.db, item), at: node.from, item };
  }
  return reportNotValue(checker, path, node);
}

/** A struct, enum or alias, with unknowns for the type arguments that the source leaves out. */
export function instantiateType(
  checker: Checker,
  definition: ItemDefinition,
  nodes: readonly TypeNode[],
  at: Span,
): Type {
  const { db, resolver } = checker;
  if (definition.type && nodes.length === 0) return definition.type;
  if (nodes.length > 0)
    return applyDefinition(db, definition, lowerArguments(resolver, definition, nodes, at));
  const args: Type[] = [];
  definition.typeParameters.forEach((hasDefault, index) => {
    const fallback = (): Type =>
      substitute(typeExpansion(db, definition.item).defaults[index] ?? ERROR, args);
    args.push(checker.fresh(at, hasDefault ? fallback : null));
  });
  return applyDefinition(db, definition, args);
}

/** `Int.MAX` is a constant of the module that declares `Int`. */
export function builtinConstant(db: Database, owner: ItemId, name: string): Definition | null {
  const found = isStandard(owner.module) ? moduleDefinitions(db, owner.module).get(name) : null;
  if (found?.kind !== "constant" || !found.isPublic) return null;
  return structOf(db, namedType(owner))?.semantics === "builtin" ? found : null;
}

/** Decided without reporting, so that `LIMITS.max` and `Color.red.name()` are parts of values. */
function isPath(checker: Checker, node: Expression): boolean {
  if (node.kind === "name") return !checker.scopes.find(node.text);
  if (node.kind === "typeApplication") return isPath(checker, node.target);
  return node.kind === "member" && namespaceOf(checker, node.target) !== null;
}

function namespaceOf(checker: Checker, node: Expression): Definition | null {
  if (node.kind === "typeApplication") return namespaceOf(checker, node.target);
  let definition: Definition | null = null;
  if (node.kind === "name" && !checker.scopes.find(node.text)) {
    if (checker.resolver.genericType(node.text)) return UNKNOWN;
    definition = checker.resolver.lookUp(node.text);
  } else if (node.kind === "member") {
    const outer = namespaceOf(checker, node.target);
    if (outer?.kind === "module")
      definition = checker.resolver.peekMember(outer.module, node.name.text);
  }
  const isValue = !definition || ["function", "constant", "variant"].includes(definition.kind);
  return isValue ? null : definition;
}

function resolveName(checker: Checker, name: Name, hint: Type | null): Path {
  const { resolver } = checker;
  const generic = resolver.genericType(name.text);
  if (generic) {
    resolver.refer(name, { kind: "typeParameter", name: name.text });
    return { kind: "type", type: generic };
  }
  const definition = resolver.lookUp(name.text) ?? reportUnknownValue(checker, name, hint);
  resolver.refer(name, definition);
  return pathOf(checker, definition, name);
}

function pathOf(checker: Checker, definition: Definition, name: Span): Path {
  switch (definition.kind) {
    case "function":
      return { kind: "function", item: definition.item, name, inherited: NO_TYPES, explicit: [] };
    case "struct":
    case "enum":
    case "alias":
      return { kind: "type", type: instantiateType(checker, definition, [], name) };
    case "variant": {
      const owner = definitionOf(checker.db, definition.item);
      if (!owner) return UNKNOWN_PATH;
      return variantPath(checker, instantiateType(checker, owner, [], name), definition, name);
    }
    default:
      return { kind: "definition", definition };
  }
}

function variantPath(checker: Checker, type: Type, variant: VariantDefinition, at: Span): Path {
  // No enum of the library has bounds, and `some` and `ok` are everywhere.
  if (!isStandard(variant.item.module)) requireTypeBounds(checker, type, at);
  return { kind: "variant", type, index: variant.index };
}

function applyTypes(checker: Checker, node: TypeApplication): Path | null {
  const definition = namespaceOf(checker, node.target);
  const path = resolvePath(checker, node.target);
  if (path?.kind === "function") return { ...path, explicit: node.typeArguments };
  if (path?.kind === "type" && definition && "typeParameters" in definition) {
    const type = instantiateType(checker, definition, node.typeArguments, node);
    checker.unifier.unify(path.type, type);
    return { kind: "type", type };
  }
  if (path?.kind !== "definition" || path.definition.kind !== "unknown") {
    checker.error("E0206", "this takes no type arguments", node);
  }
  return UNKNOWN_PATH;
}

function memberOfPath(checker: Checker, outer: Path, name: Name, target: Span): Path {
  const { db, resolver } = checker;
  if (outer.kind === "type") return memberOfType(checker, outer.type, name, target);
  if (outer.kind !== "definition" || name.text === "") return UNKNOWN_PATH;
  const { definition } = outer;
  if (definition.kind === "module")
    return pathOf(checker, resolver.moduleMember(definition.module, name), name);
  if (definition.kind !== "trait") return UNKNOWN_PATH;
  const { methods, generics } = traitSignature(db, definition.item);
  const item = methods.find((method) => method.name === name.text);
  if (!item) {
    const details = nearMiss(
      name,
      methods.map((method) => method.name),
    );
    const message = `the trait \`${definition.item.name}\` has no method \`${name.text}\``;
    checker.error("E0312", message, name, details);
    return UNKNOWN_PATH;
  }
  resolver.refer(name, functionReferent(item));
  const inherited = generics.parameters.map(() => checker.fresh(target));
  return { kind: "function", item, name, inherited, explicit: [] };
}

function memberOfType(checker: Checker, type: Type, name: Name, target: Span): Path {
  const { db, resolver } = checker;
  if (type.kind === "error" || name.text === "") return UNKNOWN_PATH;
  if (type.kind === "named") {
    const variant = findVariant(db, type.item, name.text);
    if (variant) {
      resolver.refer(name, variant);
      return variantPath(checker, type, variant, name);
    }
    const constant = builtinConstant(db, type.item, name.text);
    if (constant) {
      resolver.refer(name, constant);
      return { kind: "definition", definition: constant };
    }
  }
  const method = findMethod(checker, type, name, target);
  if (method === "reported") return UNKNOWN_PATH;
  if (method)
    return { kind: "function", item: method.item, name, inherited: method.inherited, explicit: [] };
  reportMissingMember(checker, type, name, "static");
  return UNKNOWN_PATH;
}
