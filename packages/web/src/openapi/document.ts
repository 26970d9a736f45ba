/** Describes an App in OpenAPI 3.1. */
import type { Database } from "@nexacore/query";
import type { JsonObject } from "@nexacore/semantics";
import { PROGRAM, packageInfo, packageOf, rootModules, Schemas } from "@nexacore/semantics";
import { parameterNames, replaceParameters } from "../routes/patterns.ts";
import type { App, Gap, Route } from "../routes/values.ts";
import { ANY_METHOD } from "../routes/web.ts";
import { describeOperation } from "./operation.ts";
import { PROBLEM_NAME, PROBLEM_SCHEMA } from "./responses.ts";

const METHODS = ["get", "put", "post", "delete", "options", "head", "patch", "trace"];
const METHODS_OF_ANY = ["get", "put", "post", "delete", "patch"];

export interface OpenApi {
  readonly document: JsonObject;
  /** The routes that it leaves out. */
  readonly gaps: readonly Gap[];
}

export function describeApp(db: Database, app: App): OpenApi {
  const schemas = new Schemas(db, "#/components/schemas/");
  schemas.definitions[PROBLEM_NAME] = PROBLEM_SCHEMA;
  const gaps = [...app.gaps];
  const paths: Record<string, JsonObject> = {};
  const operationIds = new Set<string>();
  for (const routes of groupByPath(app.routes.filter(({ target }) => target.kind !== "docs"))) {
    // OpenAPI allows one set of names for a path's parameters, so the first route's are used.
    const pattern = routes[0]?.pattern ?? "/";
    const names = parameterNames(pattern);
    const operations: JsonObject = {};
    for (const route of routes) {
      const methods = methodsOf(route, routes);
      if (route.method !== ANY_METHOD && methods.length === 0)
        gaps.push({ message: `OpenAPI has no method ${route.method}`, at: route.at });
      for (const method of methods.filter((each) => !(each in operations))) {
        const middleware = [...app.middleware, ...route.middleware];
        const operation = describeOperation(db, schemas, { ...route, middleware }, names);
        const wanted = operation.operationId ?? `${method}${pattern}`.replace(/\W+/g, "_");
        operations[method] = {
          ...operation,
          operationId: claimUniqueName(operationIds, String(wanted)),
        };
      }
    }
    if (Object.keys(operations).length > 0)
      paths[replaceParameters(pattern, (segment) => `{${segment.slice(1)}}`)] = operations;
  }
  const document = {
    openapi: "3.1.0",
    info: describePackage(db),
    paths,
    components: { schemas: schemas.definitions },
  };
  return { document, gaps };
}

function describePackage(db: Database): JsonObject {
  const name = packageOf(rootModules(db, PROGRAM)[0] ?? "");
  const { title = name, version = "0.0.0" } = packageInfo(db, name);
  return { title, version };
}

function groupByPath(routes: readonly Route[]): Route[][] {
  const groups = new Map<string, Route[]>();
  for (const route of routes) {
    const template = replaceParameters(route.pattern, () => "{}");
    groups.set(template, [...(groups.get(template) ?? []), route]);
  }
  return [...groups.values()];
}

function methodsOf(route: Route, siblings: readonly Route[]): string[] {
  const answers = ({ method }: Route, name: string): boolean => method === name.toUpperCase();
  if (route.method !== ANY_METHOD) return METHODS.filter((name) => answers(route, name));
  return METHODS_OF_ANY.filter((name) => !siblings.some((sibling) => answers(sibling, name)));
}

function claimUniqueName(taken: Set<string>, wanted: string): string {
  const stem = wanted.replace(/_$/, "");
  let name = stem;
  for (let count = 2; taken.has(name); count++) name = `${stem}_${count}`;
  taken.add(name);
  return name;
}
