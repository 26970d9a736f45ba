/** The places that `test --coverage` counts: each function's start, statement, arm and branch. */
import { forEachHirChild, type hir } from "@nexacore/semantics";
import type { Builder } from "./builder.ts";

/** Gives those of a body, and of the closures in it. */
export function countedNodes(body: hir.Body): Set<hir.Statement> {
  const nodes = new Set<hir.Statement>();
  const add = (node: hir.Statement | null): void => {
    if (node && node.kind !== "block" && node.kind !== "defer") nodes.add(node);
  };
  const visit = (node: hir.Statement): void => {
    for (const step of stepsOf(node)) add(step);
    forEachHirChild(node, visit);
  };
  add(body.value);
  visit(body.value);
  return nodes;
}

function stepsOf(node: hir.Statement): readonly (hir.Statement | null)[] {
  switch (node.kind) {
    case "block":
      return [...node.statements, node.result];
    case "if":
      return [...node.branches.map((branch) => branch.body), node.otherwise];
    case "match":
      return node.arms.map((arm) => arm.body);
    case "closure":
      return [node.value];
    case "defer":
      return [node.body];
    default:
      return [];
  }
}

export function countIfWanted(b: Builder, node: hir.Statement): void {
  if (!b.lowering.counted?.has(node)) return;
  b.at = node.at;
  b.emit("count_place", []);
}
