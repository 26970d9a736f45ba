import { readdirSync, readFileSync } from "node:fs";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import { createSecureServer } from "node:http2";
import { createServer as createHttpsServer } from "node:https";
import { createServer as createTcpServer } from "node:net";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { gzipSync } from "node:zlib";
import { createCertificate, createFolder, freePort } from "@nexacore/testkit";
import { describe, expect, test } from "vitest";
import { useDriver } from "../support/driver.ts";
import { DIRECT, listen } from "../support/servers.ts";

const ask = useDriver(new URL("fetch.nx", import.meta.url), () => ({ env: DIRECT }));

const BIG = Buffer.from(Array.from({ length: 1 << 20 }, (_, at) => `${at},`).join(""));
const seen: string[] = [];
const gathered: ServerResponse[] = [];
let hangUps = 0;

async function handle(request: IncomingMessage, response: ServerResponse) {
  const { method, url = "", headers } = request;
  const { pathname, searchParams } = new URL(url, "http://host");
  const body = (await buffer(request)).toString();
  seen.push(`${method} ${url}`);
  const routes: Record<string, () => unknown> = {
    "/redirect": () => {
      const location = searchParams.get("to") ?? url;
      response.writeHead(Number(searchParams.get("status") ?? 302), { location }).end("moved");
    },
    "/reply": () =>
      response.writeHead(Number(searchParams.get("status") ?? 200)).end(searchParams.get("text")),
    "/gzip": () => {
      const text = "z".repeat(Number(searchParams.get("size")));
      response.writeHead(200, { "content-encoding": "gzip" }).end(gzipSync(text));
    },
    "/measure": () => response.end(JSON.stringify({ length: body.length, expect: headers.expect })),
    "/big": () => response.end(BIG),
    "/stall": () => response.on("close", () => hangUps++).write("start"),
    "/silent": () => {},
    "/drop": () => request.socket.destroy(),
    "/gather": () => {
      if (gathered.push(response) < Number(searchParams.get("count"))) return;
      for (const waiting of gathered.splice(0)) waiting.end("all here");
    },
  };
  const { httpVersion: version, socket } = request;
  const echo = { method, url, headers, body, version, port: socket.remotePort };
  (routes[pathname] ?? (() => response.end(JSON.stringify(echo))))();
}

const home = await listen(createServer(handle));
const away = await listen(createServer(handle));

const redirect = (to: string, status = 302, from = home) =>
  `${from}/redirect?${new URLSearchParams({ to, status: String(status) })}`;
const failure = async (url: string, more = {}) => (await ask("send", { url, ...more })).error;

async function echo(url: string, more = {}) {
  const { ok, error } = await ask("send", { url, ...more });
  expect(error).toBeUndefined();
  return JSON.parse(ok.text);
}

function rawServer(answer: string) {
  return listen(createTcpServer((socket) => socket.once("data", () => socket.end(answer))));
}

describe("requests", () => {
  test("each shortcut sends its method and its JSON, on one connection", async () => {
    const { ok } = await ask("shortcuts", { base_url: home, name: "a/é?" });
    const user = '{"id":1,"name":"a/é?"}';
    expect(ok.map(({ method, body }) => `${method} ${body}`)).toEqual([
      ...["GET ", `POST ${user}`, `PUT ${user}`],
      ...['PATCH {"id":2}', "DELETE ", "GET "],
    ]);
    expect(new Set(ok.map(({ url }) => url))).toEqual(new Set(["/echo/a%2F%C3%A9%3F"]));
    expect(new Set(ok.map(({ port }) => port)).size).toBe(1);
    expect(ok[1].headers["content-type"]).toBe("application/json");
    expect(ok[5].headers.authorization).toBe(`Basic ${btoa("ada:pass")}`);
    const dots = await ask("shortcuts", { base_url: home, name: ".." });
    expect(dots.ok[0].url.toUpperCase()).toBe("/ECHO/%2E%2E");
  });

  test("queries, forms and files arrive as they were given", async () => {
    const text = "a&b=c +é\r\n--";
    const { url } = await echo(`${home}/ç a?x=1#part`, { query: [["q", text]] });
    expect(url).toBe(`/%C3%A7%20a?x=1&q=${encodeURIComponent(text)}`);
    const parse = async (body: object) => {
      const sent = await echo(home, { method: "POST", body });
      return new Response(sent.body, { headers: sent.headers }).formData();
    };
    expect((await parse({ form: { fields: { [text]: text } } })).get(text)).toBe(text);
    const form = await parse({ upload: { name: 'x"\r\ny.txt', text } });
    const file = form.get("file") as File;
    expect([form.get("note"), file.name, await file.text()]).toEqual([text, 'x"\r\ny.txt', text]);
  });

  test("bodies have a length, and no header is invented", async () => {
    const empty = (await echo(home, { method: "POST", headers: { "X-Empty": "" } })).headers;
    expect(empty).toMatchObject({ "content-length": "0", "x-empty": "" });
    expect(empty).not.toHaveProperty("content-type");
    const body = { filler: { size: 1_100_000 } };
    const large = await echo(`${home}/measure`, { method: "PUT", body });
    expect(large).toEqual({ length: 1_100_000 });
    expect((await ask("send", { url: `${home}/big`, method: "HEAD" })).ok.text).toBe("");
  });

  test("a base URL gets the client's headers, and no other server does", async () => {
    const options = { base_url: `${home}/v1/`, headers: { "X-Key": "k", "X-Both": "client" } };
    expect(await echo("/users", { options, headers: { "x-both": "request" } })).toMatchObject({
      url: "/v1/users",
      headers: { "x-key": "k", "x-both": "request" },
    });
    expect((await echo(`${home}/next`, { options })).url).toBe("/next");
    expect(await failure(away, { options })).toContain("is not on this client's server");
  });

  test("bad input is refused before anything is sent", async () => {
    const before = seen.length;
    const file = join(createFolder({ secret: "s" }), "secret");
    const cases: [string, object, string][] = [
      [home, { headers: { a: "b\r\nx-evil: 1" } }, "header a holds a control character"],
      [home, { options: { headers: { a: "b\0" } } }, "header a holds a control character"],
      [home, { headers: { "a: b\r\nc": "d" } }, "not a valid name"],
      [home, { headers: { "Content-Length": "0" } }, "follows from the body"],
      [home, { method: "GET / HTTP/1.1\r\n" }, "is not a method"],
      [`${home}/a\r\nb: c`, {}, "holds a control character"],
      [`${home}/a\0`, {}, "holds a control character"],
      [`file://${file}`, {}, "only http and https"],
      [home.replace("http", "gopher"), {}, "only http and https"],
      [home.replace("http://", ""), {}, "must begin with http://"],
      ["http://127.0.0.1:99999", {}, "the URL is not valid"],
    ];
    for (const [url, more, reason] of cases) {
      expect(await failure(url, more)).toMatch(new RegExp(`^invalid: .*${reason}`));
    }
    expect(seen.length).toBe(before);
  });

  test("many run at once", async () => {
    const { ok } = await ask("crowd", { call: { url: `${home}/gather?count=100` }, count: 100 });
    expect(ok.map(({ text }) => text)).toEqual(Array(100).fill("all here"));
  });
});

describe("responses", () => {
  test("typed JSON needs a success and the right shape", async () => {
    const user = (text: string, status = "200") =>
      ask("user", { url: `${home}/reply?${new URLSearchParams({ text, status })}` });
    expect(await user('{"id":7,"name":"Ada"}')).toEqual({ ok: { id: 7, name: "Ada" } });
    expect((await user('{"id":"7"}')).error).toMatch(/^decode: .*id: expected .*name: is required/);
    expect(await user("{}", "404")).toEqual({
      error: `status(404): GET ${home}/reply: the server answered 404 Not Found`,
    });
    expect((await ask("send", { url: `${home}/reply?status=500` })).ok.status).toBe(500);
  });

  test("interim responses and trailers are passed over, and repeated headers kept", async () => {
    const url = await rawServer(
      "HTTP/1.1 103 Early Hints\r\nLink: x\r\n\r\nHTTP/1.1 200 OK\r\nSet-Cookie: a\r\n" +
        "Set-Cookie: b\r\n c\r\nTransfer-Encoding: chunked\r\n\r\n2\r\nhi\r\n0\r\nLate: 1\r\n\r\n",
    );
    const { headers, text } = (await ask("send", { url })).ok;
    expect(headers.join("|")).toBe("set-cookie,a|set-cookie,b c|transfer-encoding,chunked");
    expect(text).toBe("hi");
  });

  test("the size limit counts unpacked bytes", async () => {
    const options = { max_response_size: 5000 };
    const { ok } = await ask("send", { url: `${home}/gzip?size=5000`, options });
    expect(ok.text).toBe("z".repeat(5000));
    for (const path of ["/gzip?size=5001", "/gzip?size=4000000", "/big"]) {
      expect(await failure(home + path, { options })).toMatch(/^too_large: .* than 5000 bytes$/);
    }
  });

  test.for([
    ["a short body", "HTTP/1.1 200 OK\r\nContent-Length: 9\r\n\r\nhalf"],
    ["half a head", "HTTP/1.1 200 OK\r\nA: b\r\n"],
    ["another protocol", "SSH-2.0-server\r\n"],
    ["nothing", ""],
    ["endless headers", `HTTP/1.1 200 OK\r\n${"A: b\r\n".repeat(50_000)}\r\n`],
  ])("%s is an error", async ([, answer]) => {
    expect(await failure(await rawServer(answer))).toMatch(/^broken: GET http:\S+: \w/);
  });
});

describe("failures", () => {
  test("a refused connection is named, without the URL's secrets", async () => {
    const host = `127.0.0.1:${await freePort()}`;
    const error = await failure(`http://ada:hunter2@${host}/a?key=hunter2`);
    expect(error).toMatch(`connect: GET http://${host}/a: `);
    expect(error).not.toContain("hunter2");
  });

  test.for(["/silent", "/stall"])("%s times out", async (path) => {
    expect(await failure(home + path, { options: { timeout_millis: 50 } })).toBe(
      `timeout: GET ${home}${path}: timed out after 50ms`,
    );
  });

  test("a cancelled request hangs up", async () => {
    await ask("cancel", { call: { url: `${home}/stall` }, count: 15 });
    const stalled = () => seen.filter((line) => line === "GET /stall").length;
    await expect.poll(() => hangUps - stalled(), { timeout: 30_000 }).toBe(0);
    expect((await echo(home)).method).toBe("GET");
  });

  test("a POST is not sent again when a reused connection dies", async () => {
    const origin = await listen(createServer(handle));
    await echo(origin);
    expect(await failure(`${origin}/drop`, { method: "POST" })).toBe(
      `broken: POST ${origin}/drop: the server closed the connection without answering`,
    );
    expect(seen.filter((line) => line === "POST /drop")).toHaveLength(1);
  });

  test("a connection that the server closed while it was idle is not used", async () => {
    const server = createServer(handle);
    const origin = await listen(server);
    await echo(origin);
    server.closeIdleConnections();
    expect((await echo(origin, { method: "POST" })).method).toBe("POST");
  });
});

describe("redirects", () => {
  test.for([
    [301, "GET", ""],
    [302, "GET", ""],
    [303, "GET", ""],
    [307, "POST", "1"],
    [308, "POST", "1"],
  ] as const)("after a POST, %i leads to a %s", async ([status, method, body]) => {
    const call = { method: "POST", body: { json: { value: 1 } } };
    const arrived = await echo(redirect("there?a=b c", status), call);
    expect(arrived).toMatchObject({ method, body, url: "/there?a=b%20c" });
  });

  test("credentials stay with their server", async () => {
    const headers = { authorization: "a", cookie: "c", "x-api-key": "k", accept: "text/csv" };
    expect((await echo(redirect("/"), { headers })).headers).toMatchObject(headers);
    for (const to of [away, away.replace("http:", "")]) {
      const url = redirect(to).replace("//", "//ada:pass@");
      const names = Object.keys((await echo(url, { headers })).headers);
      expect(names.sort()).toEqual(["accept", "accept-encoding", "host", "user-agent"]);
    }
  });

  test("only so many are followed, and only to http or https", async () => {
    expect(await failure(`${home}/redirect`)).toMatch(/^redirect: .*more than 3 redirects/);
    const file = join(createFolder({ secret: "s" }), "secret");
    for (const to of [`file://${file}`, `FILE:${file}`, away.replace("http", "ftp")]) {
      expect(await failure(redirect(to))).toMatch(/^redirect: .*only http and https/);
    }
    const kept = await ask("send", { url: redirect("/"), options: { max_redirects: 0 } });
    expect(kept.ok).toMatchObject({ status: 302, text: "moved" });
    expect((await ask("send", { url: redirect(`${away}/end`) })).ok.url).toBe(`${away}/end`);
  });
});

describe("HTTPS", async () => {
  const { key, cert, file } = createCertificate("IP:127.0.0.1");
  const secure = await listen(createHttpsServer({ key, cert }, handle), "https");
  const options = { ca_file: file };

  test("a trusted server is reached, and its connection reused by those who trust it", async () => {
    const first = await echo(secure, { options });
    expect((await echo(secure, { options })).port).toBe(first.port);
    expect(await failure(secure)).toMatch(/^tls: .*self-signed certificate/);
  });

  test("a certificate for another name is refused", async () => {
    const other = createCertificate("DNS:other.test");
    const url = await listen(createHttpsServer(other, handle), "https");
    expect(await failure(url, { options: { ca_file: other.file } })).toMatch(/^tls: .*host name/);
    expect(await failure(url, { options: { ca_file: `${file}.gone` } })).toMatch(/^tls: .*\.gone/);
  });

  test("a redirect may not give up encryption", async () => {
    expect(await failure(redirect(home, 302, secure), { options })).toContain("from https to http");
    expect((await echo(redirect(secure), { options })).method).toBe("GET");
  });

  test("a client can prove who it is", async () => {
    const identity = createCertificate("DNS:client.test");
    const demands = { key, cert, ca: identity.cert, requestCert: true };
    const url = await listen(createHttpsServer(demands, handle), "https");
    const known = await echo(url, { options: { ...options, identity_file: identity.file } });
    expect(known.method).toBe("GET");
    expect(await failure(url, { options })).toMatch(/^(tls|broken): /);
  });

  test("HTTP/2 is used where it is offered, also for a slow reader", async () => {
    const url = await listen(createSecureServer({ key, cert }, handle as never), "https");
    const body = { json: { value: [1] } };
    const posted = await echo(url, { options, method: "POST", body });
    expect(posted).toMatchObject({ version: "2.0", body: "[1]" });
    const call = { url: `${url}/big`, options };
    expect((await ask("stream", { call, pause_millis: 50, most: 1e9 })).ok.size).toBe(BIG.length);
  });
});

describe("streams", () => {
  test("a slow reader holds little, and loses nothing", async () => {
    const call = { url: `${home}/big` };
    const { ok } = await ask("stream", { call, pause_millis: 100, most: 1e9 });
    expect(ok.size).toBe(BIG.length);
    expect(ok.largest).toBeLessThan(300_000);
    expect((await ask("stream", { call, pause_millis: 20, most: 0 })).ok.size).toBeLessThan(
      300_000,
    );
  });

  test("a download appears whole or not at all", async () => {
    const folder = createFolder({ kept: "old" });
    const download = (url: string, name: string, max_size = 1e9) =>
      ask("download", { url, file: join(folder, name), max_size });
    const cut = await rawServer("HTTP/1.1 200 OK\r\nContent-Length: 9\r\n\r\nhalf");
    expect((await download(cut, "kept")).error).toMatch(/^broken/);
    expect((await download(`${home}/big`, "kept", 1e6)).error).toMatch(/^too_large/);
    expect((await download(`${home}/reply?status=404`, "kept")).error).toMatch(/^status\(404\)/);
    expect((await download(home, "missing/file")).error).toMatch(/^file: .*No such file/);
    expect(await download(redirect("/big"), "big")).toEqual({ ok: BIG.length });
    expect(readFileSync(join(folder, "big")).equals(BIG)).toBe(true);
    expect(readFileSync(join(folder, "kept"), "utf8")).toBe("old");
    expect(readdirSync(folder)).toEqual(["big", "kept"]);
  });
});
