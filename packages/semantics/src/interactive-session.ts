import type { Database } from "@nexacore/query";
import { checkItem } from "./check/item.ts";
import type { ModuleId } from "./ids.ts";
import { type Definition, moduleDefinitions } from "./modules/definitions.ts";
import { type InteractiveScope, interactiveScope } from "./modules/interactive-scope.ts";
import { importedNames, resolveEntry } from "./modules/scope.ts";
import { lineFunction } from "./source/interactive.ts";
import type { Type } from "./types/type.ts";

/** What the next input starts with, once this one has succeeded. */
export function scopeAfter(db: Database, module: ModuleId): InteractiveScope {
  const before = interactiveScope(db, module);
  const variables = new Map(before.variables);
  const { line } = checkItem(db, lineFunction(module));
  if (line) {
    for (const { name, type, isMutable } of line.stored) variables.set(name, { type, isMutable });
    return { names: before.names, variables };
  }
  const names = new Map<string, Definition>();
  for (const [name, entry] of [...importedNames(db, module), ...moduleDefinitions(db, module)]) {
    const definition = resolveEntry(db, entry);
    names.set(name, definition);
    if (before.names.get(name) !== definition) variables.delete(name);
  }
  return { names, variables };
}

/** Null when the input does not end in an expression. */
export function typeOfLine(db: Database, module: ModuleId): Type | null {
  return checkItem(db, lineFunction(module)).line?.shown?.type ?? null;
}
