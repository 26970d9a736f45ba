/** HIR as text, for `--emit hir` and for tests. */
import type { Database } from "@nexacore/query";
import { checkItem } from "./check/item.ts";
import type * as hir from "./hir/hir.ts";
import { forEachChild } from "./hir/walk.ts";
import type { ModuleId } from "./ids.ts";
import { moduleItems } from "./items/lookup.ts";
import { showType } from "./types/show.ts";

export function dumpHir(db: Database, module: ModuleId): string {
  const lines: string[] = [];
  const print = (node: hir.Statement, depth: number): void => {
    const type = node.kind === "let" || node.kind === "defer" ? "" : `: ${showType(node.type)}`;
    lines.push(`${"  ".repeat(depth)}${`${node.kind} ${detailOf(node)}`.trimEnd()}${type}`);
    forEachChild(node, (child) => print(child, depth + 1));
  };
  for (const item of moduleItems(db, module)) {
    const { body } = checkItem(db, item);
    if (!body) continue;
    const parameters = body.parameters.map(
      (local) => `${showLocal(local)}: ${showType(local.type)}`,
    );
    lines.push(
      `${body.isAsync ? "async " : ""}${item.path}(${parameters.join(", ")}) -> ${showType(body.returnType)}`,
    );
    print(body.value, 1);
    lines.push("");
  }
  return lines.join("\n");
}

function detailOf(node: hir.Statement): string {
  switch (node.kind) {
    case "literal":
      return showScalar(node.value);
    case "interpolate":
      return showScalar(
        node.parts.map((part) => (typeof part === "string" ? part : "{}")).join(""),
      );
    case "local":
      return showLocal(node.local);
    case "constant":
      return node.item.path;
    case "default":
      return `${node.index} of ${showCallee(node.owner)}`;
    case "construct":
      return String(node.variant);
    case "field":
      return String(node.index);
    case "call":
      return showCallee(node.callee);
    case "closure":
      return `(${node.parameters.map(showLocal).join(", ")}) [${node.captures.map(showLocal).join(", ")}]`;
    case "let":
    case "forRange":
    case "forList":
      return showPattern(node.pattern);
    case "if":
      return node.branches
        .flatMap(({ pattern }) => (pattern ? showPattern(pattern) : []))
        .join(", ");
    case "match":
      return node.arms
        .map(({ pattern, guard }) => `${showPattern(pattern)}${guard ? " if" : ""}`)
        .join(", ");
    default:
      return "operator" in node ? (node.operator ?? "") : "";
  }
}

function showPattern(pattern: hir.Pattern): string {
  switch (pattern.kind) {
    case "wildcard":
      return "_";
    case "bind":
      return showLocal(pattern.local);
    case "literal":
      return showScalar(pattern.value);
    case "range":
      return `${pattern.low}..=${pattern.high}`;
    case "construct":
      return `${pattern.variant}(${pattern.fields.map(showPattern).join(", ")})`;
    case "list": {
      const rest = pattern.rest ? [`..${showPattern(pattern.rest)}`] : [];
      return `[${[...pattern.before.map(showPattern), ...rest, ...pattern.after.map(showPattern)].join(", ")}]`;
    }
    case "or":
      return pattern.alternatives.map(showPattern).join(" | ");
  }
}

function showCallee({ item, typeArguments }: hir.Callee): string {
  const args = typeArguments.map((type) => showType(type)).join(", ");
  return args ? `${item.path}<${args}>` : item.path;
}

function showLocal(local: hir.Local): string {
  return `${local.isMutable ? "var " : ""}${local.name}#${local.id}`;
}

function showScalar(value: hir.Scalar): string {
  return typeof value === "string" ? JSON.stringify(value) : String(value ?? "()");
}
