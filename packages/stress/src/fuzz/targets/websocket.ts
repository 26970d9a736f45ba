import { deepStrictEqual } from "node:assert";
import { createServer } from "node:http";
import { WebSocketServer } from "ws";
import { exchange, portOf, startParsers } from "./parsers.ts";
import { type Target, utf8 } from "./target.ts";

interface Reading {
  readonly messages: readonly string[];
  readonly code: number;
}

const HANDSHAKE = Buffer.from(
  "GET /websocket HTTP/1.1\r\nHost: a\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n" +
    "Sec-WebSocket-Version: 13\r\nSec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\n\r\n",
);
const MAX_MESSAGE_BYTES = 2 ** 20;
const [CONTINUATION, TEXT, BINARY, CLOSE, PING, PONG, FINAL] = [0, 1, 2, 8, 9, 10, 0x80];

/** Two parsers may notice the mistakes of one frame in different orders, so these count as one. */
const FAULT_CODES = [1002, 1006, 1007, 1009];

const GOODBYE = frame(FINAL | CLOSE, "\x03\xe8bye");

/** Our server must find the same messages and the same close as that of the `ws` package. */
export const websocket: Target = {
  originals: [
    frame(FINAL | TEXT, utf8("héllo 😀")) + frame(FINAL | BINARY, "\0\xff") + GOODBYE,
    frame(TEXT, "a\xe2\x82") + frame(FINAL | PING, "p") + frame(FINAL, "\xac") + GOODBYE,
    frame(BINARY, "") + frame(CONTINUATION, "b") + frame(FINAL, "") + frame(FINAL | CLOSE, ""),
    frame(FINAL | PONG, "") + frame(FINAL | TEXT, "x".repeat(126)) + GOODBYE,
    `\x82\xff\0\0\0\0\0\0\0\x02\0\0\0\0hi${frame(FINAL | CLOSE, "\x0f\xa0")}`,
  ],
  pieces: [
    ...[CONTINUATION, TEXT, BINARY, CLOSE, PING, PONG].flatMap((opcode) => [
      frame(opcode, "a"),
      frame(FINAL | opcode, "ab"),
    ]),
    ...["\x81", "\xfd", "\xfe", "\xfe\xff\xff", "\xff\x7f\xff\xff\xff\xff\xff\xff\xff"],
  ],
  defaultCount: 40_000,
  start: (folder) => {
    const node = createServer();
    const peer = new WebSocketServer({ server: node, maxPayload: MAX_MESSAGE_BYTES });
    return startParsers(
      folder,
      async (input, service) => {
        const bytes = Buffer.concat([HANDSHAKE, input]);
        await exchange(service.port, bytes);
        const ours = simplified(JSON.parse(await service.nextPrintedLine()));
        const [theirs] = await Promise.all([nextReading(peer), exchange(portOf(node), bytes)]);
        deepStrictEqual(ours, simplified(theirs));
        return ours.code === null ? "refused" : "accepted";
      },
      node,
    );
  },
};

function nextReading(peer: WebSocketServer): Promise<Reading> {
  return new Promise((resolve) => {
    peer.once("connection", (socket) => {
      const messages: string[] = [];
      socket.on("message", (data: Buffer, isBinary) => {
        messages.push(`${isBinary ? "binary" : "text"} ${data.toString("hex")}`);
      });
      // The close that follows an error has the code 1006.
      socket.on("error", () => socket.terminate());
      socket.on("close", (code) => resolve({ messages, code }));
    });
  });
}

function simplified({ messages, code }: Reading): Omit<Reading, "code"> & { code: number | null } {
  return { messages, code: FAULT_CODES.includes(code) ? null : code };
}

function frame(firstByte: number, payload: string): string {
  const mask = [0x01, 0x02, 0x04, 0x08];
  const { length } = payload;
  const size = length < 126 ? [0x80 | length] : [0x80 | 126, length >> 8, length & 0xff];
  const masked = [...payload].map((byte, index) => byte.charCodeAt(0) ^ (mask[index % 4] ?? 0));
  return String.fromCharCode(firstByte, ...size, ...mask, ...masked);
}
