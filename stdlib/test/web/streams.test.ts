import { request } from "@nexacore/testkit/http";
import { describe, expect, test } from "vitest";
import { parseReplies, Service, settled, sharedService } from "./support.ts";

const service = sharedService();
const MIB = 2 ** 20;

describe("a streamed response", () => {
  test("comes in chunks, and leaves the connection open", async () => {
    expect(await service.text("/streams/count")).toBe("one two three");
    const { stdout } = await service.curl("/streams/count", "--raw");
    expect(stdout).toBe("4\r\none \r\n4\r\ntwo \r\n5\r\nthree\r\n0\r\n\r\n");
  });

  test("may state its length", async () => {
    const replies = await service.exchange(request("GET /streams/sized/13") + request("GET /"));
    expect(replies.map((reply) => reply.body)).toEqual(["one two three", "home"]);
  });

  test.each([
    ["broken", "the source dried up"],
    ["sized/14", "the body has 13 bytes, and 14 were promised"],
    ["sized/5", "longer than the 5 bytes that were promised"],
  ])("that is %s is seen to be cut short, and logged", async (path, cause) => {
    const PARTIAL_FILE = 18;
    expect((await service.curl(`/streams/${path}`)).status).toBe(PARTIAL_FILE);
    expect((await service.logged("a streamed response failed")).error).toContain(cause);
  });

  test("cannot promise a negative length", async () => {
    expect((await service.fetch("/streams/sized/-1")).status).toBe(500);
    expect((await service.logged("a request failed")).error).toContain("negative length -1");
  });

  test("may read the request's body, which it asks for before its own head", async () => {
    const wire = await service.connect();
    await wire.send(request("POST /streams/relay", ["Expect: 100-continue", "Content-Length: 2"]));
    expect([(await wire.reply()).status, (await wire.reply()).status]).toEqual([100, 200]);
    wire.socket.end("hi");
    expect(await wire.rest()).toBe("2\r\nhi\r\n0\r\n\r\n");
  });

  test("waits for a slow reader, and ends quietly when it leaves", async () => {
    const wire = await service.connect();
    await wire.send(request("GET /streams/endless"));
    await wire.read(/\r\n\r\n/);
    wire.socket.pause();
    const logged = service.process.stderr;
    expect(await settled(() => service.json("/streams/written"))).toBeLessThan(64 * MIB);
    wire.socket.destroy();
    await service.process.waitFor(/the flood ends/);
    expect(await service.text("/")).toBe("home");
    expect(service.process.stderr).toBe(logged);
  });
});

test("a client that pipelines and does not read costs one response of memory", async () => {
  const lean = await new Service().start({}, "debug");
  const wire = await lean.connect();
  wire.socket.pause();
  await wire.send(request(`GET /streams/large/${4 * MIB}`).repeat(100));
  expect(await lean.text("/")).toBe("home");
  expect(await settled(() => lean.peakMegabytes())).toBeLessThan(30);
  wire.socket.destroy();
  await lean.stop();
});

test("a body that the kernel has no room for arrives whole", async () => {
  const wire = await service.connect();
  wire.socket.end(request(`GET /streams/large/${12 * MIB}`) + request("GET /"));
  const replies = parseReplies(await wire.rest());
  expect(replies.map(({ body }) => body.length)).toEqual([12 * MIB, 4]);
});

describe("server-sent events", () => {
  test("no line of the data can pass for a field", async () => {
    const response = await service.fetch("/streams/events", { headers: { "last-event-id": "6" } });
    expect(response.headers.get("content-type")).toBe("text/event-stream");
    expect((await response.text()).split("\n\n")).toEqual([
      "event: lines retry: 1\nid: 7\ndata: one\ndata: two\ndata: three\ndata: id: forged",
      'data: {"after":"6"}',
      "",
    ]);
    await service.process.waitFor(/the events end/);
  });

  test("a source that is waiting is cancelled when the client leaves", async () => {
    const wire = await service.connect();
    await wire.send(request("GET /streams/events?stay"));
    await wire.read(/"after"/);
    wire.socket.destroy();
    await service.process.waitFor(/the events end/);
  });

  test("a source that reads the request's body gets all of it", async () => {
    const wire = await service.connect();
    await wire.send(request("POST /streams/progress", ["Content-Length: 2"]));
    await wire.reply();
    await wire.send("a");
    await wire.read(/data: a\n\n\r\n/);
    await wire.send("b");
    expect(await wire.rest()).toBe("9\r\ndata: b\n\n\r\n0\r\n\r\n");
  });

  test("a shutdown ends them at once, and cleanly", async () => {
    const own = await new Service().start();
    const response = await own.fetch("/streams/events?stay");
    expect((await own.stop()).stderr).not.toContain("timed out");
    expect(await response.text()).toContain('"after"');
  });
});
