import { type ItemId, itemId, type ModuleId, moduleId } from "../ids.ts";

/** Statements are wrapped in a function, which adds one line above and this indent to each line. */
export const STATEMENT_INDENT = "    ";

const LINE = "__line";
const ENTRY = "__entry";

/** The module of one REPL input. Its id lacks `.nx`, so it cannot clash with a file's. */
export function interactiveModule(packageName: string, number: number): ModuleId {
  return moduleId(packageName, `<input ${number}>`);
}

export function isInteractive(module: ModuleId): boolean {
  return module.endsWith(">");
}

/** To its user, a REPL session is one module. */
export function isSameModule(left: ModuleId, right: ModuleId): boolean {
  return left === right || (isInteractive(left) && isInteractive(right));
}

/** The text of a module that runs some statements. */
export function wrapStatements(text: string): string {
  const body = text.split("\n").map((line) => STATEMENT_INDENT + line);
  const entry = [`fn ${ENTRY}() -> async fn() -> Result<Bool>:`, `${STATEMENT_INDENT}${LINE}`];
  return [`async fn ${LINE}() -> Result<Bool>:`, ...body, ...entry, ""].join("\n");
}

export function lineFunction(module: ModuleId): ItemId {
  return itemId(module, LINE);
}

export function isLineFunction(item: ItemId): boolean {
  return item.path === LINE && isInteractive(item.module);
}

/** Gives the line's function as a closure, which C can pass around. */
export function entryFunction(module: ModuleId): ItemId {
  return itemId(module, ENTRY);
}
