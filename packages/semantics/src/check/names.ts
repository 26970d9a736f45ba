/** What `x`, `env.get`, `Shape.circle` and `Channel<Int>.new` stand for, called or not. */
import type {
  Expression,
  Name,
  NameExpression,
  Span,
  TypeApplication,
  TypeNode,
} from "@nexacore/syntax";
import { constantType } from "../constants/types.ts";
import { functionReferent } from "../facts.ts";
import { VALUE_HABITS } from "../habits.ts";
import * as build from "../hir/build.ts";
import type * as hir from "../hir/hir.ts";
import type { ItemId } from "../ids.ts";
import { structOf, traitSignature } from "../items/lookup.ts";
import { applyDefinition, lowerArguments, typeExpansion } from "../items/lower-types.ts";
import type { StructSignature } from "../items/signature.ts";
import { known } from "../known.ts";
import {
  type Definition,
  definitionOf,
  describeDefinition,
  findVariant,
  type ItemDefinition,
  moduleDefinitions,
  UNKNOWN,
  variantNames,
} from "../modules/definitions.ts";
import { nearMiss, replaceWith, tokenAt } from "../reporter.ts";
import { listNames } from "../spelling.ts";
import { inherentMethods } from "../traits/impls.ts";
import { showType } from "../types/show.ts";
import { ERROR, isNamed, substitute, type Type } from "../types/type.ts";
import type { Checker, Frame } from "./checker.ts";
import { functionValue, variantValue } from "./function-values.ts";
import { findMethod } from "./methods.ts";
import { reportMissingMember } from "./missing-members.ts";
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
  /** The type arguments of its impl or trait. */
  readonly inherited: readonly Type[];
  /** Its own, where the source gives them. */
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

export function useBinding(checker: Checker, binding: Binding, at: Span): hir.LocalUse {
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

export function reportNotValue(checker: Checker, path: Path, node: Span): hir.Invalid {
  if (path.kind === "type" && path.type.kind !== "error") {
    const name = path.type.kind === "named" ? path.type.item.name : showType(path.type);
    const struct = structOf(checker.db, path.type);
    const notes = struct ? adviseMaking(checker, path.type, name, struct) : [];
    return checker.error("E0205", `\`${name}\` is a type, not a value`, node, { notes });
  }
  if (path.kind !== "definition" || path.definition.kind === "unknown")
    return checker.invalid(node);
  return checker.error(
    "E0205",
    `this is ${describeDefinition(path.definition)}, not a value`,
    node,
  );
}

function adviseMaking(
  checker: Checker,
  type: Type,
  name: string,
  struct: StructSignature,
): string[] {
  if ([known.int, known.float, known.string].some((each) => isNamed(type, each)))
    return [`Convert a value with \`.to_${name.toLowerCase()}()\`.`];
  if (type.kind !== "named") return [];
  const isOpen =
    checker.seesPrivateOf(type.item) || struct.fields.every((field) => !field.isPrivate);
  if (struct.semantics === "value" && isOpen)
    return [`Build one with \`${name} { field: value }\`.`];
  const own = inherentMethods(checker.db, type.item);
  const makers = ["new", "from", "parse"].filter((maker) => own.has(maker));
  return makers.length > 0
    ? [`It has ${listNames(makers.map((maker) => `${name}.${maker}`))}.`]
    : [];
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
      return { kind: "function", item: definition.item, name, inherited: [], explicit: [] };
    case "struct":
    case "enum":
    case "alias":
      return { kind: "type", type: instantiateType(checker, definition, [], name) };
    case "variant": {
      const owner = definitionOf(checker.db, definition.item);
      if (!owner) return UNKNOWN_PATH;
      return {
        kind: "variant",
        type: instantiateType(checker, owner, [], name),
        index: definition.index,
      };
    }
    default:
      return { kind: "definition", definition };
  }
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
    checker.error(
      "E0312",
      `the trait \`${definition.item.name}\` has no method \`${name.text}\``,
      name,
      details,
    );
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
      return { kind: "variant", type, index: variant.index };
    }
    // `Int.MAX` is a constant of the module that declares `Int`.
    const constant =
      structOf(db, type)?.semantics === "builtin" &&
      moduleDefinitions(db, type.item.module).get(name.text);
    if (constant && constant.kind === "constant" && constant.isPublic) {
      resolver.refer(name, constant);
      return { kind: "definition", definition: constant };
    }
  }
  const method = findMethod(checker, type, name, target);
  if (method === "reported") return UNKNOWN_PATH;
  if (method) return { kind: "function", ...method, name, explicit: [] };
  reportMissingMember(checker, type, name, "static");
  return UNKNOWN_PATH;
}

function reportUnknownValue(checker: Checker, name: Name, hint: Type | null): Definition {
  const { db, resolver } = checker;
  checker.faults++;
  const ours = VALUE_HABITS.get(name.text);
  if (ours) {
    checker.error("E0202", `NexaCore spells this \`${ours}\``, name, {
      fixes: [replaceWith(name, ours)],
    });
    return resolver.lookUp(ours) ?? UNKNOWN;
  }
  if (checker.isDamaged) return UNKNOWN;
  if (name.text === "self") {
    checker.error("E0201", "there is no `self` here", name, {
      notes: ["A method names it as its first parameter: `fn label(self)`."],
    });
    return UNKNOWN;
  }
  const ended = [...checker.scopes.bindings.values()].findLast(
    ({ local }) => local.name === name.text,
  );
  if (ended && !checker.line) {
    checker.error("E0201", `there is no value called \`${name.text}\` here`, name, {
      secondary: [{ at: tokenAt(ended.local.at), text: "this one ends with its block" }],
      notes: ["Declare it before the block, or let the block give it: `let x = if c: a else: b`."],
    });
    return UNKNOWN;
  }
  const enums = [...moduleDefinitions(db, resolver.item.module).values()].filter(
    (each) => each.kind === "enum",
  );
  const candidates = [
    ...(hint?.kind === "named" ? [hint.item] : []),
    ...enums.map((each) => each.item),
  ];
  const owner = candidates.find((item) => variantNames(db, item).includes(name.text));
  const isField =
    resolver.selfType &&
    checker.scopes.find("self") &&
    structOf(db, resolver.selfType)?.fields.some((field) => field.name === name.text);
  const qualified = isField ? `self.${name.text}` : owner && `${owner.name}.${name.text}`;
  if (!qualified) return resolver.reportUnknown(name, "value", checker.scopes.names());
  checker.error("E0201", `there is no value called \`${name.text}\` here`, name, {
    label: `did you mean \`${qualified}\`?`,
    fixes: [replaceWith(name, qualified)],
  });
  return UNKNOWN;
}
