import { request } from "@nexacore/testkit/http";
import { describe, expect, test } from "vitest";
import { sharedService } from "./support.ts";

const service = sharedService();

async function problem(path: string, init: RequestInit = {}) {
  const response = await service.fetch(path, init);
  expect(response.headers.get("content-type")).toBe("application/problem+json");
  const body = JSON.parse(await response.text());
  expect(body.status).toBe(response.status);
  return body;
}

const posting = (body: RequestInit["body"]): RequestInit => ({ method: "POST", body });

describe("routing", () => {
  test.each([
    ["/users/9007199254740993", '{"id":9007199254740993}'],
    ["/users/7/", '{"id":7}'],
    ["/users/me", "me"],
    ["/users/%6De/", "me"],
    ["/tags/a%2Fb", "a/b"],
    ["/tags/%2541+", "%41+"],
    ["/caf%c3%a9", "/caf%C3%A9"],
    ["/pairs/1/two", '[1,"two"]'],
    ["/repos/4/ada", '{"owner":"ada","number":4}'],
    ["/tree", '["","/tree/*rest"]'],
    ["/tree/a/leaf", "leaf"],
    ["/tree/a/leaf/b%20c", '["a/leaf/b c","/tree/*rest"]'],
    ["/v1/teams/red", '"red"'],
    ["/search?text=a+b%26c&tag=x&tag=y", '{"text":"a b&c","limit":20,"tag":["x","y"]}'],
  ])("%s", async (path, body) => {
    expect(await service.text(path)).toBe(body);
  });

  test.each(["/nothing", "/users", "/users//", "//users/1", "/users/1/more"])(
    "%s is a 404",
    async (path) => {
      expect(await problem(path)).toEqual({
        type: "about:blank",
        title: "Not Found",
        status: 404,
        detail: `no route matches ${path}`,
      });
    },
  );

  test("a method falls through to a route that takes it, or else is a 405", async () => {
    expect((await service.fetch("/users/me", { method: "DELETE" })).status).toBe(204);
    const refused = await service.fetch("/users/me", { method: "PUT" });
    expect([refused.status, refused.headers.get("allow")]).toEqual([405, "DELETE, GET, HEAD"]);
  });

  test("a handler takes the state and extractors of its own, in any order", async () => {
    const init = { method: "POST", headers: { "X-User": "ada" } };
    expect(await service.json("/hits/2", init)).toBe("ada POST 2");
    expect(await problem("/hits/9", posting(null))).toMatchObject({ status: 401 });
    expect(await service.json("/hits/3", init)).toBe("ada POST 5");
  });
});

describe("input", () => {
  test("JSON keeps 64 bits, whatever type curl claims", async () => {
    const { stdout } = await service.curl("/orders", "-d", '{"id":9007199254740993,"more":1}');
    expect(stdout).toBe('{"id":9007199254740993,"items":[]}');
  });

  test("a backslash before u0000 is no NUL", async () => {
    expect(await service.json("/json", posting(String.raw`"\\u0000"`))).toBe("\\u0000");
  });

  test("a form is decoded as a browser sends it", async () => {
    const form = new URLSearchParams({ email: "a+b c@é", age: "30", news: "on" });
    expect(await service.json("/signup", posting(form))).toEqual({
      email: "a+b c@é",
      age: 30,
      news: true,
    });
    expect(await problem("/signup", posting(new FormData()))).toMatchObject({ status: 415 });
  });

  test.each([
    ["/tags/%zz", undefined, "two hex digits"],
    ["/tags/a%", undefined, "two hex digits"],
    ["/tags/%ff", undefined, "not UTF-8"],
    ["/tags/a%00b", undefined, "NUL"],
    ["/search?text=%zz", undefined, "the query has a %"],
    ["/search?text=a%00", undefined, "NUL"],
    ["/orders", "", "empty"],
    ["/orders", '{"id": 1,', "line 1, column 10"],
    ["/json", String.raw`"a\u0000b"`, "NUL"],
    ["/json", String.raw`"\ud800"`, "surrogate"],
    ["/json", Buffer.from([0x22, 0xff, 0x22]), "not UTF-8"],
    ["/json", "[".repeat(129) + "]".repeat(129), "128"],
    ["/small/json", "[[[]]]", "2"],
    ["/text", Buffer.from([0xc3]), "not UTF-8"],
    ["/signup", Buffer.from("email=%e9"), "the form is not UTF-8"],
  ])("malformed input to %s is a 400 (%#)", async (path, body, cause) => {
    const found = await problem(path, body === undefined ? {} : posting(body));
    expect(found).toMatchObject({ status: 400, detail: expect.stringContaining(cause) });
  });

  test.each([
    ["/users/seven", undefined, ["id"]],
    ["/things/not-a-uuid", undefined, ["id"]],
    ["/pairs/x/y", undefined, ["left"]],
    ["/search?limit=many", undefined, ["limit", "text"]],
    [
      "/orders",
      '{"id":"1","items":[{"name":"a","price":1},{"price":0}]}',
      ["id", "items[1].name", "items[1].price"],
    ],
    ["/orders/by-hand", '{"items":[1]}', ["id", "items[0]"]],
    ["/signup", new URLSearchParams({ email: "nobody", age: "old" }), ["age", "email"]],
  ])("the wrong shape for %s is a 422 that names each field", async (path, body, paths) => {
    const { status, errors } = await problem(path, body === undefined ? {} : posting(body));
    expect([status, errors.map((error: { path: string }) => error.path).sort()]).toEqual([
      422,
      paths,
    ]);
  });
});

describe("users' text stays text", () => {
  const reflect = (as: string, text: string) => `/reflect?${new URLSearchParams({ as, text })}`;
  const FORGERY = "a\r\nSet-Cookie: admin=1\r\n\r\n<b>";

  test.each([
    ["X-Note", "x-note", "a  Set-Cookie: admin=1    <b>"],
    ["redirect", "location", "a%0D%0ASet-Cookie:%20admin=1%0D%0A%0D%0A%3Cb%3E"],
  ])("in the header of %s", async (as, header, value) => {
    const response = await service.fetch(reflect(as, FORGERY));
    expect([response.headers.get(header), response.headers.get("set-cookie")]).toEqual([
      value,
      null,
    ]);
  });

  test("in the name of a download", async () => {
    const response = await service.fetch(reflect("download", 'ré"sumé\n.pdf'));
    expect(response.headers.get("content-disposition")).toBe(
      `attachment; filename="r__sum__.pdf"; filename*=UTF-8''r%C3%A9%22sum%C3%A9%0A.pdf`,
    );
  });

  test("in HTML", async () => {
    expect(await service.text(reflect("html", `<a href="'&">`))).toBe(
      "<p>&lt;a href=&quot;&#39;&amp;&quot;&gt;</p>",
    );
  });

  test("a handler cannot misstate the framing, a header's name or a status", async () => {
    const paths = [
      reflect("Content-Length", "1"),
      reflect("a\r\nb", "c"),
      reflect("status", "100"),
    ];
    const replies = await service.exchange(paths.map((path) => request(`GET ${path}`)).join(""));
    expect(replies).toMatchObject([{ body: "body" }, { status: 500 }, { status: 500 }]);
  });

  test("in a cookie, which comes back as it was set", async () => {
    const value = 'a; Path=/x, "é" 100%\r\n';
    const response = await service.fetch(`/cookies?${new URLSearchParams({ set: value })}`);
    const [session = "", ...others] = response.headers.getSetCookie();
    expect(session).toMatch(/^session=[^; ]+; Path=\/; Secure; HttpOnly; SameSite=Lax$/);
    expect(others).toEqual([
      "theme=dark; Path=/; Max-Age=3600; SameSite=Strict",
      "old=; Path=/; Max-Age=0; Secure; HttpOnly; SameSite=Lax",
    ]);
    const cookie = `my_session=no; flag; ${session.split(";")[0]}; last=1`;
    expect(await service.json("/cookies", { headers: { cookie } })).toBe(value);
    expect(await service.json("/cookies", { headers: { cookie: 'session="50%"' } })).toBe("50%");
    expect(await service.json("/cookies")).toBeNull();
  });
});

describe("failures", () => {
  const cause = async (part: string) => {
    await expect.poll(() => service.process.stderr, { timeout: 30_000 }).toContain(part);
  };

  test.each([
    ["panic", String.raw`secret /faults/panic\n  at src/faults.nx:`],
    ["overflow", "in descend ("],
    ["async-overflow", "in descend_slowly"],
    ["middleware", "secret in middleware"],
    ["question", String.raw`reading the setting: \"secret\" is not an Int`],
    ["result", String.raw`"error":"\"secret\" is not an Int"`],
    ["unattached", "no middleware of GET /faults/unattached attached a Int"],
  ])("%s is a 500 that only the log explains", async (name, logged) => {
    const replies = await service.exchange(request(`GET /faults/${name}`) + request("GET /"));
    expect(replies.map((reply) => reply.body)).toEqual([
      '{"type":"about:blank","title":"Internal Server Error","status":500}',
      "home",
    ]);
    await cause(logged);
  });

  test("a panic runs the handler's defers", async () => {
    await service.fetch("/faults/panic");
    await service.process.waitFor(/released true/);
  });

  test.each([
    ["through-app-error", 404, "no such user"],
    ["own-error", 409, "sold out"],
    ["own-error-result", 409, "sold out"],
    ["cause", 502, "the bank is down"],
  ])("%s keeps its status and its message", async (name, status, detail) => {
    expect(await problem(`/faults/${name}`)).toMatchObject({ status, detail });
  });

  test("the cause of a 5xx is logged", async () => {
    await service.fetch("/faults/cause");
    await cause("the bank is down: secret address");
  });
});
