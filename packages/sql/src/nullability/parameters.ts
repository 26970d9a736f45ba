/** Finds the column that each parameter is compared with or stored in. */
import { columnNamesOf } from "./scope.ts";
import { type Node, walkTree } from "./tree.ts";

const BOOLEAN_TYPE = 16;
const IMPLICIT_CAST = 2;

/** By the parameter's number. */
export function parameterColumns(root: Node): Map<number, string> {
  const columns = new Map<number, string>();
  const note = (value: Node | null | undefined, column: string | undefined): void => {
    const parameter = withoutImplicitCasts(value);
    if (parameter?.tag === "PARAM" && parameter.number("paramkind") === 0 && column) {
      columns.set(parameter.number("paramid"), column);
    }
  };
  walkTree(root, (node, queries) => {
    if (node.tag === "QUERY" && node.number("resultRelation") > 0) {
      for (const entry of node.children("targetList"))
        note(entry.child("expr"), entry.text("resname"));
    } else if (node.number("opresulttype") === BOOLEAN_TYPE || node.tag === "SCALARARRAYOPEXPR") {
      const [left, right] = node.children("args");
      note(right, columnName(left, queries));
      note(left, columnName(right, queries));
    }
  });
  return columns;
}

function columnName(value: Node | undefined, queries: readonly Node[]): string | undefined {
  const variable = withoutImplicitCasts(value);
  if (variable?.tag !== "VAR") return undefined;
  const rangeTable = queries.at(-1 - variable.number("varlevelsup"))?.children("rtable");
  return columnNamesOf(rangeTable?.[variable.number("varno") - 1])[variable.number("varattno") - 1];
}

function withoutImplicitCasts(node: Node | null | undefined): Node | null {
  const formats = ["funcformat", "relabelformat", "coerceformat", "coercionformat"];
  if (!node || !formats.some((field) => node.number(field) === IMPLICIT_CAST)) return node ?? null;
  return withoutImplicitCasts(node.child("arg") ?? node.children("args")[0]);
}
