/** What each of App's methods does to its routes. */

import type { ItemId, Location } from "@nexacore/semantics";
import { ERROR, type Type } from "@nexacore/semantics";
import type { Diagnostic } from "@nexacore/syntax";
import { repeatedRoute } from "./mistakes.ts";
import { joinPatterns, shapeOf } from "./patterns.ts";
import {
  type App,
  asApp,
  EMPTY_APP,
  type Route,
  textOf,
  type Value,
  withGap,
  withSites,
} from "./values.ts";
import { ANY_METHOD, methodOf, web } from "./web.ts";

export interface Findings {
  /** The Apps that are given a port, or to a test's Client. */
  readonly served: { readonly app: App; readonly at: Location; readonly listens: boolean }[];
  readonly mistakes: Diagnostic<Location>[];
}

export interface AppCall {
  readonly method: ItemId;
  readonly typeArguments: readonly Type[];
  readonly args: readonly Value[];
  readonly site: number;
  readonly findings: Findings;
  /** Of an argument, or else of the call. */
  locate(argument?: number): Location;
  invoke(code: Value, args: readonly Value[]): Value;
}

/** The methods that are not `@per_call_site`. */
const WITHOUT_CALL_SITE: readonly (string | null)[] = ["state", "limits", "group", "mount"];

/** Undefined for a function that is not one of those that build or serve an App. */
export function applyAppMethod(call: AppCall): Value | undefined {
  const [receiver, first, second] = call.args;
  const name = methodOf(web.app, call.method);
  if (name === "new") return EMPTY_APP;
  const given = asApp(receiver, call.locate());
  const app = WITHOUT_CALL_SITE.includes(name)
    ? given
    : withSites(given, new Map([[call.site, true]]));
  const listens = name === "listen" || name === "bind";
  if (listens || methodOf(web.client, call.method) === "new") {
    call.findings.served.push({ app, at: call.locate(), listens });
    return null;
  }
  switch (name) {
    case "state":
    case "limits":
      return app;
    case "use":
      return first?.kind === "code" ? { ...app, middleware: [...app.middleware, first] } : app;
    case "get":
    case "post":
    case "put":
    case "patch":
    case "delete":
      return addHandler(call, app, name.toUpperCase(), 1);
    case "any":
      return addHandler(call, app, ANY_METHOD, 1);
    case "route":
      return addHandler(call, app, textOf(first), 2);
    case "files":
      return addUnderPrefix(call, app, ["/*path"], { kind: "files" });
    case "docs":
      return addUnderPrefix(call, app, ["", "/openapi.json"], {
        kind: "docs",
        isPathKnown: textOf(first) !== null,
      });
    case "group":
      return mount(call, app, asApp(call.invoke(second ?? null, [EMPTY_APP]), call.locate(2)));
    case "mount":
      return mount(call, app, asApp(second, call.locate(2)));
    default:
      return undefined;
  }
}

function addHandler(call: AppCall, app: App, method: string | null, pathIndex: number): App {
  const path = textOf(call.args[pathIndex]);
  const handler = call.args[pathIndex + 1];
  const at = call.locate(pathIndex);
  if (method === null) return withGap(app, "this route's method is not a constant", call.locate(1));
  if (path === null) return withGap(app, `the path of this ${method} route is not a constant`, at);
  const code = handler?.kind === "code" ? handler : null;
  const [state = ERROR, type = ERROR] = call.typeArguments;
  const target = { kind: "handler", type, state, code } as const;
  return add(call, app, { method, pattern: joinPatterns("", path), at, middleware: [], target });
}

function addUnderPrefix(call: AppCall, app: App, paths: string[], target: Route["target"]): App {
  const prefix = textOf(call.args[1]);
  const at = call.locate(1);
  // A document that is served at a path of its own choosing is still wanted.
  if (prefix === null && target.kind !== "docs")
    return withGap(app, "the prefix of these files is not a constant", at);
  return paths.reduce((growing, path) => {
    const pattern = joinPatterns(prefix ?? "/", path);
    const route = { method: "GET", pattern, at, middleware: [], target };
    return add(call, growing, route, prefix === null);
  }, app);
}

function mount(call: AppCall, app: App, other: App): App {
  const prefix = textOf(call.args[1]);
  const outer: App = { ...withSites(app, other.sites), gaps: [...app.gaps, ...other.gaps] };
  if (prefix === null) {
    const names = other.routes.map(({ method, pattern }) => `${method} ${pattern}`).join(", ");
    return withGap(
      outer,
      `the prefix of ${names || "this group"} is not a constant`,
      call.locate(1),
    );
  }
  return other.routes.reduce((growing, route) => {
    const pattern = joinPatterns(prefix, route.pattern);
    const middleware = [...other.middleware, ...route.middleware];
    return add(
      call,
      growing,
      { ...route, pattern, middleware },
      other.conditionalRoutes.has(route),
    );
  }, outer);
}

/** A repeat is left out, so that the groups around it do not report it again. */
function add(call: AppCall, app: App, route: Route, isConditional = false): App {
  const routes = [...app.routes, route];
  if (isConditional)
    return { ...app, routes, conditionalRoutes: new Set([...app.conditionalRoutes, route]) };
  const shape = shapeOf(route.pattern);
  const earlier = app.routes.find(
    (other) =>
      other.method === route.method &&
      !app.conditionalRoutes.has(other) &&
      shapeOf(other.pattern) === shape,
  );
  if (!earlier) return { ...app, routes };
  call.findings.mistakes.push(repeatedRoute(route, earlier));
  return app;
}
