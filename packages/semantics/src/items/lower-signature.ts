/** From the header of a declaration to its signature. */
import { type Database, query } from "@nexacore/query";
import type {
  Attribute,
  Expression,
  FunctionHeader,
  ImplHeader,
  Parameter,
  StructHeader,
  TraitHeader,
  TypeParameter,
} from "@nexacore/syntax";
import { forEachChild, type SyntaxNode } from "@nexacore/syntax";
import { type ItemId, isStandard } from "../ids.ts";
import { type ItemSummary, itemSummary } from "../source/summaries.ts";
import {
  APP_ERROR,
  BOOL,
  ERROR,
  namedType,
  parameterType,
  resultOf,
  type Type,
  VOID,
} from "../types/type.ts";
import { declareParameters, lowerBound, lowerType } from "./lower-types.ts";
import { Resolver } from "./resolver.ts";
import type {
  AttributeValue,
  Bound,
  FieldSignature,
  FunctionSignature,
  Generics,
  ImplSignature,
  ParameterSignature,
  Signature,
  StructSignature,
  TraitSignature,
} from "./signature.ts";

export const NO_GENERICS: Generics = { parameters: [], inherited: 0, bounds: [] };
const NO_ATTRIBUTES: readonly AttributeValue[] = [];

export const signature = query("signature", (db: Database, item: ItemId): Signature => {
  const summary = itemSummary(db, item);
  return summary ? lowerSignature(new Resolver(db, item, false), summary) : { kind: "none" };
});

/** Leaves the item's type parameters and `Self` in the resolver's scope. */
export function lowerSignature(resolver: Resolver, summary: ItemSummary): Signature {
  const { header } = summary;
  const outer = enterOwner(resolver, summary.owner);
  switch (header.kind) {
    case "function":
      return lowerFunction(resolver, header, summary.owner, outer);
    case "test": {
      const parameters = header.parameters.map((each) => lowerParameter(resolver, each));
      const plain = plainFunction(null, NO_GENERICS, parameters, resultOf(VOID, APP_ERROR));
      return { ...plain, isAsync: summary.isAsyncTest };
    }
    case "struct":
      return summary.owner
        ? lowerClause(resolver, summary.owner)
        : lowerStruct(resolver, header, summary);
    case "enum": {
      const generics = lowerTypeGenerics(resolver, header.typeParameters);
      const variants = header.variants.map((variant) => ({
        name: variant.name.text,
        fields: variant.fields.map((field) =>
          plainField(field.name?.text ?? "", lowerType(resolver, field.type)),
        ),
        attributes: lowerAttributes(variant.attributes),
      }));
      return { kind: "enum", generics, variants, attributes: lowerAttributes(header.attributes) };
    }
    case "trait":
      return lowerTrait(resolver, header, summary.members);
    case "impl":
      return lowerImpl(resolver, header, summary.members);
    case "constant":
      return { kind: "constant", declaredType: header.type && lowerType(resolver, header.type) };
    case "alias": {
      const generics = lowerGenerics(resolver, header.typeParameters, NO_GENERICS);
      return { kind: "alias", generics, target: lowerType(resolver, header.target) };
    }
    case "use":
      return { kind: "none" };
  }
}

export function plainField(name: string, type: Type): FieldSignature {
  return { name, type, isPrivate: false, hasDefault: false, attributes: NO_ATTRIBUTES };
}

export function findAttribute(
  attributes: readonly AttributeValue[],
  name: string,
): AttributeValue | undefined {
  return attributes.find((attribute) => attribute.name === name);
}

function enterOwner(resolver: Resolver, owner: ItemId | null): Generics {
  const outer = owner && signature(resolver.db, owner);
  if (!owner || !outer || !("generics" in outer)) return NO_GENERICS;
  const { parameters } = outer.generics;
  resolver.typeParameters = parameters;
  if (outer.kind === "impl") resolver.selfType = outer.target;
  else if (outer.kind === "trait") resolver.selfType = parameters[0] ?? ERROR;
  else resolver.selfType = namedType(owner, parameters);
  return outer.generics;
}

function lowerGenerics(
  resolver: Resolver,
  nodes: readonly TypeParameter[],
  outer: Generics,
): Generics {
  const inherited = outer.parameters.length;
  if (nodes.length === 0 && inherited === 0) return NO_GENERICS;
  const parameters = declareParameters(nodes, outer.parameters);
  resolver.typeParameters = parameters;
  const bounds = [...outer.bounds];
  nodes.forEach((node, index) => {
    resolver.refer(node.name, { kind: "typeParameter", name: node.name.text });
    for (const trait of node.bounds) {
      const bound = lowerBound(resolver, parameters[inherited + index] ?? ERROR, trait);
      if (bound) bounds.push(bound);
    }
    if (node.defaultType && resolver.reportsErrors) lowerType(resolver, node.defaultType);
  });
  return { parameters, inherited, bounds };
}

function lowerTypeGenerics(resolver: Resolver, nodes: readonly TypeParameter[]): Generics {
  const generics = lowerGenerics(resolver, nodes, NO_GENERICS);
  resolver.selfType = namedType(resolver.item, generics.parameters);
  return generics;
}

function lowerFunction(
  resolver: Resolver,
  header: FunctionHeader,
  owner: ItemId | null,
  outer: Generics,
): FunctionSignature {
  const generics = lowerGenerics(resolver, header.typeParameters, outer);
  const attributes = lowerAttributes(header.attributes);
  const has = (name: string): boolean =>
    isStandard(resolver.item.module) && findAttribute(attributes, name) !== undefined;
  let implementation: FunctionSignature["implementation"] = header.hasBody ? "body" : "required";
  if (header.linkage === "extern") implementation = "extern";
  else if (has("intrinsic")) implementation = "intrinsic";
  else if (has("runtime")) implementation = "runtime";
  return {
    kind: "function",
    owner,
    generics,
    parameters: header.parameters.map((parameter) => lowerParameter(resolver, parameter)),
    returnType: header.returnType ? lowerType(resolver, header.returnType) : VOID,
    hasReceiver: owner !== null && header.parameters[0]?.name.text === "self",
    isAsync: header.isAsync,
    isPrivate: header.visibility === "priv",
    isExported: header.linkage === "export",
    implementation,
    tracksCaller: has("track_caller"),
    attributes,
  };
}

function lowerParameter(resolver: Resolver, node: Parameter): ParameterSignature {
  return {
    name: node.name.text,
    type: node.type ? lowerType(resolver, node.type) : (resolver.selfType ?? ERROR),
    isVar: node.isVar,
    hasDefault: node.defaultValue !== null,
  };
}

function plainFunction(
  owner: ItemId | null,
  generics: Generics,
  parameters: readonly ParameterSignature[],
  returnType: Type,
): FunctionSignature {
  return {
    kind: "function",
    owner,
    generics,
    parameters,
    returnType,
    hasReceiver: false,
    isAsync: false,
    isPrivate: false,
    isExported: false,
    implementation: "body",
    tracksCaller: false,
    attributes: NO_ATTRIBUTES,
  };
}

function lowerClause(resolver: Resolver, struct: ItemId): Signature {
  const owner = signature(resolver.db, struct);
  if (owner.kind !== "struct") return { kind: "none" };
  const parameters = owner.fields.map(({ name, type }) => ({
    name,
    type,
    isVar: false,
    hasDefault: false,
  }));
  return plainFunction(struct, owner.generics, parameters, BOOL);
}

function lowerStruct(
  resolver: Resolver,
  header: StructHeader,
  summary: ItemSummary,
): StructSignature {
  const generics = lowerTypeGenerics(resolver, header.typeParameters);
  const attributes = lowerAttributes(header.attributes);
  const fields = header.fields.map((field) => ({
    name: field.name.text,
    type: lowerType(resolver, field.type),
    isPrivate: field.visibility === "priv",
    hasDefault: field.defaultValue !== null,
    attributes: lowerAttributes(field.attributes),
  }));
  const special = (["builtin", "shared"] as const).find(
    (name) => isStandard(summary.id.module) && findAttribute(attributes, name),
  );
  const constraints = summary.members.flatMap((test) => {
    const clause = itemSummary(resolver.db, test)?.clause;
    const node = clause && header.fields[clause.field]?.constraint;
    if (!clause || !node) return [];
    const mentions = fields.flatMap(({ name }, index) => (mentionsName(node, name) ? [index] : []));
    return [{ field: clause.field, mentions, text: clause.text, test }];
  });
  return {
    kind: "struct",
    generics,
    fields,
    semantics: special ?? "value",
    constraints,
    attributes,
  };
}

function mentionsName(node: SyntaxNode, name: string): boolean {
  let found = node.kind === "name" && node.text === name;
  forEachChild(node, (child) => {
    found ||= mentionsName(child, name);
  });
  return found;
}

function lowerTrait(
  resolver: Resolver,
  header: TraitHeader,
  methods: readonly ItemId[],
): TraitSignature {
  const self = parameterType(0, "Self");
  resolver.selfType = self;
  const own = lowerGenerics(resolver, header.typeParameters, {
    ...NO_GENERICS,
    parameters: [self],
  });
  const isImplemented: Bound = {
    subject: self,
    trait: resolver.item,
    args: own.parameters.slice(1),
  };
  return {
    kind: "trait",
    generics: { parameters: own.parameters, inherited: 0, bounds: [isImplemented, ...own.bounds] },
    supertraits: header.supertraits.flatMap((node) => lowerBound(resolver, self, node) ?? []),
    methods,
    attributes: lowerAttributes(header.attributes),
  };
}

function lowerImpl(
  resolver: Resolver,
  header: ImplHeader,
  methods: readonly ItemId[],
): ImplSignature {
  const generics = lowerGenerics(resolver, header.typeParameters, NO_GENERICS);
  const target = lowerType(resolver, header.target);
  resolver.selfType = target;
  const implemented = header.trait && lowerBound(resolver, target, header.trait);
  return { kind: "impl", generics, target, implemented, methods };
}

function lowerAttributes(nodes: readonly Attribute[]): readonly AttributeValue[] {
  if (nodes.length === 0) return NO_ATTRIBUTES;
  return nodes.map((node) => ({
    name: node.name.text,
    args: node.args.map(({ name, value }) =>
      !name && value.kind === "name" ? [value.text, ""] : [name?.text ?? "", literalText(value)],
    ),
  }));
}

function literalText(node: Expression): string {
  if (node.kind === "string") return node.parts.filter((part) => typeof part === "string").join("");
  return node.kind === "int" || node.kind === "bool" ? String(node.value) : "";
}
