import { randomBytes } from "node:crypto";
import { on, once } from "node:events";
import { request } from "@nexacore/testkit/http";
import { describe, expect, test } from "vitest";
import { type ClientOptions, WebSocket } from "ws";
import { Service, settled, sharedService } from "./support.ts";

const service = sharedService();
const MIB = 2 ** 20;

async function open(
  path = "echo",
  options: ClientOptions = {},
  protocols: string[] = [],
  server = service,
) {
  const socket = new WebSocket(
    `${server.url.replace("http", "ws")}/ws/${path}`,
    protocols,
    options,
  );
  const messages = on(socket, "message");
  const closed = new Promise((resolve) =>
    socket.on("close", (code, why) => resolve([code, String(why)])),
  );
  await once(socket, "open");
  const next = async (): Promise<string | Buffer> => {
    const [data, isBinary] = (await messages.next()).value;
    return isBinary ? data : String(data);
  };
  return { socket, next, closed };
}

describe("with ws", () => {
  test("text and bytes of every kind of length come back", async () => {
    const { socket, next } = await open();
    for (const size of [0, 1, 125, 126, 65_535, 65_536, MIB]) {
      const bytes = randomBytes(size);
      socket.send(bytes);
      socket.send("x".repeat(size));
      expect(bytes.equals((await next()) as Buffer)).toBe(true);
      expect(await next()).toBe("x".repeat(size));
    }
  });

  test("fragments are joined, also inside a character and around a ping", async () => {
    const { socket, next } = await open();
    const bytes = Buffer.from("a😀b");
    socket.send(bytes.subarray(0, 3), { binary: false, fin: false });
    socket.ping("are you there");
    expect(String((await once(socket, "pong"))[0])).toBe("are you there");
    socket.send(bytes.subarray(3, 3), { fin: false });
    socket.send(bytes.subarray(3), { fin: true });
    expect(await next()).toBe("a😀b");
  });

  test("messages sent just before a close are answered, and the close is echoed", async () => {
    const { socket, next, closed } = await open();
    const sent = Array.from({ length: 200 }, (_, index) => String(index));
    for (const text of sent) socket.send(text);
    socket.close(4321, "bye");
    for (const text of sent) expect(await next()).toBe(text);
    expect(await closed).toEqual([4321, "bye"]);
    await service.process.waitFor(/closed 4321 bye/);
  });

  test.each([
    ["return", [1000, ""]],
    ["close", [4000, "é".repeat(61)]],
    ["fail", [1011, ""]],
    ["panic", [1011, ""]],
  ])("a session that ends by %s closes the socket", async (command, close) => {
    const { socket, closed } = await open();
    socket.send(command);
    expect(await closed).toEqual(close);
    if (close[0] === 1011)
      expect((await service.logged("a WebSocket session failed")).error).toContain("the session");
  });

  test("a session that never receives still answers pings, and learns of a break", async () => {
    const { socket } = await open("deaf");
    socket.ping();
    await once(socket, "pong");
    socket.terminate();
    await service.process.waitFor(/closed 1006 the connection ended with no close/);
  });

  test("it learns of a break also when unread messages hold up the reading", async () => {
    const { socket } = await open("deaf/pinging");
    for (const text of ["one", "two"]) socket.send(text);
    await once(socket, "ping");
    socket.terminate();
    await service.process.waitFor(/closed 1006 the client has gone/);
  });

  test("a silent client stays for as long as it answers pings", async () => {
    const [alive, dead] = [await open("pinging"), await open("pinging", { autoPong: false })];
    for (const _ of [1, 2, 3]) await once(alive.socket, "ping");
    expect(await dead.closed).toEqual([1006, ""]);
    await service.process.waitFor(/closed 1006 the client did not answer a ping/);
  });

  test("a message may be as large as the limit, over all its fragments", async () => {
    const { socket, next, closed } = await open("picky");
    socket.send("x".repeat(100));
    expect(await next()).toHaveLength(100);
    socket.send("x".repeat(60), { fin: false });
    socket.send("x".repeat(41));
    expect(await closed).toEqual([1009, "a message may hold 100 bytes"]);
  });

  test("the server's favourite subprotocol is chosen", async () => {
    const { socket, next } = await open("picky", {}, ["v0", "v1", "v2"]);
    socket.send("protocol");
    expect([socket.protocol, await next()]).toEqual(["v2", '"v2"']);
  });

  test("only the server's own pages and those listed may connect", async () => {
    await open("echo", { origin: service.url });
    await open("picky", { origin: "https://app.example" });
    await expect(open("echo", { origin: "https://app.example" })).rejects.toThrow("403");
  });

  test("a client that sends without reading is held back, and loses nothing", async () => {
    // With a mask of zeros, ws does not spend seconds on masking.
    const { socket, next } = await open("echo", { generateMask: (mask) => mask.fill(0) });
    const COUNT = 64;
    socket.pause();
    for (let index = 0; index < COUNT; index++) socket.send(Buffer.alloc(MIB, index));
    expect(await settled(() => socket.bufferedAmount)).toBeGreaterThan(0);
    socket.resume();
    for (let index = 0; index < COUNT; index++) expect((await next()).at(-1)).toBe(index);
  });

  test("a broadcast drops a client that falls behind", async () => {
    await (await open("broadcast")).closed;
    await service.process.waitFor(/closed 1006 the client fell too far behind/);
  });

  test("a shutdown says that the server is going away", async () => {
    const own = await new Service().start();
    const { closed } = await open("echo", {}, [], own);
    await own.stop();
    expect(await closed).toEqual([1001, "the server is shutting down"]);
  });
});

describe("byte by byte", () => {
  const KEY = "Sec-WebSocket-Key: dGhlIHNhbXBsZSBub25jZQ==";
  const UPGRADE = ["Connection: keep-alive, Upgrade", "Upgrade: WebSocket"];
  const HANDSHAKE = request("GET /ws/echo", [...UPGRADE, KEY, "Sec-WebSocket-Version: 13"]);
  const MASK = "\0\0\0\0";
  const frame = (first: number, payload = "") =>
    String.fromCharCode(first, 0x80 | payload.length) + MASK + payload;

  test("a frame may follow the handshake at once, and come in pieces", async () => {
    const wire = await service.connect();
    const bytes = `\x81\xfe\x00\x03${MASK}abc`;
    await wire.send(HANDSHAKE + bytes[0]);
    expect((await wire.reply()).headers["sec-websocket-accept"]).toBe(
      "s3pPLMBiTxaQ9kYGzzhZRbK+xOo=",
    );
    for (const byte of bytes.slice(1)) await Promise.all([wire.send(byte), service.text("/")]);
    expect(await wire.read(/abc/)).toBe("\x81\x03abc");
    await wire.send(frame(0x88));
    expect(await wire.rest()).toBe("\x88\x00");
  });

  test.each([
    ["a plain request", request("GET /ws/echo"), 426],
    ["another version", HANDSHAKE.replace("Version: 13", "Version: 8"), 426],
    ["a short key", HANDSHAKE.replace("dGhl", ""), 400],
  ])("%s is refused", async (_, bytes, status) => {
    expect(await service.exchange(bytes)).toMatchObject([{ status }]);
  });

  test.each([
    ["no mask", "\x81\x01a", 1002],
    ["a reserved bit", frame(0xc1), 1002],
    ["an unknown opcode", frame(0x83), 1002],
    ["a fragment of a ping", frame(0x09), 1002],
    ["a long ping", `\x89\xfe\x00\x7e${MASK}`, 1002],
    ["a stray continuation", frame(0x80), 1002],
    ["a message inside another", frame(0x01) + frame(0x81), 1002],
    ["half a close code", frame(0x88, "\x03"), 1002],
    ["a reserved close code", frame(0x88, "\x03\xed"), 1002],
    ["a negative length", `\x82\xff${"\xff".repeat(8)}`, 1002],
    ["the largest length", `\x82\xff\x7f${"\xff".repeat(7)}`, 1009],
    ["text that is not UTF-8", frame(0x81, "\xed\xa0\x80"), 1007],
    ["a reason that is not UTF-8", frame(0x88, "\x03\xe8\xff"), 1007],
  ])("%s closes the socket", async (_, bytes, code) => {
    const wire = await service.connect();
    await wire.send(HANDSHAKE + bytes);
    await wire.reply();
    const close = Buffer.from(await wire.rest(), "latin1");
    expect([close[0], close[1], close.readUInt16BE(2)]).toEqual([0x88, close.length - 2, code]);
  });
});
