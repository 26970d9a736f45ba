// Damaged requests, against the parser by itself and against Node's.

import { once } from "node:events";
import { createServer, METHODS } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { createFolder, execute, REPOSITORY } from "../support/index.ts";
import { post, request, sharedService, Wire } from "./support.ts";

const service = sharedService();
const SEED = 9112;

const REQUESTS = [
  request("GET /inspect?a=1", ["Accept: */*", "Connection: keep-alive"]),
  post("/inspect", "hello"),
  request(
    "PUT /inspect",
    ["Transfer-Encoding: chunked"],
    "3\r\none\r\nA\r\n0123456789\r\n0\r\nA: b\r\n\r\n",
  ),
];
const PIECES = [
  ...[
    "",
    "\r",
    "\n",
    "\r\n",
    " ",
    "\t",
    "\0",
    "\x7f",
    "\xff",
    ":",
    ",",
    "0",
    "5",
    "f",
    "-",
    "+",
    "/",
    "?",
  ],
  ...[
    "Content-Length: 3\r\n",
    "Transfer-Encoding: chunked\r\n",
    "Host: a\r\n",
    "chunked",
    "http://a",
  ],
  ...[
    "Expect: x\r\n",
    "Transfer-Encoding: gzip\r\n",
    "HTTP/2.0\r\n",
    "HTTP/1.0\r\n",
    "9".repeat(20),
  ],
];

function damaged(originals: string[]) {
  const edit = fc.tuple(fc.noBias(fc.nat(999)), fc.nat(2), fc.constantFrom(...PIECES));
  return fc
    .tuple(fc.constantFrom(...originals), fc.array(edit, { minLength: 1, maxLength: 3 }))
    .map(([original, edits]) =>
      edits.reduce((text, [place, removed, piece]) => {
        const offset = place % text.length;
        return text.slice(0, offset) + piece + text.slice(offset + removed);
      }, original),
    );
}

test("the parser stays inside its input, and more of it never changes a verdict", async () => {
  const harness = join(createFolder(), "harness");
  const runtime = join(REPOSITORY, "runtime-c");
  const sources = [join(import.meta.dirname, "parser-harness.c"), join(runtime, "http/parser.c")];
  const flags = [
    "-O1",
    "-fsanitize=address,undefined",
    "-fno-sanitize-recover=all",
    `-I${runtime}`,
  ];
  expect(await execute("cc", [...flags, ...sources, "-o", harness])).toMatchObject({ status: 0 });

  const originals = [
    ...REQUESTS,
    request("OPTIONS http://a:1?b"),
    "1f;a=b\r\n",
    "A: b\r\nC:\r\n\r\n",
  ];
  const inputs = fc.sample(damaged(originals), { seed: SEED, numRuns: 5000 });
  const framed = inputs.flatMap((text) => [
    Buffer.from(Uint32Array.of(text.length).buffer),
    Buffer.from(text, "latin1"),
  ]);
  const { status, stdout, stderr } = await execute(harness, [], { stdin: Buffer.concat(framed) });
  expect([status, stderr]).toEqual([0, ""]);
  const verdicts = stdout.trimEnd().split("\n");
  expect(verdicts).toHaveLength(inputs.length);
  expect(new Set(verdicts).size).toBeGreaterThanOrEqual(12);
});

test("whatever the server accepts, Node reads in the same way", async () => {
  const node = createServer((incoming, response) => {
    let body = "";
    incoming.setEncoding("utf8").on("data", (text) => (body += text));
    incoming.on("end", () => {
      const raw = incoming.rawHeaders;
      const headers = raw.flatMap((name, index) =>
        index % 2 ? [] : [[name.toLowerCase(), raw[index + 1]]],
      );
      readByNode.push({ method: incoming.method, headers, body });
      response.end();
    });
  }).listen(0, "127.0.0.1");
  // Or Node would drop the requests that it has not answered when the client half-closes.
  Object.assign(node, { httpAllowHalfOpen: true });
  await once(node, "listening");
  let readByNode: unknown[] = [];
  let compared = 0;

  for (const bytes of fc.sample(damaged(REQUESTS), { seed: SEED, numRuns: 1500 })) {
    const pair = bytes + post("/inspect", "next");
    const replies = await service.exchange(pair);
    const accepted = replies.slice(
      0,
      [...replies, undefined].findIndex((reply) => reply?.status !== 200),
    );
    const ours = accepted.map((reply) => {
      const { method, headers, body } = JSON.parse(Buffer.from(reply.body, "latin1").toString());
      return { method, headers, body };
    });
    // Node knows a fixed list of methods, and this server takes any.
    if (ours.length === 0 || ours.some(({ method }) => !METHODS.includes(method))) continue;
    readByNode = [];
    const wire = await Wire.open((node.address() as AddressInfo).port);
    wire.socket.end(pair, "latin1");
    await wire.rest();
    expect(readByNode.slice(0, ours.length), JSON.stringify(pair)).toEqual(ours);
    compared++;
  }
  node.close();
  expect(compared).toBeGreaterThan(100);
});
