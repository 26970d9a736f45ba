/** From the syntax of types to types. */
import { type Database, query } from "@nexacore/query";
import type { Name, PathType, Span, TypeNode, TypeParameter } from "@nexacore/syntax";
import { TYPE_HABITS } from "../habits.ts";
import type { ItemId } from "../ids.ts";
import { MAX_TYPE_SIZE } from "../limits.ts";
import {
  type Definition,
  describeDefinition,
  type ItemDefinition,
} from "../modules/definitions.ts";
import { replaceWith } from "../source/reporter.ts";
import { itemSummary } from "../source/summaries.ts";
import { counted } from "../spelling.ts";
import {
  dynType,
  ERROR,
  functionType,
  HAS_ERROR,
  NEVER,
  namedType,
  type ParameterType,
  parameterType,
  substitute,
  type Type,
  tupleType,
  VOID,
} from "../types/type.ts";
import { hasBoundedReferences } from "./cycles.ts";
import { Resolver } from "./resolver.ts";
import type { Bound } from "./signature.ts";

export function lowerType(resolver: Resolver, node: TypeNode): Type {
  const type = lowerShape(resolver, node);
  if (type.size <= MAX_TYPE_SIZE) return type;
  const message = `this type has more than ${MAX_TYPE_SIZE} parts`;
  if (!(type.flags & HAS_ERROR)) resolver.report("E0610", message, node);
  return ERROR;
}

function lowerShape(resolver: Resolver, node: TypeNode): Type {
  switch (node.kind) {
    case "path":
      return lowerPathType(resolver, node);
    case "tuple":
      return tupleType(node.elements.map((element) => lowerType(resolver, element)));
    case "function":
      return functionType(
        node.parameters.map((parameter) => lowerType(resolver, parameter.type)),
        node.parameters.map((parameter) => parameter.isVar),
        node.returnType ? lowerType(resolver, node.returnType) : VOID,
        node.isAsync,
      );
    case "dyn":
      return lowerDynType(resolver, node.trait);
    case "error":
      return ERROR;
  }
}

/** Null when the trait is unknown, which has been reported. */
export function lowerBound(resolver: Resolver, subject: Type, node: PathType): Bound | null {
  const definition = resolveTypeName(resolver, node.segments, "trait");
  if (definition.kind === "trait") {
    const args = lowerArguments(resolver, definition, node.typeArguments, node);
    return { subject, trait: definition.item, args };
  }
  if (definition.kind !== "unknown") {
    const message = `\`${lastName(node)}\` is ${describeDefinition(definition)}, not a trait`;
    resolver.report("E0205", message, node);
  }
  return null;
}

/** A struct, enum or alias with all of its arguments. */
export function applyDefinition(db: Database, definition: ItemDefinition, args: Type[]): Type {
  if (definition.kind !== "alias") return definition.type ?? namedType(definition.item, args);
  return substitute(typeExpansion(db, definition.item).target, args);
}

/** Lowers the arguments that are written, and adds the defaults of those that are not. */
export function lowerArguments(
  resolver: Resolver,
  definition: ItemDefinition,
  nodes: readonly TypeNode[],
  at: Span,
): Type[] {
  const { item, typeParameters } = definition;
  const args = nodes.map((node) => lowerType(resolver, node));
  if (args.length === typeParameters.length) return args;
  const required = typeParameters.lastIndexOf(false) + 1;
  if (args.length < required || args.length > typeParameters.length) {
    const wanted = args.length < required ? required : typeParameters.length;
    const message = `\`${item.name}\` takes ${counted(wanted, "type argument")}, but has ${args.length} here`;
    resolver.report("E0206", message, at);
    return typeParameters.map(() => ERROR);
  }
  const { defaults } = typeExpansion(resolver.db, item);
  for (const fallback of defaults.slice(args.length))
    args.push(substitute(fallback ?? ERROR, args));
  return args;
}

export function declareParameters(
  nodes: readonly TypeParameter[],
  inherited: readonly ParameterType[] = [],
): readonly ParameterType[] {
  if (nodes.length === 0) return inherited;
  const own = nodes.map((node, index) => parameterType(inherited.length + index, node.name.text));
  return [...inherited, ...own];
}

interface TypeExpansion {
  /** What an alias stands for. */
  readonly target: Type;
  readonly defaults: readonly (Type | null)[];
}

/** What a mention of the item expands to: an alias's target, and its type parameters' defaults. */
export const typeExpansion = query("typeExpansion", (db: Database, item: ItemId): TypeExpansion => {
  const header = itemSummary(db, item)?.header;
  if (!header || !("typeParameters" in header)) return { target: ERROR, defaults: [] };
  const resolver = new Resolver(db, item, false);
  resolver.typeParameters = declareParameters(header.typeParameters);
  const isSafe = hasBoundedReferences(item, (each) => expandedItems(db, each));
  const lower = (node: TypeNode): Type => (isSafe ? lowerType(resolver, node) : ERROR);
  return {
    target: header.kind === "alias" ? lower(header.target) : ERROR,
    defaults: header.typeParameters.map(({ defaultType }) => defaultType && lower(defaultType)),
  };
});

/** The items whose `typeExpansion` is needed to compute the `typeExpansion` of this one. */
export const expandedItems = query("expandedItems", (db: Database, item: ItemId): ItemId[] => {
  const header = itemSummary(db, item)?.header;
  if (!header || !("typeParameters" in header)) return [];
  const resolver = new Resolver(db, item, false);
  resolver.typeParameters = declareParameters(header.typeParameters);
  const found: ItemId[] = [];
  const visit = (node: TypeNode | null): void => {
    if (node?.kind === "tuple") node.elements.forEach(visit);
    if (node?.kind === "dyn") visit(node.trait);
    if (node?.kind === "function") {
      [...node.parameters.map((parameter) => parameter.type), node.returnType].forEach(visit);
    }
    if (node?.kind !== "path" || resolver.genericType(node.segments[0]?.text ?? "")) return;
    const definition = resolveTypeName(resolver, node.segments, "type");
    if ("typeParameters" in definition) {
      const usesDefaults = node.typeArguments.length < definition.typeParameters.length;
      if (definition.kind === "alias" || usesDefaults) found.push(definition.item);
    }
    node.typeArguments.forEach(visit);
  };
  if (header.kind === "alias") visit(header.target);
  for (const parameter of header.typeParameters) visit(parameter.defaultType);
  return found;
});

function lowerPathType(resolver: Resolver, node: PathType): Type {
  const simple = simpleType(resolver, node.segments);
  if (simple) {
    if (node.typeArguments.length > 0) {
      resolver.report("E0206", `\`${lastName(node)}\` takes no type arguments`, node);
    }
    return simple;
  }
  const definition = resolveTypeName(resolver, node.segments, "type");
  if (definition.kind === "struct" || definition.kind === "enum" || definition.kind === "alias") {
    if (definition.type && node.typeArguments.length === 0) return definition.type;
    const args = lowerArguments(resolver, definition, node.typeArguments, node);
    return applyDefinition(resolver.db, definition, args);
  }
  for (const argument of node.typeArguments) lowerType(resolver, argument);
  const name = lastName(node);
  if (definition.kind === "trait") {
    resolver.report("E0205", `\`${name}\` is a trait, not a type`, node, {
      notes: [
        `Write \`dyn ${name}\` for any value that has it, or use a parameter \`<T: ${name}>\`.`,
      ],
      fixes: [resolver.insertBefore(node, "dyn ", `Change to \`dyn ${name}\``)],
    });
  } else if (definition.kind !== "unknown") {
    resolver.report("E0205", `\`${name}\` is ${describeDefinition(definition)}, not a type`, node);
  }
  return ERROR;
}

/** A type with no declaration of its own: `Self`, a type parameter, Void or Never. */
function simpleType(resolver: Resolver, path: readonly Name[]): Type | null {
  const name = path[0];
  if (!name || path.length > 1) return null;
  const generic = resolver.genericType(name.text);
  if (generic) {
    resolver.refer(name, { kind: "typeParameter", name: name.text });
    return generic;
  }
  const type = name.text === "Void" ? VOID : name.text === "Never" ? NEVER : null;
  return type && !resolver.lookUp(name.text) ? type : null;
}

function resolveTypeName(resolver: Resolver, path: readonly Name[], noun: string): Definition {
  const name = path[0];
  const ours = name && path.length === 1 ? TYPE_HABITS.get(name.text) : undefined;
  if (!name || !ours || resolver.lookUp(name.text)) return resolver.resolvePath(path, noun);
  resolver.report("E0202", `NexaCore calls this ${noun} \`${ours}\``, name, {
    fixes: [replaceWith(name, ours)],
  });
  return { kind: "unknown" };
}

function lowerDynType(resolver: Resolver, node: PathType): Type {
  const bound = lowerBound(resolver, ERROR, node);
  if (!bound) return ERROR;
  resolver.uncheckedDynTypes.push({ trait: bound.trait, at: node });
  return dynType(bound.trait, bound.args);
}

export function lastName(node: PathType): string {
  return node.segments.at(-1)?.text ?? "";
}
