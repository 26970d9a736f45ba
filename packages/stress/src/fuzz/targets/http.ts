import { deepStrictEqual, ok } from "node:assert";
import { isUtf8 } from "node:buffer";
import { createServer, METHODS, type Server } from "node:http";
import { exchange, portOf, startParsers } from "./parsers.ts";
import type { Target } from "./target.ts";

interface Reading {
  readonly method: string;
  readonly headers: readonly (readonly string[])[];
  readonly body: string;
}

/** Sent after each input. A server that misjudges where the input ends misreads this request. */
const NEXT_REQUEST = Buffer.from("POST /next HTTP/1.1\r\nHost: a\r\nContent-Length: 4\r\n\r\nnext");
const CHUNKED = "Host: a\r\nTransfer-Encoding: chunked\r\n\r\n";

/** Whatever our server accepts, Node's must accept too, and read in the same way. */
export const http: Target = {
  originals: [
    "GET /a/b?c=1 HTTP/1.1\r\nHost: a:80\r\nAccept: */*\r\nConnection: keep-alive\r\n\r\n",
    "GET http://a:1/b?c HTTP/1.1\r\nHost: a\r\n\r\nHEAD /d HTTP/1.1\r\nHost: a\r\n\r\n",
    "POST /a HTTP/1.0\r\nConnection: keep-alive\r\nContent-Length: 5\r\n\r\nhello",
    "POST /a HTTP/1.1\r\nHost: a\r\nExpect: 100-continue\r\nContent-Length: 10\r\n\r\n0123456789\r\n",
    `PUT /a HTTP/1.1\r\n${CHUNKED}3\r\none\r\nA\r\n0123456789\r\n0\r\nA: b\r\nC: d\r\n\r\n`,
    `PUT /a HTTP/1.1\r\n${CHUNKED}1;a=b;c\r\nx\r\n02;d="e \\" f"\r\nyz\r\n0;g\r\n\r\n`,
  ],
  pieces: [
    ...'\r\n|\r\n\r\n|:|,|;|=|"|\\|0|5|f|-|+|/|?|@|[|]|%|0x|chunked|close|http://a'.split("|"),
    ...["Content-Length: 3", "Content-Length: 0", "Transfer-Encoding: chunked", "Host: a"]
      .concat("Transfer-Encoding: identity", "Connection: close", "Proxy-Connection: close")
      .flatMap((field) => [`${field}\r\n`, `\r\n${field}`]),
    ...["HTTP/1.0", "HTTP/2.0", "9".repeat(20), "f".repeat(16)],
  ],
  defaultCount: 60_000,
  start: (folder) => {
    const readByNode: Reading[] = [];
    const node = createPeer(readByNode);
    return startParsers(
      folder,
      async (input, { port }) => {
        const bytes = Buffer.concat([input, NEXT_REQUEST]);
        const accepted = acceptedIn(await exchange(port, bytes));
        if (accepted.length === 0) return "refused";
        // Node may close the connection after this field, which no standard defines.
        if (/proxy-connection/i.test(input.toString("latin1"))) accepted.length = 1;
        // Node knows a fixed list of methods, and hands a CONNECT's connection away.
        const isKnown = ({ method }: Reading): boolean =>
          METHODS.includes(method) && method !== "CONNECT";
        if (!accepted.every(isKnown)) return "unknown method";
        readByNode.length = 0;
        await exchange(portOf(node), bytes);
        deepStrictEqual(accepted, readByNode.slice(0, accepted.length));
        return "accepted";
      },
      node,
    );
  },
};

/** The requests that were served before the first one that was not. */
function acceptedIn(responses: string): Reading[] {
  const readings: Reading[] = [];
  for (const head of responses.split("\r\n\r\n")) {
    ok(!head.startsWith("HTTP/1.1 500"), "the server failed");
    if (head.startsWith("HTTP/1.1 100")) continue;
    const reading = /^reading: (\w+)/m.exec(head)?.[1];
    if (reading === undefined) break;
    readings.push(JSON.parse(Buffer.from(reading, "hex").toString()));
  }
  return readings;
}

function createPeer(readings: Reading[]): Server {
  const server = createServer({ maxHeaderSize: 2 ** 17 }, (request, response) => {
    const { method = "", rawHeaders } = request;
    const text = (index: number): string => {
      const bytes = Buffer.from(rawHeaders[index] ?? "", "latin1");
      return bytes.toString(isUtf8(bytes) ? "utf8" : "latin1");
    };
    const headers = Array.from({ length: rawHeaders.length / 2 }, (_, index) => [
      text(2 * index).toLowerCase(),
      text(2 * index + 1),
    ]);
    const pieces: Buffer[] = [];
    request.on("data", (piece: Buffer) => pieces.push(piece));
    request.on("end", () => {
      readings.push({ method, headers, body: Buffer.concat(pieces).toString("hex") });
      response.end();
    });
  });
  // Or Node would drop the requests that it has not answered when the client half-closes.
  return Object.assign(server, { httpAllowHalfOpen: true, maxHeadersCount: 0 });
}
