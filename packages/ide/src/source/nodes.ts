/** Ways through an item's tree that start at its declaration. */
import {
  type Block,
  type Declaration,
  forEachChild,
  type Header,
  type Parameter,
  type PathType,
  parseBody,
  type SourceFile,
  type Span,
  type SyntaxNode,
  type TypeParameter,
} from "@nexacore/syntax";

export interface Tree {
  readonly header: Header;
  readonly body: Block | null;
}

export function treeOf(file: SourceFile, declaration: Declaration): Tree {
  return { header: declaration.header, body: parseBody(file, declaration).body };
}

export function forEachNode(tree: Tree, visit: (node: SyntaxNode) => void): void {
  const descend = (node: SyntaxNode): void => {
    visit(node);
    forEachChild(node, descend);
  };
  rootsOf(tree).forEach(descend);
}

/** The nodes that hold a token, innermost first. */
export function nodesAround(tree: Tree, token: number): SyntaxNode[] {
  const nodes: SyntaxNode[] = [];
  const descend = (node: SyntaxNode): void => {
    if (!contains(node, token)) return;
    nodes.push(node);
    forEachChild(node, descend);
  };
  rootsOf(tree).forEach(descend);
  return nodes.reverse();
}

export function contains(span: Span, token: number): boolean {
  return span.from <= token && token < span.to;
}

export function typeParametersOf(header: Header): readonly TypeParameter[] {
  return "typeParameters" in header ? header.typeParameters : [];
}

export function parametersIn(header: Header): readonly Parameter[] {
  return "parameters" in header ? header.parameters : [];
}

/** The paths in a header that name traits rather than types. */
export function traitPathsOf(header: Header): PathType[] {
  const bounds = typeParametersOf(header).flatMap((parameter) => parameter.bounds);
  if (header.kind === "trait") return [...bounds, ...header.supertraits];
  return header.kind === "impl" && header.trait ? [...bounds, header.trait] : bounds;
}

function rootsOf({ header, body }: Tree): SyntaxNode[] {
  return [
    ...traitPathsOf(header),
    ...typeParametersOf(header).map((parameter) => parameter.defaultType),
    ...parametersIn(header).flatMap(({ type, defaultValue }) => [type, defaultValue]),
    ...otherPartsOf(header),
    body,
  ].filter((node) => node !== null);
}

function otherPartsOf(header: Header): (SyntaxNode | null)[] {
  switch (header.kind) {
    case "function":
      return [header.returnType];
    case "struct":
      return header.fields.flatMap((field) => [field.type, field.defaultValue, field.constraint]);
    case "enum":
      return header.variants.flatMap((variant) => variant.fields.map((field) => field.type));
    case "constant":
      return [header.type, header.value];
    case "impl":
    case "alias":
      return [header.target];
    case "trait":
    case "test":
    case "use":
      return [];
  }
}
