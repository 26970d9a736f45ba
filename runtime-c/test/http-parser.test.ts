// Damaged requests, against the parser by itself. `packages/stress` compares the server with Node's.

import { join } from "node:path";
import { createFolder, execute, REPOSITORY } from "@nexacore/testkit";
import { post, request } from "@nexacore/testkit/http";
import fc from "fast-check";
import { expect, test } from "vitest";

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
    '1f;a=b;c="d"\r\n',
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
