// Each input goes far beyond a limit, or never ends. The caps on memory and on processor time kill
// a program that takes it in, so no test here looks at a clock.

import { once } from "node:events";
import { truncateSync } from "node:fs";
import { connect, createServer, type Socket } from "node:net";
import { join } from "node:path";
import { createFolder, createPackage, execute, NEXACORE } from "@nexacore/testkit";
import { afterEach, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { build, PROGRAMS, Service } from "../src/service.ts";

const MEBIBYTE = 2 ** 20;
const capped = (mebibytes: number) => [`--data=${mebibytes * MEBIBYTE}`, "--cpu=30"];

/** Writes `start`, and then `filler` for as long as the other side takes it. */
function flood(socket: Socket, start: string, filler: string): void {
  const block = Buffer.from(filler.repeat(Math.ceil(65_536 / (filler.length || 1))), "latin1");
  const pour = () => {
    if (block.length > 0 && socket.writable) socket.write(block, () => setImmediate(pour));
  };
  socket.on("error", () => {}).write(start, "latin1", pour);
}

describe("a program in 256 MiB", () => {
  let service: Service;
  let binary: string;
  beforeAll(() => {
    binary = build(join(PROGRAMS, "limits.nx"), [], createFolder());
  });
  beforeEach(async () => {
    const env = { PATH: process.env.PATH };
    service = await Service.start(["prlimit", ...capped(256), binary], env);
  });
  afterEach(() => service.stop(30_000));

  async function post(path: string, body: string) {
    const options = { method: "POST", body, headers: { "content-type": "application/json" } };
    const response = await fetch(`http://127.0.0.1:${service.port}${path}`, options);
    return `${response.status} ${await response.text()}`;
  }

  const head = (path: string, ...fields: string[]) =>
    [`POST ${path} HTTP/1.1`, "Host: a", ...fields, "", ""].join("\r\n");
  const chunked = head("/json", "Transfer-Encoding: chunked");
  const form = (boundary = "b") =>
    `${head("/form", `Content-Type: multipart/form-data; boundary=${boundary}`, "Content-Length: 2000000000")}--b\r\n`;
  const part = "Content-Disposition: form-data; name=a\r\n\r\n";
  const socket = head(
    "/socket",
    "Connection: Upgrade\r\nUpgrade: websocket\r\nSec-WebSocket-Version: 13",
    "Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==",
  ).replace("POST", "GET");
  const fragment = `\x00\xfd\0\0\0\0${"a".repeat(125)}`;

  test.for([
    ["an endless target", "GET /", "a", / 431 .*65536 bytes/s],
    ["an endless header", "GET / HTTP/1.1\r\nA: ", "a", / 431 .*65536 bytes/s],
    ["endless headers", "GET / HTTP/1.1\r\n", "A: b\r\n", / 431 .*65536 bytes/s],
    ["a huge body", head("/json", "Content-Length: 999999999999"), "[", / 413 .*2097152 bytes/s],
    ["a huge upload", head("/stream", "Content-Length: 2147483649"), "a", / 413 .*2147483648/s],
    ["a huge chunk", `${chunked}fffffffffffffff\r\n`, "a", / 413 .*2097152 bytes/s],
    ["endless chunks", chunked, `40\r\n${"a".repeat(64)}\r\n`, / 413 .*2097152 bytes/s],
    ["an endless chunk size", chunked, "0", / 400 .*chunk/s],
    ["an endless chunk extension", `${chunked}1;`, "a", / 400 .*256 bytes/s],
    ["endless trailers", `${chunked}0\r\n`, "A: b\r\n", / 400 .*8192 bytes/s],
    ["a long boundary", form("b".repeat(71)), "a", / 400 .*1 to 70/s],
    ["endless parts", form(), `${part}\r\n--b\r\n`, / 413 .*1000 parts/s],
    ["a part's endless headers", form(), "A: b\r\n", / 400 .*8192 bytes/s],
    ["an endless field", form() + part, "a", / 413 .*2097152 bytes/s],
    ["a huge frame", `${socket}\x82\xff\x7f${"\xff".repeat(7)}`, "a", /may hold 1048576 bytes/],
    ["endless fragments", `${socket}\x02\x80\0\0\0\0`, fragment, /may hold 1048576 bytes/],
  ] as const)("refuses %s", async ([, start, filler, refusal]) => {
    const client = connect(service.port, "127.0.0.1").setEncoding("latin1");
    flood(client, start, filler);
    let received = "";
    for await (const text of client) {
      received += text;
      if (refusal.test(received) || received.endsWith("}")) break;
    }
    expect(received).toMatch(refusal);
  });

  const fullBody = (item: string) => {
    const count = Math.floor((2 * MEBIBYTE - 1) / (item.length + 1));
    return `[${new Array(count).fill(item).join(",")}]`;
  };

  test.for([
    ["nested lists", "/json", "[".repeat(2 * MEBIBYTE), /^400 .*depth limit of 128/],
    ["one number", "/json", "9".repeat(2 * MEBIBYTE), /^422 .*fits in a Float/],
    ["tiny numbers", "/json", fullBody("0"), /^200 1048575$/],
    ["tiny objects", "/json", fullBody('{"":0}'), /^200 299593$/],
    ["huge decimals", "/decimals", fullBody("1e131071"), /^422 .*exponent/],
    ["large decimals", "/decimals", fullBody("1e100"), /^200 349525$/],
  ] as const)("survives a full body of %s", async ([, path, body, answer]) => {
    expect(await post(path, body)).toMatch(answer);
  });

  test("lists no more than 100 of a body's mistakes", async () => {
    const answer = await post("/ints", fullBody('""'));
    expect(answer).toMatch(/^422 /);
    expect(answer.match(/"path"/g)).toHaveLength(100);
  });

  const hash = (cost: string) => `$argon2id$v=19$${cost}$${"A".repeat(22)}$${"A".repeat(43)}`;

  test.for([
    ["decimal", "many digits", "9".repeat(131_073), /too many digits/],
    ["decimal", "a long fraction", `0.${"9".repeat(16_384)}`, /too many digits/],
    ["token", "a megabyte", "a".repeat(MEBIBYTE), /longer than 65536 bytes/],
    ["password", "4 GiB", hash("m=4194304,t=1,p=1"), /memory.*2097152/],
    ["password", "endless passes", hash("m=8,t=4000000000,p=1"), /passes.*64/],
    ["password", "many lanes", hash("m=8000,t=1,p=1000"), /lanes.*64/],
    ["line", "an endless file", "/dev/zero", /1048576 bytes/],
    ["pattern", "a megabyte", "a".repeat(MEBIBYTE), /longer than 65536 bytes/],
    ["search", "endless backtracking", "^(a+)+$", /stopped after 100ms/],
    ["long-search", "deep backtracking", "^(a|b)*$", /memory/],
  ] as const)("the library refuses a %s of %s", async ([name, , input, error]) => {
    expect(await post(`/library/${name}`, input)).toMatch(error);
  });

  test("the library refuses a file of 2 GiB", async () => {
    const file = join(createFolder({ sparse: "" }), "sparse");
    truncateSync(file, 2048 * MEBIBYTE);
    expect(await post("/library/file", file)).toMatch(/1073741824 bytes/);
  });

  test.for([
    ["body", "HTTP/1.1 200 OK\r\n\r\n", "a", /33554432 bytes/],
    ["head", "HTTP/1.1 200 OK\r\n", `A: ${"a".repeat(1000)}\r\n`, /headers/],
    ["redirect", "HTTP/1.0 302 Found\r\nLocation: /\r\nContent-Length: 0\r\n\r\n", "", /10 /],
  ] as const)("the HTTP client refuses an endless %s", async ([, start, filler, error]) => {
    const server = createServer((peer) => peer.once("data", () => flood(peer, start, filler)));
    await once(server.listen(0, "127.0.0.1"), "listening");
    const answer = await post("/library/fetch", `http://127.0.0.1:${server.address().port}/`);
    server.close();
    expect(answer).toMatch(error);
  });
});

test("the compiler refuses each excess with one error, in 1 GiB", async () => {
  const lines = (count: number, line: (index: number) => string) =>
    Array.from({ length: count }, (_, index) => `${line(index)}\n`).join("");
  const inFunction = (value: string) => `pub fn f(n: Int):\n  print(${value})\n`;
  const arm = (row: number) =>
    Array.from({ length: 60 }, (_, column) => (column % 30 === row ? "true" : "_")).join(", ");
  const excesses = {
    brackets: ["E0113", inFunction(`${"(".repeat(100_000)}n${")".repeat(100_000)}`)],
    operators: ["E0113", inFunction(`n${" + n".repeat(100_000)}`)],
    width: ["E0005", inFunction('"{n:999999999999}"')],
    constants: ["E0209", `let C0 = 1\n${lines(3000, (i) => `let C${i + 1} = C${i} + 1`)}`],
    aliases: ["E0610", `type T0 = Int\n${lines(60, (i) => `type T${i + 1} = (T${i}, T${i})`)}`],
    defers: [
      "E0413",
      `pub fn f():\n${lines(40, (i) => `${" ".repeat(i + 1)}defer:`)}${" ".repeat(41)}print(1)\n`,
    ],
    patterns: [
      "E0507",
      `pub fn f(flags: (${"Bool, ".repeat(60)})):\n  match flags:\n${lines(30, (i) => `    (${arm(i)}) => ()`)}`,
    ],
    recursion: ["E0611", "fn f<T>(x: T):\n  f([x])\n\npub fn g():\n  f(1)\n"],
    branching: [
      "E0611",
      `fn f40<T>(_x: T):\n  ()\n${lines(40, (i) => `fn f${i}<T>(x: T):\n  f${i + 1}([x])\n  f${i + 1}(some(x))`)}pub fn g():\n  f0(1)\n`,
    ],
  };
  const files = Object.entries(excesses).map(([name, [, text]]) => [`src/${name}.nx`, text]);
  const expected = Object.entries(excesses).map(([name, [code]]) => `src/${name}.nx ${code}`);
  const check = async (chosen: string[][]) => {
    const cwd = createPackage({ "src/lib.nx": "", ...Object.fromEntries(chosen) });
    const words = [...capped(1024), NEXACORE, "check", "--json"];
    const { status, stdout, stderr } = await execute("prlimit", words, { cwd });
    expect(status, stderr).toBe(1);
    const reports = stdout.trimEnd().split("\n");
    return reports.map((line) => `${/src\/\w+\.nx/.exec(line)} ${JSON.parse(line).code}`);
  };
  // Generics are expanded only in a program with no other errors, and only until one fails.
  const groups = [files.slice(0, -2), files.slice(-2, -1), files.slice(-1)];
  const found = (await Promise.all(groups.map(check))).flat();
  expect(found.sort()).toEqual(expected.sort());
});
