import { request } from "@nexacore/testkit/http";
import { describe, expect, test } from "vitest";
import { sharedService } from "./support.ts";

const service = sharedService();

test("middleware wraps its whole group, first one outermost", async () => {
  const inner = await service.fetch("/layers/order/inner");
  expect([await inner.json(), inner.headers.get("x-marks")]).toEqual([["a", "b", "c"], "c, b, a"]);
  expect(await service.json("/layers/order")).toEqual(["a", "b"]);
  expect((await service.fetch("/")).headers.get("x-marks")).toBeNull();
});

test("middleware can refuse a request, or attach a value to it", async () => {
  expect((await service.fetch("/layers/private", { method: "PUT" })).status).toBe(401);
  const init = { method: "PUT", headers: { "x-api-key": "ada" } };
  expect(await service.json("/layers/private", init)).toEqual({ name: "ada" });
});

test("timeout cancels a handler that takes too long", async () => {
  expect(await service.json("/layers/hurried/quick")).toBe("quick");
  expect(await service.json("/layers/hurried/stuck")).toMatchObject({
    status: 503,
    detail: "the request took longer than 50ms",
  });
  await service.process.waitFor(/stuck is cancelled/);
});

describe("cors", () => {
  async function grants(path: string, method: string, headers: Record<string, string>) {
    const response = await service.fetch(path, { method, headers });
    const relevant = [...response.headers].filter(([name]) => /^access-control|^vary/.test(name));
    const short = relevant.map(([name, value]) => [name.replace("access-control-", ""), value]);
    return { status: response.status, ...Object.fromEntries(short) };
  }

  const GRANTED = {
    "allow-origin": "https://app.example",
    "allow-credentials": "true",
    "expose-headers": "x-total",
    vary: "origin",
  };
  const PREFLIGHT = {
    "access-control-request-method": "PUT",
    "access-control-request-headers": "x-api-key",
  };

  test("a group answers the preflights of its routes, before its authentication", async () => {
    expect(
      await grants("/layers/private", "OPTIONS", { origin: "https://app.example", ...PREFLIGHT }),
    ).toEqual({
      status: 204,
      ...GRANTED,
      "allow-methods": "GET, HEAD, POST, PUT, PATCH, DELETE",
      "allow-headers": "x-api-key",
      "max-age": "7200",
    });
  });

  test("a page may read an error too", async () => {
    expect(await grants("/layers/private", "PUT", { origin: "https://app.example" })).toEqual({
      status: 401,
      ...GRANTED,
    });
  });

  test("another origin is granted nothing", async () => {
    const headers = { origin: "https://app.example.evil.example", ...PREFLIGHT };
    expect(await grants("/layers/private", "OPTIONS", headers)).toEqual({
      status: 204,
      vary: "origin",
    });
  });

  test("by default any origin may call, without credentials", async () => {
    expect(await grants("/layers/open", "GET", { origin: "https://a.example" })).toEqual({
      status: 200,
      "allow-origin": "*",
    });
  });
});

describe("logging and tracing", () => {
  const [TRACE, SPAN] = ["4bf92f3577b34da6a3ce929d0e0e4736", "00f067aa0ba902b7"];

  test("a request's lines carry its ids, and the next request's do not", async () => {
    const headers = ["X-Request-Id: abc-1", `traceparent: 00-${TRACE}-${SPAN}-01`];
    const [reply] = await service.exchange(
      request("GET /layers/traced?token=secret", headers) + request("GET /layers/untraced"),
    );
    const trace = JSON.parse(reply?.body ?? "");
    expect(trace).toMatchObject({ trace_id: TRACE, parent_id: SPAN, is_sampled: true });
    expect(trace.span_id).not.toBe(SPAN);
    expect(reply?.headers).toMatchObject({
      "x-request-id": "abc-1",
      traceparent: `00-${TRACE}-${trace.span_id}-01`,
    });
    const ids = { request_id: "abc-1", trace_id: TRACE };
    expect(await service.logged("inside")).toMatchObject(ids);
    expect(await service.logged("request")).toMatchObject({
      ...ids,
      method: "GET",
      path: "/layers/traced",
      status: 200,
      duration_ms: expect.any(Number),
    });
    expect(await service.logged("untraced")).not.toHaveProperty("request_id");
  });

  test("a panic is logged under its request's id, and as a 500", async () => {
    const request_id = (await service.fetch("/layers/traced/panic")).headers.get("x-request-id");
    expect(await service.logged("a request failed")).toMatchObject({ request_id });
    expect(await service.logged("request")).toMatchObject({ request_id, status: 500 });
  });

  test.each([
    `00-${"0".repeat(32)}-${SPAN}-01`,
    `00-${TRACE.toUpperCase()}-${SPAN}-01`,
    `00-${TRACE}-${SPAN}-01-more`,
    `ff-${TRACE}-${SPAN}-01`,
    "nonsense",
  ])("the traceparent %s starts a new trace", async (traceparent) => {
    const headers = { traceparent, "x-request-id": 'not "plain"' };
    expect(await service.json("/layers/traced", { headers })).toMatchObject({
      request_id: expect.stringMatching(/^[0-9a-f]{16}$/),
      trace_id: expect.stringMatching(/^[0-9a-f]{32}$/),
      parent_id: null,
    });
  });
});
