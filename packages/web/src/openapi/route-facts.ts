/**
 * What a route takes and gives. Its handler's type says most of it. The rest is read from the calls
 * of `Response` and `HttpError` in the handler, its middleware, and the user's code that they call.
 */
import type { Database } from "@nexacore/query";
import type { hir } from "@nexacore/semantics";
import {
  calleeKey,
  checkItem,
  foldExpression,
  functionSignature,
  type ItemId,
  isNamed,
  isStandard,
  isVoid,
  known,
  memberId,
  parametersOf,
  returnTypeOf,
  substituteAll,
  type Type,
  tryResolveInstance,
  typeArgument,
  VOID,
  walkHir,
} from "@nexacore/semantics";
import type { Code, Place, Route } from "../routes/values.ts";
import { methodOf, web } from "../routes/web.ts";
import type { JsonExpression } from "./literals.ts";

export interface Reply {
  /** Null when it is worked out while running. */
  readonly status: number | null;
  /** Null when there is no body. */
  readonly mediaType: string | null;
  /** Null unless the body is JSON. */
  readonly json: JsonExpression | null;
}

export interface RouteFacts {
  /** The types that are extracted from the request. */
  readonly inputs: Type[];
  readonly replies: Reply[];
  /** The messages of the errors that each status may have, where they are constant. */
  readonly errors: Map<number, Set<string>>;
}

interface Collector extends RouteFacts {
  readonly db: Database;
  readonly visited: Set<string>;
}

const ABSENT = Symbol("no such parameter");
const JSON_TYPE = "application/json";
const ANY_TYPE = "*/*";
const EXTRACT = memberId(web.extract, "extract");
const TO_RESPONSE = memberId(web.reply, "to_response");

const MEDIA_TYPES: ReadonlyMap<string, string | null> = new Map([
  ["json", JSON_TYPE],
  ["text", "text/plain"],
  ["html", "text/html"],
  ["events", "text/event-stream"],
  ["bytes", ANY_TYPE],
  ["stream", ANY_TYPE],
  ["file", ANY_TYPE],
  ["file_in", ANY_TYPE],
  ["empty", null],
  ["redirect", null],
]);

const ERROR_STATUSES: ReadonlyMap<string, number> = new Map([
  ["bad_request", 400],
  ["unauthorized", 401],
  ["forbidden", 403],
  ["not_found", 404],
  ["conflict", 409],
  ["invalid", 422],
]);

export function collectRouteFacts(db: Database, { target, middleware }: Route): RouteFacts {
  const collector: Collector = {
    db,
    visited: new Set(),
    inputs: [],
    replies: [],
    errors: new Map(),
  };
  if (target.kind === "files") {
    collector.replies.push({ status: 200, mediaType: ANY_TYPE, json: null });
    collector.errors.set(404, new Set());
  }
  if (target.kind === "handler" && target.type.kind === "function") {
    for (const type of parametersOf(target.type)) addInput(collector, type, target.state);
    addResult(collector, returnTypeOf(target.type));
    if (target.code) readClosure(collector, target.code);
  }
  for (const code of middleware) readClosure(collector, code);
  return collector;
}

function addInput(collector: Collector, type: Type, state: Type): void {
  if (collector.inputs.some(({ key }) => key === type.key)) return;
  collector.inputs.push(type);
  if (isNamed(type, web.upgrade))
    collector.replies.push({ status: 101, mediaType: null, json: null });
  readCallee(collector, { item: EXTRACT, typeArguments: [type, state] });
}

function addResult(collector: Collector, result: Type): void {
  const type = isNamed(result, known.result) ? typeArgument(result, 0) : result;
  if (isNamed(type, web.response)) return;
  if (isVoid(type)) collector.replies.push({ status: 204, mediaType: null, json: null });
  else if (!readCallee(collector, { item: TO_RESPONSE, typeArguments: [type] }))
    collector.replies.push({
      status: 200,
      mediaType: JSON_TYPE,
      json: { type, node: null, typeArguments: [] },
    });
}

/** Reads the function that a call runs, if it is the user's, and tells whether it is. */
function readCallee(collector: Collector, callee: hir.Callee): boolean {
  const instance = tryResolveInstance(collector.db, callee);
  if (instance?.kind !== "item" || isStandard(instance.item.module)) return false;
  if (collector.visited.has(calleeKey(instance))) return true;
  collector.visited.add(calleeKey(instance));
  const { body } = checkItem(collector.db, instance.item);
  if (body) readBody(collector, { ...instance, caller: null }, body.value);
  return true;
}

function readClosure(collector: Collector, { place, closure }: Code): void {
  readBody(collector, place, closure.value);
}

function readBody(collector: Collector, place: Place, body: hir.Expression): void {
  const { db } = collector;
  const statuses = new Map<hir.Expression, number | null>();
  walkHir(body, (node) => {
    if (node.kind !== "call") return;
    const { item } = node.callee;
    const typeArguments = substituteAll(node.callee.typeArguments, place.typeArguments);
    const constant = (name: string): unknown => constantArgument(db, place.item, node, name);
    const onResponse = methodOf(web.response, item) ?? "";
    const mediaType = MEDIA_TYPES.get(onResponse);
    if (mediaType !== undefined) {
      const own = constant("status") === ABSENT ? 200 : asStatus(constant("status"));
      const stated = constant("content_type");
      const [type] = typeArguments;
      const value = node.args.find(({ index }) => index === 0)?.value ?? null;
      collector.replies.push({
        status: statuses.has(node) ? (statuses.get(node) ?? null) : own,
        mediaType: typeof stated === "string" ? (stated.split(";")[0] ?? stated) : mediaType,
        json: type ? { type, node: value, typeArguments: place.typeArguments } : null,
      });
    } else if (onResponse) {
      // In `Response.json(x).with_status(201)` the last call is visited first, and hands its status
      // down to the receiver.
      const receiver = node.args[0]?.value ?? node;
      if (statuses.has(node)) statuses.set(receiver, statuses.get(node) ?? null);
      else if (onResponse === "with_status") statuses.set(receiver, asStatus(constant("status")));
    } else if (methodOf(web.httpError, item)) {
      const status = ERROR_STATUSES.get(item.name) ?? asStatus(constant("status"));
      if (status !== null) noteError(collector, status, constant("message"));
    } else if (item.key === EXTRACT.key) {
      addInput(collector, typeArguments[0] ?? VOID, typeArguments[1] ?? VOID);
    } else {
      readCallee(collector, { item, typeArguments });
    }
  });
}

function noteError({ errors }: Collector, status: number, message: unknown): void {
  const messages = errors.get(status) ?? new Set();
  // The client never sees the message of a 500.
  if (typeof message === "string" && status !== 500) messages.add(message);
  errors.set(status, messages);
}

function constantArgument(db: Database, caller: ItemId, call: hir.Call, name: string): unknown {
  const { item } = call.callee;
  const index = functionSignature(db, item).parameters.findIndex((each) => each.name === name);
  const value = call.args.find((operand) => operand.index === index)?.value;
  if (!value) return ABSENT;
  const fallback = value.kind === "default" ? checkItem(db, item).defaults[index]?.value : null;
  return foldExpression(db, caller, fallback ?? value);
}

function asStatus(value: unknown): number | null {
  return typeof value === "bigint" && value >= 100n && value < 600n ? Number(value) : null;
}
