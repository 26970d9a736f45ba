/**
 * Reads the text in which PostgreSQL prints its analysed trees: `{VAR :varno 1 :varattno 2}`. The
 * format is internal, so a node or a field that is not as expected must only ever mean "unknown".
 */

/** Null is `<>`, which also stands for an empty list. */
export type Value = Node | readonly Value[] | string | null;

export class Node {
  constructor(
    readonly tag: string,
    readonly fields: ReadonlyMap<string, Value>,
  ) {}

  has(field: string): boolean {
    return (this.fields.get(field) ?? null) !== null;
  }

  child(field: string): Node | null {
    const value = this.fields.get(field);
    return value instanceof Node ? value : null;
  }

  list(field: string): readonly Value[] {
    const value = this.fields.get(field);
    return Array.isArray(value) ? value : [];
  }

  children(field: string): Node[] {
    return this.list(field).filter((item) => item instanceof Node);
  }

  text(field: string): string {
    const value = this.fields.get(field);
    return typeof value === "string" ? value : "";
  }

  /** Zero when the field is absent. */
  number(field: string): number {
    return Number(this.text(field));
  }

  flag(field: string): boolean {
    return this.text(field) === "true";
  }
}

const TOKEN = /[(){}]|(?:\\.|[^ (){}\\])+/gs;

export function parseTree(text: string): Value {
  // The server wraps its lines at spaces, escaped ones included.
  const tokens: string[] = text.replaceAll("\n", " ").match(TOKEN) ?? [];
  let position = 0;
  const closes = (closer: string): boolean => (tokens[position] ?? closer) === closer;

  const readValue = (): Value => {
    const token = tokens[position++] ?? "<>";
    if (token === "{") return readNode();
    if (token === "(") return readList();
    if (token === "<>") return null;
    if (!token.startsWith('"') && !token.includes("\\")) return token;
    return token.replace(/^"(.*)"$/s, "$1").replace(/\\(.)/gs, "$1");
  };
  const readList = (): Value[] => {
    const items: Value[] = [];
    while (!closes(")")) items.push(readValue());
    position++;
    return items;
  };
  const readNode = (): Node => {
    const tag = tokens[position++] ?? "";
    const fields = new Map<string, Value>();
    while (!closes("}")) {
      const name = tokens[position++] ?? "";
      if (!name.startsWith(":")) continue;
      // A constant's bytes follow its length: `:constvalue 1 [ 1 0 0 0 ]`.
      if (tokens[position + 1] === "[") {
        const end = tokens.indexOf("]", position);
        fields.set(name.slice(1), tokens.slice(position + 2, end));
      } else fields.set(name.slice(1), readValue());
    }
    position++;
    return new Node(tag, fields);
  };
  return readValue();
}

/** Visits parents first. `queries` are those that enclose the node within `root`, outermost first. */
export function walkTree(
  root: Value,
  visit: (node: Node, queries: readonly Node[]) => void,
  queries: readonly Node[] = [],
): void {
  if (root === null || typeof root === "string") return;
  if (!(root instanceof Node)) {
    for (const item of root) walkTree(item, visit, queries);
    return;
  }
  visit(root, queries);
  const inner = root.tag === "QUERY" ? [...queries, root] : queries;
  for (const value of root.fields.values()) walkTree(value, visit, inner);
}

export function containsNode(root: Value, matches: (node: Node) => boolean): boolean {
  let isFound = false;
  walkTree(root, (node) => {
    isFound ||= matches(node);
  });
  return isFound;
}

/** The same expression, wherever each is written. */
export function isSameTree(left: Value | undefined, right: Value | undefined): boolean {
  if (left instanceof Node && right instanceof Node) {
    const agrees = (field: string): boolean =>
      field === "location" || isSameTree(left.fields.get(field), right.fields.get(field));
    return left.tag === right.tag && [...left.fields.keys()].every(agrees);
  }
  if (!Array.isArray(left) || !Array.isArray(right)) return left === right;
  return (
    left.length === right.length && left.every((item, index) => isSameTree(item, right[index]))
  );
}

/** The entries for a query's result, without those that only sorting or grouping needs. */
export function outputsOf(query: Node): Node[] {
  const entries = query.children(
    query.number("resultRelation") > 0 ? "returningList" : "targetList",
  );
  return entries.filter((entry) => !entry.flag("resjunk"));
}
