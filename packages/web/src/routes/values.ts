/** What is known of a value without running the program: enough to follow an App as it is built. */
import type { hir, ItemId, Location, Type } from "@nexacore/semantics";

/** Null is a value of which nothing is known. */
export type Value = App | Text | Code | Data | Items | null;

export interface App {
  readonly kind: "app";
  readonly routes: readonly Route[];
  /** The routes that only some branches add. */
  readonly conditionalRoutes: ReadonlySet<Route>;
  readonly middleware: readonly Code[];
  readonly gaps: readonly Gap[];
  /** The calls that shaped it, as `call_site` numbers them, and whether every branch makes each. */
  readonly sites: ReadonlyMap<number, boolean>;
}

export interface Route {
  readonly method: string;
  readonly pattern: string;
  readonly at: Location;
  /** The middleware of the groups that it is in. */
  readonly middleware: readonly Code[];
  readonly target:
    | {
        readonly kind: "handler";
        readonly type: Type;
        readonly state: Type;
        readonly code: Code | null;
      }
    | { readonly kind: "files" }
    | { readonly kind: "docs"; readonly isPathKnown: boolean };
}

/** Routes that cannot be followed. */
export interface Gap {
  readonly message: string;
  readonly at: Location;
}

export interface Text {
  readonly kind: "text";
  readonly text: string;
}

export interface Code {
  readonly kind: "code";
  readonly closure: hir.Closure;
  readonly place: Place;
  readonly captured: ReadonlyMap<number, Value>;
}

/** A struct, a tuple or an enum: the fields of each variant that it may be. */
export interface Data {
  readonly kind: "data";
  readonly variants: ReadonlyMap<number, readonly Value[]>;
}

export interface Items {
  readonly kind: "items";
  readonly items: readonly Value[];
}

/** The instance of a function that code stands in. */
export interface Place {
  readonly item: ItemId;
  readonly typeArguments: readonly Type[];
  /** For the library's code, the user's call that led to it. */
  readonly caller: Location | null;
}

export const EMPTY_APP: App = {
  kind: "app",
  routes: [],
  conditionalRoutes: new Set(),
  middleware: [],
  gaps: [],
  sites: new Map(),
};

export function textOf(value: Value | undefined): string | null {
  return value?.kind === "text" ? value.text : null;
}

/** The value after two branches meet. `at` is blamed if one of them has an App that is unknown. */
export function joinValues(left: Value, right: Value, at: Location): Value {
  if (left === right) return left;
  if (left?.kind === "app" || right?.kind === "app")
    return joinApps(asApp(left, at), asApp(right, at));
  if (left?.kind === "text") return left.text === textOf(right) ? left : null;
  if (left?.kind !== "data" || right?.kind !== "data") return null;
  const variants = new Map(left.variants);
  for (const [variant, fields] of right.variants) {
    const others = variants.get(variant);
    const joined = others?.map((other, index) => joinValues(other, fields[index] ?? null, at));
    variants.set(variant, joined ?? fields);
  }
  return { kind: "data", variants };
}

export function asApp(value: Value | undefined, at: Location): App {
  if (value?.kind === "app") return value;
  return withGap(EMPTY_APP, "cannot tell which routes this App already has", at);
}

export function withGap(app: App, message: string, at: Location): App {
  return { ...app, gaps: [...app.gaps, { message, at }] };
}

export function withSites(app: App, added: App["sites"]): App {
  const sites = new Map(app.sites);
  for (const [site, isCertain] of added) sites.set(site, isCertain || sites.get(site) === true);
  return { ...app, sites };
}

function joinApps(left: App, right: App): App {
  const [inLeft, inRight] = [new Set(left.routes), new Set(right.routes)];
  const routes = union(left.routes, right.routes);
  const inOne = routes.filter((route) => !(inLeft.has(route) && inRight.has(route)));
  return {
    kind: "app",
    routes,
    conditionalRoutes: new Set([...left.conditionalRoutes, ...right.conditionalRoutes, ...inOne]),
    middleware: union(left.middleware, right.middleware),
    gaps: union(left.gaps, right.gaps),
    sites: new Map(
      union([...left.sites.keys()], [...right.sites.keys()]).map((site) => [
        site,
        left.sites.get(site) === true && right.sites.get(site) === true,
      ]),
    ),
  };
}

function union<Item>(left: readonly Item[], right: readonly Item[]): Item[] {
  return [...new Set([...left, ...right])];
}
