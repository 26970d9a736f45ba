/** Finds a program's Apps, and the mistakes in their routes. */
import { type Database, neverEqual, query, storedValue } from "@nexacore/query";
import {
  checkItem,
  containsHir,
  type ItemId,
  isInTestsFolder,
  type Location,
  type ModuleId,
  moduleFunctions,
  moduleImports,
  moduleTests,
  nameLocation,
  PROGRAM,
  programModules,
  rootModules,
} from "@nexacore/semantics";
import type { Diagnostic } from "@nexacore/syntax";
import { followFunction } from "./follow.ts";
import { routeMistake } from "./mistakes.ts";
import type { App, Value } from "./values.ts";
import { mentions, WEB_MODULES, web } from "./web.ts";

export interface FoundApp {
  readonly app: App;
  /** Where it is served, or the function that gives it. */
  readonly at: Location;
}

/** For a program with no other errors. One error for each route, however often it is reached. */
export function findRouteMistakes(db: Database): Diagnostic<Location>[] {
  if (!usesWeb(db, PROGRAM)) return [];
  const all = programModules(db, PROGRAM).flatMap((module) => routeMistakes(db, module));
  return uniqueBy(all, ({ primary }) => locationKey(primary.at));
}

/** The Apps that the package serves or, if it serves none, those that its functions give. */
export function packageApps(db: Database): FoundApp[] {
  const functions = rootModules(db, PROGRAM)
    .filter((module) => !isInTestsFolder(module))
    .flatMap((module) => moduleFunctions(db, module))
    .filter((item) => handlesApp(db, item));
  const outermost = outermostOf(db, functions);
  const served = outermost.flatMap((item) =>
    followed(db, item).served.filter((one) => one.listens),
  );
  const given = outermost.flatMap((item) =>
    appsIn(followed(db, item).result).map((app) => ({ app, at: nameLocation(db, item) })),
  );
  return uniqueBy(served.length > 0 ? served : given, ({ app }) =>
    [...app.routes, ...app.gaps].map(({ at }) => locationKey(at)).join(),
  );
}

/** The functions that no other of `items` calls with an App, or to get an App. */
function outermostOf(db: Database, items: readonly ItemId[]): ItemId[] {
  const entered = new Set(items.flatMap((item) => [...followed(db, item).entered]));
  return items.filter((item) => !entered.has(item.key));
}

function locationKey({ item, from }: Location): string {
  return `${item.key} ${from}`;
}

function uniqueBy<Item>(items: readonly Item[], keyOf: (item: Item) => string): Item[] {
  const firsts = new Map<string, Item>();
  for (const item of items) if (!firsts.has(keyOf(item))) firsts.set(keyOf(item), item);
  return [...firsts.values()];
}

export const usesWeb = query(
  "usesWeb",
  (db: Database, program: string): boolean =>
    programModules(db, program).some((module) =>
      moduleImports(db, module).some((imported) => imported.startsWith(WEB_MODULES)),
    ),
  { persist: storedValue() },
);

const routeMistakes = query(
  "routeMistakes",
  (db: Database, module: ModuleId): Diagnostic<Location>[] =>
    itemsWithApps(db, module).flatMap((item) => {
      const { mistakes, served } = followed(db, item);
      const routes = served.flatMap(({ app }) => app.routes);
      return [...mistakes, ...routes.flatMap((route) => routeMistake(db, route) ?? [])];
    }),
  { persist: storedValue() },
);

export const followed = query("followed", followFunction, { equals: neverEqual });

const handlesApp = query("handlesApp", (db: Database, item: ItemId): boolean =>
  containsHir(checkItem(db, item).body?.value ?? null, (node) => mentions(node.type, web.app)),
);

export function itemsWithApps(db: Database, module: ModuleId): ItemId[] {
  const items = [...moduleFunctions(db, module), ...moduleTests(db, module)];
  return items.filter((item) => handlesApp(db, item));
}

/** Looks inside a Result, too. */
function appsIn(value: Value): App[] {
  if (value?.kind === "data") return [...value.variants.values()].flat().flatMap(appsIn);
  return value?.kind === "app" ? [value] : [];
}
