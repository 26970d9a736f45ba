import type { Condition, Pattern, Statement, TypeNode } from "./index.ts";

export type SyntaxNode = Statement | Pattern | TypeNode;

type Visit = (child: SyntaxNode) => void;

/** Visits the statements, expressions, patterns and types right under `node`, in source order. */
export function forEachChild(node: SyntaxNode, visit: Visit): void {
  for (const child of childrenOf(node)) if (child !== null) visit(child);
}

type Children = readonly (SyntaxNode | null)[];

const NO_CHILDREN: Children = [];

/** A few kinds name an expression, a pattern and a type alike; their fields tell them apart. */
function childrenOf(node: SyntaxNode): Children {
  switch (node.kind) {
    case "int":
    case "float":
    case "bool":
    case "name":
    case "wildcard":
    case "break":
    case "continue":
    case "error":
      return NO_CHILDREN;
    case "string":
      return node.parts.map((part) => (typeof part === "string" ? null : part.value));
    case "parenthesized":
      return [node.inner];
    case "tuple":
      return node.elements;
    case "list":
      return "elements" in node ? node.elements : [...node.before, node.rest, ...node.after];
    case "map":
      return node.entries.flatMap(({ key, value }) => [key, value]);
    case "struct": {
      if (!("base" in node)) return node.fields.map((field) => field.pattern);
      const values = node.fields.map((field) => field.value);
      if (node.base !== null) values.push(node.base);
      return [...node.typeArguments, ...values.sort((a, b) => a.from - b.from)];
    }
    case "member":
      return [node.target];
    case "typeApplication":
      return [node.target, ...node.typeArguments];
    case "index":
      return [node.target, node.index];
    case "call":
      return [node.callee, ...node.args.map((argument) => argument.value)];
    case "unary":
    case "try":
    case "await":
    case "spawn":
      return [node.operand];
    case "binary":
      return [node.left, node.right];
    case "range":
      return [node.start, node.end];
    case "assignment":
      return [node.target, node.value];
    case "closure":
      return [
        ...node.parameters.flatMap(({ pattern, type }) => [pattern, type]),
        node.returnType,
        node.body,
      ];
    case "block":
      return node.statements;
    case "if":
      return [
        ...node.branches.flatMap(({ condition, body }) => [...partsOf(condition), body]),
        node.otherwise,
      ];
    case "match":
      return [
        node.subject,
        ...node.arms.flatMap(({ pattern, guard, body }) => [pattern, guard, body]),
      ];
    case "return":
    case "literal":
      return [node.value];
    case "fail":
      return [node.error];
    case "let":
      return [node.pattern, node.type, node.value];
    case "while":
      return [...partsOf(node.condition), node.body];
    case "for":
      return [node.pattern, node.source, node.body];
    case "defer":
      return [node.body];
    case "variant":
      return node.fields?.map((field) => field.pattern) ?? NO_CHILDREN;
    case "or":
      return node.alternatives;
    case "path":
      return node.typeArguments;
    case "function":
      return [...node.parameters.map((parameter) => parameter.type), node.returnType];
    case "dyn":
      return [node.trait];
  }
}

function partsOf({ pattern, value }: Condition): Children {
  return [pattern, value];
}
