/**
 * What generated programs mean, apart from the compiler. Values are immutable, so value semantics
 * holds by construction, and every way out of a block is an exception.
 */

export const TYPES = [
  "Int",
  "Bool",
  "String",
  "Item",
  "Tree",
  "Option<String>",
  "(String, Item)",
  "List<String>",
  "List<Item>",
  "List<List<String>>",
  "Map<String, List<String>>",
  "fn(String) -> String",
  "dyn Show",
  "Shared<String>",
];

export const HELPERS = `use async.task

struct Item:
    count: Int
    name: String
    tags: List<String>

enum Tree:
    leaf
    node(Tree, String, Tree)

fn exchange<T>(var place: T, value: T) -> T:
    let old = place
    place = value
    old

fn loud<T: Show>(value: T) -> T:
    print(value)
    value

fn first<A, B>(kept: A, _dropped: B) -> A:
    kept

fn with<T>(items: List<T>, item: T) -> List<T>:
    var longer = items
    longer.push(item)
    longer

async fn pause<T>(value: T) -> T:
    await task.yield_now()
    value
`;

export class Exit {
  constructor(
    readonly kind: "break" | "continue" | "return" | "fail" | "panic" | "too big",
    readonly value?: unknown,
  ) {}
}

const MAX_OUTPUT = 20_000;
const MAX_VALUE_LENGTH = 2000;
const MAX_STEPS = 5000;

/** One run of a program. */
export class Machine {
  output = "";
  private steps = 0;

  print(text: string) {
    this.output += `${text}\n`;
    if (this.output.length > MAX_OUTPUT) throw new Exit("too big");
  }

  /** Called with every value that is kept, so that a program that explodes is thrown away. */
  keep(value) {
    if (++this.steps > MAX_STEPS || JSON.stringify([value]).length > MAX_VALUE_LENGTH)
      throw new Exit("too big");
    return value;
  }
}

export const elementOf = (type: string) => /^List<(.*)>$/.exec(type)?.[1];
export const canShow = (type: string) => !/^(?:fn|Shared)/.test(type);
export const canCompare = (type: string) => canShow(type) && !/^(?:dyn|Map)/.test(type);

/** The names and types of the fields of a struct or a tuple. */
export function fieldsOf(type: string): [string, string][] {
  if (type === "Item")
    return [
      ["count", "Int"],
      ["name", "String"],
      ["tags", "List<String>"],
    ];
  return type === "(String, Item)"
    ? [
        ["0", "String"],
        ["1", "Item"],
      ]
    : [];
}

/** An Option and a Tree are null or their payload, and a Map is a list of pairs. */
export function show(type: string, value, isNested = false): string {
  const part = (inner: string, each) => show(inner, each, true);
  const element = elementOf(type);
  if (element) return `[${value.map((each) => part(element, each)).join(", ")}]`;
  switch (type) {
    case "String":
      return isNested ? `"${value}"` : value;
    case "Item":
      return `Item { count: ${value.count}, name: "${value.name}", tags: ${part("List<String>", value.tags)} }`;
    case "Tree":
      return value
        ? `node(${part(type, value[0])}, "${value[1]}", ${part(type, value[2])})`
        : "leaf";
    case "Option<String>":
      return value === null ? "none" : `some("${value}")`;
    case "(String, Item)":
      return `("${value[0]}", ${part("Item", value[1])})`;
    case "Map<String, List<String>>":
      return `{${value.map(([key, list]) => `"${key}": ${part("List<String>", list)}`).join(", ")}}`;
    case "dyn Show":
      return show(value.type, value.held, isNested);
    default:
      return String(value);
  }
}

/** A step of a place: a field's name, a list's index, or a map's key. */
export type Step = { field: string } | { index: number } | { key: string };

export function read(value, path: readonly Step[]) {
  return path.reduce((outer, step) => {
    if ("field" in step) return outer[step.field];
    const found =
      "index" in step ? outer[step.index] : outer.find(([key]) => key === step.key)?.[1];
    if (found === undefined) throw new Exit("panic");
    return found;
  }, value);
}

export function write(outer, [step, ...rest]: readonly Step[], change: (old) => unknown) {
  if (!step) return change(outer);
  const inner = write(read(outer, [step]), rest, change);
  if ("key" in step) return insert(outer, step.key, inner);
  const copy = Array.isArray(outer) ? [...outer] : { ...outer };
  copy["field" in step ? step.field : step.index] = inner;
  return copy;
}

export function insert(entries, key: string, value) {
  const isThere = entries.some(([other]) => other === key);
  return isThere
    ? entries.map((entry) => (entry[0] === key ? [key, value] : entry))
    : [...entries, [key, value]];
}
