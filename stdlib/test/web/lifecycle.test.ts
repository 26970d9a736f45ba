import { setTimeout as sleep } from "node:timers/promises";
import { execute, isAlive, start } from "@nexacore/testkit";
import { post, request } from "@nexacore/testkit/http";
import { describe, expect, test } from "vitest";
import { parseReplies, Service, serviceBinary, sharedService, Wire } from "./support.ts";

const PATIENTLY = { timeout: 60_000 };

describe("starting", () => {
  const service = sharedService();

  test.each([
    [{}, /cannot listen on 127\.0\.0\.1:\d+: address in use/],
    [{ WORKERS: "2" }, /address in use/],
    [{ PORT: "70000" }, /a port must be from 0 to 65535/],
    [{ WORKERS: "0" }, /at least one worker, not 0/],
    [{ HOST: "" }, /"" is not an address/],
    [{ WORKERS: "2", NEXACORE_WORKER: "1" }, /no listener was handed down/],
  ])("a second copy with %j says why it cannot", async (settings, cause) => {
    const env = { PORT: String(service.port), ...settings };
    const { status, stderr } = await execute(await serviceBinary(), [], { env });
    expect(stderr).toMatch(cause);
    expect(status).toBe(1);
  });
});

describe("time-outs", () => {
  const service = sharedService({ READ_MILLIS: "500", IDLE_MILLIS: "500", WRITE_MILLIS: "500" });

  test.concurrent("an idle connection is closed without a word", async () => {
    expect(await (await service.connect()).rest()).toBe("");
  });

  test.concurrent("also after a spare line break", async () => {
    const wire = await service.connect();
    await wire.send(`${post("/echo", "hi")}\r\n`);
    expect(parseReplies(await wire.rest())).toMatchObject([{ body: "hi" }]);
  });

  test.concurrent("a busy connection is not", async () => {
    expect(await service.text("/slow/1200")).toBe("done");
  });

  test.concurrent("headers that trickle in get a 408", async () => {
    const wire = await service.connect();
    await wire.send("GET / HTTP/1.1\r\n");
    const trickle = setInterval(() => wire.send("A: b\r\n"), 50);
    const replies = parseReplies(await wire.rest());
    clearInterval(trickle);
    expect(replies).toMatchObject([{ status: 408 }]);
  });

  test.concurrent("a body that stops gets a 408", async () => {
    const wire = await service.connect();
    await wire.send(post("/echo", "four").slice(0, -1));
    expect(parseReplies(await wire.rest())).toMatchObject([{ status: 408 }]);
  });

  test.concurrent("a client that stops reading is dropped", async () => {
    const wire = await service.connect();
    wire.socket.pause();
    await wire.send(request("GET /streams/endless"));
    await expect.poll(() => service.process.stdout, PATIENTLY).toContain("the flood ends");
    wire.socket.destroy();
  });
});

describe("shutting down", () => {
  test.each(["SIGTERM", "SIGINT"] as const)(
    "%s closes idle connections and finishes the rest",
    async (signal) => {
      const service = await new Service().start();
      const [idle, uploading, busy] = await Promise.all([
        service.connect(),
        service.connect(),
        service.connect(),
      ]);
      await uploading.send(request("POST /echo", ["Expect: 100-continue", "Content-Length: 2"]));
      await uploading.reply();
      await busy.send(request("GET /slow/300"));
      await service.process.waitFor(/slow starts/);

      const stopped = service.stop(signal);
      expect(await idle.rest()).toBe("");
      await expect(service.connect()).rejects.toThrow("ECONNREFUSED");
      await uploading.send("hi");
      expect(await uploading.reply()).toMatchObject({
        body: "hi",
        headers: { connection: "close" },
      });
      expect((await busy.reply()).body).toBe("done");
      expect((await stopped).stdout).toBe("slow starts\nslow is done\nslow leaves\nmain ends\n");
    },
  );

  test("a request that outlasts the time-out is cancelled", async () => {
    const service = await new Service().start({ SHUTDOWN_MILLIS: "50" });
    const busy = await service.connect();
    await busy.send(request("GET /slow/1000000"));
    await service.process.waitFor(/slow starts/);
    const { stdout, stderr } = await service.stop();
    expect(stdout).toBe("slow starts\nslow leaves\nmain ends\n");
    expect(stderr).toContain('"connections_dropped":1');
    expect(await busy.rest()).toBe("");
  });
});

test("a server that runs out of descriptors says so, and recovers", async () => {
  const limited = start("sh", ["-c", 'ulimit -n 24 && exec "$0"', await serviceBinary("debug")]);
  const service = await new Service().watch(limited);
  const wires = await Promise.all(Array.from({ length: 40 }, () => Wire.open(service.port)));
  expect(await service.logged("cannot accept connections for now")).toMatchObject({
    error: "Too many open files",
  });
  for (const wire of wires) wire.socket.end(request("GET /"));
  for (const wire of wires) expect((await wire.reply()).body).toBe("home");
  await service.stop();
});

describe("workers", () => {
  /** Asks on new connections until every worker has answered, and gives their process ids. */
  async function roster(service: Service, count: number): Promise<number[]> {
    const ids = new Map<number, number>();
    while (ids.size < count) {
      const asked = Array.from({ length: 8 }, () => service.exchange(request("GET /worker")));
      for (const [reply] of await Promise.all(asked))
        ids.set(...(JSON.parse(reply?.body ?? "") as [number, number]));
      await sleep(10);
    }
    return Array.from({ length: count }, (_, index) => ids.get(index) ?? Number.NaN);
  }

  test("they share the port, one that dies is replaced, and all end together", async () => {
    const service = await new Service().start({ WORKERS: "3" });
    const [first, second, third = Number.NaN] = await roster(service, 3);
    expect(first).toBe(service.process.child.pid);

    process.kill(third, "SIGKILL");
    expect(await service.logged("a worker ended, and will be replaced")).toMatchObject({
      worker: 2,
      cause: "killed by signal 9",
    });
    const after = await roster(service, 3);
    expect(after.slice(0, 2)).toEqual([first, second]);

    const running = Array.from({ length: 12 }, () => service.exchange(request("GET /slow/500")));
    for (const _ of running) await service.process.waitFor(/slow starts/);
    // As Ctrl-C does, this reaches a worker as well as the first process.
    process.kill(second ?? Number.NaN, "SIGINT");
    const { stdout } = await service.stop("SIGINT");
    expect((await Promise.all(running)).flat().map((reply) => reply.body)).toEqual(
      running.map(() => "done"),
    );
    expect(stdout.match(/main ends/g)).toHaveLength(3);
    expect(after.filter(isAlive)).toEqual([]);
  });

  test("none outlives a first process that is killed", async () => {
    const service = await new Service().start({ WORKERS: "2" }, "debug");
    const ids = await roster(service, 2);
    await service.process.stop("SIGKILL");
    await expect.poll(() => ids.filter(isAlive), PATIENTLY).toEqual([]);
  });
});
