import type { ItemFacts, Type } from "@nexacore/semantics";
import type { Expression, SyntaxNode } from "@nexacore/syntax";

type ExpressionFact = ItemFacts["expressions"][number];

/**
 * Matches nodes by kind and span, not by identity: facts are cached across an edit elsewhere in the
 * file, which makes new nodes for the same tokens.
 */
export function factOf(facts: ItemFacts, node: SyntaxNode): ExpressionFact | undefined {
  return facts.expressions.findLast((fact) => isSameNode(fact.node, node));
}

/** Null for what is no value, such as a module's name, and for what has an error. */
export function typeOfExpression(facts: ItemFacts, node: SyntaxNode): Type | null {
  const type = factOf(facts, node)?.type;
  return type && type.kind !== "error" ? type : null;
}

export function isSameNode(left: Expression, right: SyntaxNode): boolean {
  return left.kind === right.kind && left.from === right.from && left.to === right.to;
}
