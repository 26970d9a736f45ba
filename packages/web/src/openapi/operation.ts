/** Describes one route: its handler's comment, and what its parameters take from the request. */
import type { Database } from "@nexacore/query";
import type { JsonObject, Schemas } from "@nexacore/semantics";
import {
  documentationOf,
  type ItemId,
  importPath,
  isNamed,
  isStandard,
  known,
  type Type,
  typeArgument,
} from "@nexacore/semantics";
import { parameterNames } from "../routes/patterns.ts";
import type { Code, Route } from "../routes/values.ts";
import { web } from "../routes/web.ts";
import { describeResponses } from "./responses.ts";
import { collectRouteFacts } from "./route-facts.ts";

const TEXT: JsonObject = { type: "string" };

/** `names` are what the document calls the path's parameters. */
export function describeOperation(
  db: Database,
  schemas: Schemas,
  route: Route,
  names: readonly string[],
): JsonObject {
  const facts = collectRouteFacts(db, route);
  const taken = (item: ItemId): Type[] =>
    facts.inputs.filter((type) => isNamed(type, item)).map((type) => typeArgument(type, 0));
  const [inPath] = taken(web.path);
  const parameters = [
    ...pathParameters(schemas, inPath, parameterNames(route.pattern), names),
    ...taken(web.query).flatMap((type) => queryParameters(schemas, type)),
  ];
  const handler = route.target.kind === "handler" ? namedFunction(route.target.code) : null;
  const content = bodyContent(schemas, facts.inputs);
  return {
    ...(handler && describeFunction(db, handler)),
    parameters: parameters.length > 0 ? parameters : undefined,
    requestBody: content ? { required: true, content } : undefined,
    responses: describeResponses(schemas, facts),
  };
}

/** A function that is used as a value is a closure that only passes on its parameters. */
function namedFunction(code: Code | null): ItemId | null {
  if (!code) return null;
  const { parameters, value } = code.closure;
  const isForwarding = value.kind === "call" && parameters.every(({ name }) => name === "");
  return isForwarding && !isStandard(value.callee.item.module) ? value.callee.item : null;
}

function describeFunction(db: Database, item: ItemId): JsonObject {
  const [first = "", ...others] = documentationOf(db, item).own.split("\n\n");
  const module = importPath(db, item.module).split(".").at(-1) ?? "";
  const isMain = module === "main";
  return {
    operationId: isMain ? item.name : `${module}_${item.name}`,
    tags: isMain ? undefined : [module],
    summary: first.replaceAll("\n", " ") || undefined,
    description: others.join("\n\n") || undefined,
  };
}

function pathParameters(
  schemas: Schemas,
  type: Type | undefined,
  declared: readonly string[],
  names: readonly string[],
): JsonObject[] {
  const properties = type && schemas.propertiesOf(type);
  const schemaAt = (index: number): JsonObject => {
    if (!type) return TEXT;
    if (properties) return properties.find(({ name }) => name === declared[index])?.schema ?? TEXT;
    if (type.kind === "tuple") return schemas.of(typeArgument(type, index));
    // A collection takes each parameter as one of its values.
    return schemas.of(type.args.at(-1) ?? type);
  };
  return names.map((name, index) => parameter(name, "path", true, schemaAt(index)));
}

function queryParameters(schemas: Schemas, type: Type): JsonObject[] {
  const isOption = isNamed(type, known.option);
  const inner = isOption ? typeArgument(type, 0) : type;
  const properties = schemas.propertiesOf(inner);
  // By default, each entry of an object is a parameter of its own.
  if (!properties) return [parameter("query", "query", false, schemas.of(inner))];
  return properties.map(({ name, isRequired, schema }) =>
    parameter(name, "query", isRequired && !isOption, schema),
  );
}

function parameter(name: string, place: string, required: boolean, full: JsonObject): JsonObject {
  const { description, ...schema } = full;
  return { name, in: place, required, description, schema: withoutNull(schema) };
}

/** A URL has no null: an Option there is a parameter that may be left out. */
function withoutNull({ anyOf, ...rest }: JsonObject): JsonObject {
  if (!Array.isArray(anyOf)) return rest;
  const [value, last] = anyOf.map((each) => each as JsonObject);
  if (last?.type !== "null") return { anyOf, ...rest };
  return { ...value, ...rest, default: rest.default ?? undefined };
}

function bodyContent(schemas: Schemas, inputs: readonly Type[]): JsonObject | null {
  const entries = inputs.flatMap((type): [string, JsonObject][] => {
    const typed = (): JsonObject => ({ schema: schemas.of(typeArgument(type, 0)) });
    if (isNamed(type, web.body)) return [["application/json", typed()]];
    if (isNamed(type, web.form)) return [["application/x-www-form-urlencoded", typed()]];
    if (isNamed(type, web.multipart))
      return [["multipart/form-data", { schema: { type: "object" } }]];
    return isNamed(type, web.bodyReader) ? [["application/octet-stream", {}]] : [];
  });
  return entries.length > 0 ? Object.fromEntries(entries) : null;
}
