/** Describes what a route may answer, status by status. */

import type { Schemas } from "@nexacore/semantics";
import { isNamed, type JsonObject, printJson } from "@nexacore/semantics";
import { web } from "../routes/web.ts";
import { schemaOfExpression } from "./literals.ts";
import type { Reply, RouteFacts } from "./route-facts.ts";

export const PROBLEM_NAME = "HttpProblem";

/** What `HttpError.to_response` sends. */
export const PROBLEM_SCHEMA: JsonObject = {
  title: PROBLEM_NAME,
  description: "An error, in the form of RFC 9457.",
  type: "object",
  properties: {
    type: { type: "string" },
    title: { type: "string" },
    status: { type: "integer" },
    detail: { type: "string" },
    errors: {
      description: "With a 422, each field that will not do.",
      type: "array",
      items: {
        type: "object",
        properties: { path: { type: "string" }, message: { type: "string" } },
        required: ["path", "message"],
      },
    },
  },
  required: ["type", "title", "status"],
};

const PROBLEM_CONTENT: JsonObject = {
  "application/problem+json": { schema: { $ref: `#/components/schemas/${PROBLEM_NAME}` } },
};

const DECODED = [web.path, web.query, web.body, web.form];

const REASONS: ReadonlyMap<number, string> = new Map([
  [101, "Switching Protocols"],
  [200, "OK"],
  [201, "Created"],
  [202, "Accepted"],
  [204, "No Content"],
  [400, "Bad Request"],
  [401, "Unauthorized"],
  [403, "Forbidden"],
  [404, "Not Found"],
  [409, "Conflict"],
  [422, "Unprocessable Content"],
]);

const CLASSES = ["", "Information", "Success", "Redirection", "Client error", "Server error"];

export function describeResponses(schemas: Schemas, facts: RouteFacts): JsonObject {
  const errors = new Map(facts.errors);
  const isDecoding = facts.inputs.some((type) => DECODED.some((item) => isNamed(type, item)));
  for (const status of isDecoding ? [400, 422] : [])
    errors.set(status, errors.get(status) ?? new Set());

  const responses: JsonObject = {};
  const replies = (status: number | null): Reply[] =>
    facts.replies.filter((reply) => reply.status === status);
  const statuses = [...facts.replies.flatMap(({ status }) => status ?? []), ...errors.keys()];
  for (const status of statuses) {
    const messages = [...(errors.get(status) ?? [])].join("; ");
    const reason = REASONS.get(status) ?? CLASSES[Math.floor(status / 100)] ?? "";
    const content = {
      ...contentOf(schemas, replies(status)),
      ...(errors.has(status) && PROBLEM_CONTENT),
    };
    responses[status] = {
      description: messages ? `${reason}: ${messages}` : reason,
      content: Object.keys(content).length > 0 ? content : undefined,
    };
  }
  const isOnlyErrors = replies(null).length === 0 && facts.replies.length > 0;
  responses.default = {
    description: isOnlyErrors ? "Any other error" : "Any other response",
    content: { ...contentOf(schemas, replies(null)), ...PROBLEM_CONTENT },
  };
  return responses;
}

function contentOf(schemas: Schemas, replies: readonly Reply[]): JsonObject {
  const content: JsonObject = {};
  for (const mediaType of replies.flatMap((reply) => reply.mediaType ?? [])) {
    const all = replies.flatMap((reply) =>
      reply.json && reply.mediaType === mediaType ? [schemaOfExpression(schemas, reply.json)] : [],
    );
    const anyOf = [...new Map(all.map((schema) => [printJson(schema), schema])).values()];
    content[mediaType] = { schema: anyOf.length > 1 ? { anyOf } : anyOf[0] };
  }
  return content;
}
