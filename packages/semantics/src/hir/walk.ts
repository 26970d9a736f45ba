import type { Expression, Statement } from "./hir.ts";

/** Visits every expression in a tree, parents first, and the bodies of closures too. */
export function walk(node: Statement | null, visit: (expression: Expression) => void): void {
  const descend = (child: Statement): void => {
    if (child.kind !== "let" && child.kind !== "defer") visit(child);
    forEachChild(child, descend);
  };
  if (node) descend(node);
}

/** Whether any expression that `walk` visits passes the test. */
export function contains(
  node: Statement | null,
  test: (expression: Expression) => boolean,
): boolean {
  let found = false;
  walk(node, (expression) => {
    found ||= test(expression);
  });
  return found;
}

/** In the order of evaluation. */
export function forEachChild(node: Statement, visit: (child: Statement) => void): void {
  switch (node.kind) {
    case "literal":
    case "local":
    case "constant":
    case "default":
    case "break":
    case "continue":
    case "invalid":
      break;
    case "interpolate":
      for (const part of node.parts) if (typeof part !== "string") visit(part);
      break;
    case "construct":
      for (const { value } of node.fields) visit(value);
      break;
    case "list":
      for (const element of node.elements) visit(element);
      break;
    case "field":
      visit(node.target);
      break;
    case "element":
      visit(node.target);
      visit(node.index);
      break;
    case "mapValue":
      visit(node.target);
      visit(node.key);
      break;
    case "call":
      for (const { value } of node.args) visit(value);
      break;
    case "callValue":
      visit(node.callee);
      for (const argument of node.args) visit(argument);
      break;
    case "closure":
    case "toDyn":
    case "return":
    case "let":
      visit(node.value);
      break;
    case "unary":
      visit(node.operand);
      break;
    case "arithmetic":
    case "comparison":
    case "logical":
      visit(node.left);
      visit(node.right);
      break;
    case "assign":
      visit(node.target);
      visit(node.value);
      break;
    case "block":
      for (const statement of node.statements) visit(statement);
      if (node.result) visit(node.result);
      break;
    case "if":
      for (const branch of node.branches) {
        visit(branch.condition);
        visit(branch.body);
      }
      if (node.otherwise) visit(node.otherwise);
      break;
    case "match":
      visit(node.subject);
      for (const arm of node.arms) {
        if (arm.guard) visit(arm.guard);
        visit(arm.body);
      }
      break;
    case "loop":
    case "defer":
      visit(node.body);
      break;
    case "forRange":
      visit(node.start);
      visit(node.end);
      visit(node.body);
      break;
    case "forList":
      visit(node.list);
      visit(node.body);
      break;
    default:
      node satisfies never;
  }
}
