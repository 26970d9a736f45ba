import { setTimeout as sleep } from "node:timers/promises";
import { post, request } from "@nexacore/testkit/http";
import { describe, expect, test } from "vitest";
import { parseReplies, sharedService } from "./support.ts";

const service = sharedService();
const CHUNKED = ["Transfer-Encoding: chunked"];
const MIB = 2 ** 20;

describe("well-formed requests", () => {
  test("a response has a date and a length, and the connection stays open", async () => {
    const wire = await service.connect();
    for (const _ of [1, 2]) {
      await wire.send(request("GET /"));
      const { status, headers, body } = await wire.reply();
      expect([status, body, headers.connection]).toEqual([200, "home", undefined]);
      expect(new Date(headers.date ?? "").toUTCString()).toBe(headers.date);
    }
  });

  test("curl reuses its connection", async () => {
    const { stdout } = await service.curl("/", "--write-out", " %{num_connects};", service.url);
    expect(stdout).toBe("home 1;home 0;");
  });

  test("HEAD has GET's headers and no body", async () => {
    const wire = await service.connect();
    await wire.send(request("HEAD /") + request("HEAD /streams/count") + request("GET /users/me"));
    expect(await wire.read(/\r\n\r\n/)).toContain("content-length: 4\r\n");
    expect(await wire.read(/\r\n\r\n/)).toContain("transfer-encoding: chunked\r\n");
    expect((await wire.reply()).body).toBe("me");
  });

  test.each([204, 304])("a %i has neither a body nor a length", async (status) => {
    const [reply] = await service.exchange(request(`GET /reflect?as=status&text=${status}`));
    expect(reply).toMatchObject({ status, body: "" });
    expect(reply?.headers).not.toHaveProperty("content-length");
  });

  test("Expect: 100-continue is answered before the body is sent", async () => {
    const wire = await service.connect();
    await wire.send(request("POST /echo", ["Expect: 100-continue", "Content-Length: 2"]));
    expect((await wire.reply()).status).toBe(100);
    await wire.send("hi");
    expect(await wire.reply()).toMatchObject({ status: 200, body: "hi" });
  });

  test("a chunked body may have extensions and trailers", async () => {
    const body = "3;a=b\r\none\r\n00A\r\n and two\r\n\r\n0\r\nChecksum: 1\r\n\r\n";
    const replies = await service.exchange(request("POST /echo", CHUNKED, body) + request("GET /"));
    expect(replies.map((reply) => reply.body)).toEqual(["one and two\r\n", "home"]);
  });

  test("curl and fetch can send chunks", async () => {
    const words = ["-H", "Transfer-Encoding: chunked", "-H", "Expect: 100-continue", "-d", "data"];
    expect((await service.curl("/echo", ...words)).stdout).toBe("data");
    const body = new Blob(["x".repeat(MIB)]).stream();
    const echoed = await service.text("/echo", { method: "POST", body, duplex: "half" });
    expect(echoed).toBe("x".repeat(MIB));
  });

  const PAIR = `${request("POST /echo", CHUNKED, "2\r\nab\r\n0\r\nA: b\r\n\r\n")}\r\n${post("/echo", "cd")}`;

  test("requests may be split at any byte", async () => {
    const cuts = [...PAIR].map(async (_, cut) => {
      const wire = await service.connect();
      await wire.send(PAIR.slice(0, cut));
      await sleep(50);
      wire.socket.end(PAIR.slice(cut));
      return parseReplies(await wire.rest()).map((reply) => reply.body);
    });
    expect(await Promise.all(cuts)).toEqual(cuts.map(() => ["ab", "cd"]));
  });

  test("requests may come a byte at a time", async () => {
    const wire = await service.connect();
    for (const byte of PAIR) await Promise.all([wire.send(byte), sleep(1)]);
    expect([(await wire.reply()).body, (await wire.reply()).body]).toEqual(["ab", "cd"]);
  });

  test("pipelined requests are answered in order, also to a client that half-closes", async () => {
    const numbers = Array.from({ length: 300 }, (_, index) => String(index));
    const bytes = request("GET /slow/30") + numbers.map((each) => post("/echo", each)).join("");
    const replies = await service.exchange(bytes);
    expect(replies.map((reply) => reply.body)).toEqual(["done", ...numbers]);
  });

  test("a client that leaves does not cancel its handler", async () => {
    const wire = await service.connect();
    const before = service.process.stdout.length;
    await wire.send(request("GET /slow/100"));
    await expect.poll(() => service.process.stdout.slice(before)).toContain("slow starts");
    wire.socket.resetAndDestroy();
    await expect.poll(() => service.process.stdout.slice(before)).toContain("slow is done");
  });

  test("Upgrade: h2c is ignored", async () => {
    const { stdout } = await service.curl("/echo", "--http2", "-d", "a", "-w", " %{http_version}");
    expect(stdout).toBe("a 1.1");
  });

  test("HTTP/1.0 needs no host, and closes unless it asks not to", async () => {
    const wire = await service.connect();
    await wire.send("GET / HTTP/1.0\r\nConnection: Keep-Alive\r\n\r\nGET / HTTP/1.0\r\n\r\n");
    const replies = parseReplies(await wire.rest());
    expect(replies.map((reply) => reply.headers.connection)).toEqual(["keep-alive", "close"]);
  });

  test("HTTP/1.0 gets a stream without chunks", async () => {
    const wire = await service.connect();
    await wire.send("GET /streams/count HTTP/1.0\r\nConnection: keep-alive\r\n\r\n");
    expect(parseReplies(await wire.rest())).toMatchObject([{ body: "one two three" }]);
  });

  test("Connection: close from either side is the last request", async () => {
    for (const first of [
      request("GET /", ["Connection: close"]),
      request("GET /reflect?as=connection&text=close"),
    ]) {
      const replies = await service.exchange(first + request("GET /"));
      expect(replies).toMatchObject([{ headers: { connection: "close" } }]);
    }
  });

  test("a POST may have no body", async () => {
    expect(await service.exchange(request("POST /echo"))).toMatchObject([
      { status: 200, body: "" },
    ]);
  });

  test("a target may be a whole URL, and headers keep their order and text", async () => {
    const headers = ["X-One: \t a b \t", "x-one:", "X-Latin: caf\xe9", "X-Utf: caf\xc3\xa9"];
    const [reply] = await service.exchange(request("PURGE http://test/inspect?a=1", headers));
    expect(JSON.parse(Buffer.from(reply?.body ?? "", "latin1").toString())).toEqual({
      method: "PURGE",
      path: "/inspect",
      query: "a=1",
      headers: [
        ["host", "test"],
        ["x-one", "a b"],
        ["x-one", ""],
        ["x-latin", "café"],
        ["x-utf", "café"],
      ],
      body: "",
      peer: "127.0.0.1",
    });
  });
});

describe("a malformed request is refused, and nothing after it is read", () => {
  const echo = (...headers: string[]) => request("POST /echo", headers, "0\r\n\r\n");
  const chunks = (body: string) => request("POST /echo", CHUNKED, body);

  test.each([
    ["both lengths", echo("Content-Length: 5", ...CHUNKED), 400, "twice"],
    ["two lengths", echo("Content-Length: 5", "Content-Length: 5"), 400, "twice"],
    ["a list of lengths", echo("Content-Length: 5, 5"), 400, "Content-Length"],
    ["a signed length", echo("Content-Length: +5"), 400, "Content-Length"],
    [
      "a length beyond 64 bits",
      echo("Content-Length: 18446744073709551621"),
      400,
      "Content-Length",
    ],
    ["chunked twice", echo(...CHUNKED, ...CHUNKED), 400, "chunked"],
    ["chunked before another", echo("Transfer-Encoding: chunked, gzip"), 400, "chunked"],
    ["an unknown coding", echo("Transfer-Encoding: gzip, chunked"), 501, "coding"],
    ["chunks in HTTP/1.0", echo(...CHUNKED).replace("1.1", "1.0"), 400, "HTTP/1.1"],
    ["a folded header", echo("A: b", " c"), 400, "white space"],
    ["a bare CR", echo("A: b\rC: d"), 400, "CR and LF"],
    ["a bare LF", "GET / HTTP/1.1\nHost: test\n\n", 400, "CR and LF"],
    ["a space before the colon", echo("Content-Length : 5"), 400, "name"],
    ["a NUL in a value", echo("A: b\0"), 400, "control character"],
    ["no host", "GET / HTTP/1.1\r\n\r\n", 400, "Host"],
    ["two hosts", echo("Host: other"), 400, "Host"],
    ["a host with a path", "GET / HTTP/1.1\r\nHost: a/b\r\n\r\n", 400, "Host"],
    ["a relative target", request("GET users"), 400, "target"],
    ["a space in the target", request("GET /a b"), 400, "version"],
    ["HTTP/2's preface", "PRI / HTTP/2.0\r\n\r\nSM\r\n\r\n", 505, "HTTP/1.1"],
    ["a TLS greeting", "\x16\x03\x01\x02\x00", 400, "method"],
    ["another expectation", echo("Expect: miracles"), 417, "100-continue"],
    ["a chunk with no size", chunks("x\r\n"), 400, "size"],
    ["a chunk size beyond 64 bits", chunks("10000000000000001\r\na\r\n"), 400, "size"],
    ["a bare LF in an extension", chunks("1;b\na\r\n0\r\n\r\n"), 400, "CR and LF"],
    ["a long extension", chunks(`1;${"a".repeat(500)}\r\n`), 400, "framing"],
    ["a chunk that runs over", chunks("1\r\nab\r\n0\r\n\r\n"), 400, "size says"],
    ["a bad trailer", chunks("0\r\nnonsense\r\n\r\n"), 400, "name"],
    ["huge headers", echo(`A: ${"b".repeat(65_536)}`), 431, "65536 bytes"],
    ["a huge target", request(`GET /${"a".repeat(MIB)}`), 431, "65536 bytes"],
  ])("%s", async (_, bytes, status, cause) => {
    const wire = await service.connect();
    await wire.send(bytes + request("GET /"));
    const replies = parseReplies(await wire.rest());
    expect(replies).toMatchObject([{ status, headers: { connection: "close" } }]);
    expect(JSON.parse(replies[0]?.body ?? "").detail).toContain(cause);
  });

  test.each(["GET / HT", post("/echo", "four").slice(0, -1)])("cut short: %j", async (bytes) => {
    expect(await service.exchange(bytes)).toMatchObject([{ status: 400 }]);
  });
});

describe("an oversized body", () => {
  test("the limit itself is allowed", async () => {
    const body = "x".repeat(2 * MIB);
    expect(await service.text("/echo", { method: "POST", body })).toBe(body);
    expect((await service.fetch("/echo", { method: "POST", body: `${body}x` })).status).toBe(413);
  });

  test("gets a 413 that a client can read once it has sent everything", async () => {
    const wire = await service.connect();
    wire.socket.pause();
    expect(await wire.send(post("/echo", "x".repeat(20 * MIB)))).toBeFalsy();
    wire.socket.resume();
    expect((await wire.reply()).body).toContain("larger than 2097152 bytes");
  });

  test("is refused instead of continued", async () => {
    const wire = await service.connect();
    await wire.send(request("POST /echo", ["Expect: 100-continue", `Content-Length: ${9 * MIB}`]));
    expect(parseReplies(await wire.rest())).toMatchObject([{ status: 413 }]);
  });

  test("is counted over its chunks, against its group's limit", async () => {
    const body = "6\r\n[1,2,3\r\n6\r\n,4,5] \r\n0\r\n\r\n";
    const bytes = request("POST /json", CHUNKED, body) + request("POST /small/json", CHUNKED, body);
    expect(await service.exchange(bytes)).toMatchObject([{ status: 200 }, { status: 413 }]);
  });
});
