// Starts the package in `service/`, and talks to it byte by byte.

import { once } from "node:events";
import { readFileSync } from "node:fs";
import { connect, type Socket } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { buildPath, execute, type Started, start } from "@nexacore/testkit";
import { afterAll, beforeAll, expect } from "vitest";

export const SERVICE = join(import.meta.dirname, "service");

type Settings = Record<string, string>;
type Profile = "sanitize" | "debug";

const binaries: Partial<Record<Profile, Promise<string>>> = {};

/** It is built where it lies, so that the test files share one build of each profile. */
export function serviceBinary(profile: Profile = "sanitize"): Promise<string> {
  binaries[profile] ??= buildPath(SERVICE, profile === "sanitize" ? ["--sanitize"] : []);
  return binaries[profile];
}

export class Service {
  process!: Started;
  url = "";
  port = 0;

  async start(env: Settings = {}, profile: Profile = "sanitize") {
    return this.watch(start(await serviceBinary(profile), [], { env }));
  }

  async watch(process: Started) {
    this.process = process;
    const [, url = "", port] = await process.waitFor(/serving on (http:[^"]*:(\d+))/, "stderr");
    [this.url, this.port] = [url, Number(port)];
    return this;
  }

  /** Status 0 also means that the leak check and the sanitizers found nothing. */
  async stop(signal: NodeJS.Signals = "SIGTERM") {
    const finished = await this.process.stop(signal);
    expect(finished.status, finished.stderr.slice(-3000)).toBe(0);
    return finished;
  }

  fetch(path: string, init: RequestInit = {}) {
    return fetch(this.url + path, { redirect: "manual", ...init });
  }

  async json(path: string, init: RequestInit = {}) {
    return JSON.parse(await this.text(path, init));
  }

  async text(path: string, init: RequestInit = {}) {
    return (await this.fetch(path, init)).text();
  }

  async curl(path: string, ...words: string[]) {
    return execute("curl", [
      "--silent",
      "--show-error",
      "--noproxy",
      "*",
      ...words,
      this.url + path,
    ]);
  }

  connect(): Promise<Wire> {
    return Wire.open(this.port);
  }

  /** Sends `bytes`, half-closes, and gives every response. */
  async exchange(bytes: string): Promise<Reply[]> {
    const wire = await this.connect();
    wire.socket.end(bytes, "latin1");
    return parseReplies(await wire.rest());
  }

  /** The next line of the log with this message. */
  async logged(message: string) {
    const [line] = await this.process.waitFor(new RegExp(`.*"message":"${message}".*\n`), "stderr");
    return JSON.parse(line);
  }

  peakMegabytes(): number {
    const status = readFileSync(`/proc/${this.process.child.pid}/status`, "utf8");
    return Number(/VmHWM:\s*(\d+)/.exec(status)?.[1]) / 1024;
  }
}

/** One service for all the tests of a file or a `describe`. */
export function sharedService(env: Settings = {}, profile: Profile = "sanitize"): Service {
  const service = new Service();
  beforeAll(() => service.start(env, profile).then(() => {}));
  afterAll(() => service.stop().then(() => {}));
  return service;
}

/** A connection whose bytes are the characters of Latin-1 strings. */
export class Wire {
  private received = "";
  private hasEnded = false;
  private notify = () => {};

  static async open(port: number): Promise<Wire> {
    const socket = connect({ host: "127.0.0.1", port, noDelay: true });
    await once(socket, "connect");
    return new Wire(socket);
  }

  constructor(readonly socket: Socket) {
    socket.setEncoding("latin1").on("error", () => {});
    socket.on("data", (text) => {
      this.received += text;
      this.notify();
    });
    socket.on("close", () => {
      this.hasEnded = true;
      this.notify();
    });
  }

  send(bytes: string): Promise<unknown> {
    return new Promise((resolve) => this.socket.write(bytes, "latin1", resolve));
  }

  /** Takes everything up to the end of the first match. */
  async read(pattern: RegExp): Promise<string> {
    await this.until(() => pattern.test(this.received) || this.hasEnded);
    const match = pattern.exec(this.received);
    if (!match) throw new Error(`the connection ended with no ${pattern} in: ${this.received}`);
    const taken = this.received.slice(0, match.index + match[0].length);
    this.received = this.received.slice(taken.length);
    return taken;
  }

  /** The next response, which must have a length or no body. */
  async reply(): Promise<Reply> {
    const reply = parseHead(await this.read(/\r\n\r\n/));
    const length = reply.headers["content-length"] ?? 0;
    return { ...reply, body: await this.read(new RegExp(`^[^]{${length}}`)) };
  }

  /** Waits for the server to close the connection, and gives what has not been read. */
  async rest(): Promise<string> {
    await this.until(() => this.hasEnded);
    return this.received;
  }

  private async until(holds: () => boolean) {
    while (!holds()) await new Promise<void>((resolve) => (this.notify = resolve));
  }
}

export interface Reply {
  status: number;
  headers: Record<string, string>;
  body: string;
}

function parseHead(head: string): Reply {
  const [first = "", ...lines] = head.trimEnd().split("\r\n");
  expect(first).toMatch(/^HTTP\/1\.1 \d{3} \w/);
  const headers = Object.fromEntries(lines.map((line) => line.split(/: (.*)/, 2)));
  return { status: Number(first.split(" ")[1]), headers, body: "" };
}

/** A response with no length takes all that is left. */
export function parseReplies(text: string): Reply[] {
  if (text === "") return [];
  const start = text.indexOf("\r\n\r\n") + 4;
  const reply = parseHead(text.slice(0, start));
  const end = start + Number(reply.headers["content-length"] ?? text.length);
  return [{ ...reply, body: text.slice(start, end) }, ...parseReplies(text.slice(end))];
}

/** Polls until a value has stopped changing. */
export async function settled(read: () => number | Promise<number>): Promise<number> {
  for (let last = -1; ; await sleep(100)) {
    const value = await read();
    if (value === last) return value;
    last = value;
  }
}
