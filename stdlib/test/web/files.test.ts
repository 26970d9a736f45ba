import { randomBytes } from "node:crypto";
import {
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  truncateSync,
  utimesSync,
} from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { createFolder, execute } from "@nexacore/testkit";
import { post, request } from "@nexacore/testkit/http";
import { describe, expect, test } from "vitest";
import { parseReplies, Service, sharedService } from "./support.ts";

const NOISE = randomBytes(700_000);
const folder = createFolder({
  "secret.txt": "secret",
  "noise.bin": NOISE,
  "public-not/secret.txt": "secret",
  "public/index.html": "<h1>home</h1>",
  "public/digits.txt": "0123456789",
  "public/changing.txt": "old",
  "public/empty.CSS": "",
  "public/my café.js": "code",
  "public/docs/index.html": "docs",
  "public/bare/file": "bare",
  "public/.env": "secret",
  "public/.well-known/security.txt": "known",
  "uploads/.keep": "",
});
const at = (path: string) => join(folder, path);
symlinkSync(at("secret.txt"), at("public/out.txt"));
symlinkSync(at("secret.txt"), at("public/bare/index.html"));
symlinkSync(at("public-not"), at("public/out"));
symlinkSync("loop", at("public/loop"));
symlinkSync("digits.txt", at("public/alias.txt"));
symlinkSync(at("secret.txt"), at("uploads/link.txt"));

const service = sharedService({ FOLDER: folder });

describe("static files", () => {
  test.each([
    ["/", "text/html; charset=utf-8", "<h1>home</h1>"],
    ["/docs/", "text/html; charset=utf-8", "docs"],
    ["/empty.CSS", "text/css; charset=utf-8", ""],
    ["/my%20caf%C3%A9.js", "text/javascript; charset=utf-8", "code"],
    ["/bare/file", "application/octet-stream", "bare"],
    ["/alias.txt", "text/plain; charset=utf-8", "0123456789"],
    ["/.well-known/security.txt", "text/plain; charset=utf-8", "known"],
  ])("%s", async (path, type, body) => {
    const response = await service.fetch(`/static${path}`);
    expect([response.headers.get("content-type"), await response.text()]).toEqual([type, body]);
  });

  test("a folder gets its slash, for the sake of relative links", async () => {
    const response = await service.fetch("/static/docs?a=1", { redirect: "follow" });
    expect([response.url, await response.text()]).toEqual([
      `${service.url}/static/docs/?a=1`,
      "docs",
    ]);
  });

  test.each([
    "../secret.txt",
    "%2e%2e/secret.txt",
    "..%2fsecret.txt",
    "docs/../../secret.txt",
    "%252e%252e/secret.txt",
    "..%5csecret.txt",
    at("secret.txt"),
    encodeURIComponent(at("secret.txt")),
    "out.txt",
    "out/secret.txt",
    "bare/",
    "loop",
    ".env",
    "digits.txt/more",
    "n".repeat(300),
  ])("nothing outside, hidden or absent is served (%#)", async (path) => {
    const [reply] = await service.exchange(request(`GET /static/${path}`));
    expect(JSON.parse(reply?.body ?? "")).toMatchObject({
      status: 404,
      detail: "there is no such file",
    });
  });

  test("a pipe is no file, and a folder that is missing is the server's fault", async () => {
    await execute("mkfifo", [at("public/pipe")]);
    expect((await service.fetch("/static/pipe")).status).toBe(404);
    expect((await service.fetch("/streams/no-folder/a")).status).toBe(500);
    expect((await service.logged("a request failed")).error).toContain("absent");
  });

  test("a copy is good until the file changes", async () => {
    const status = async (headers: Record<string, string>) =>
      (await service.fetch("/static/changing.txt", { headers })).status;
    const { headers } = await service.fetch("/static/changing.txt", { method: "HEAD" });
    const [tag, date] = [headers.get("etag") ?? "", headers.get("last-modified") ?? ""];
    const conditions: Record<string, string>[] = [
      { "if-none-match": `"other", W/${tag}` },
      { "if-modified-since": date },
      { "if-match": tag },
      { "if-range": tag, range: "bytes=1-" },
    ];
    expect(await Promise.all(conditions.map(status))).toEqual([304, 304, 200, 206]);
    utimesSync(at("public/changing.txt"), 1e9, 1e9);
    expect(await Promise.all(conditions.map(status))).toEqual([200, 200, 412, 200]);
  });

  test.each([
    ["2-4", "234 206 bytes 2-4/10"],
    ["7-", "789 206 bytes 7-9/10"],
    ["-2", "89 206 bytes 8-9/10"],
    ["-99", "0123456789 206 bytes 0-9/10"],
    ["9-99999999999999999999", "9 206 bytes 9-9/10"],
    ["10-", " 416 bytes */10"],
    ["-0", " 416 bytes */10"],
    ["4-2", "0123456789 200 "],
    ["0-1,4-5", "0123456789 200 "],
  ])("curl asks for the range %s", async (range, expected) => {
    const words = [
      "--fail",
      "--range",
      range,
      "--write-out",
      " %{http_code} %header{content-range}",
    ];
    expect((await service.curl("/static/digits.txt", ...words)).stdout).toBe(expected);
  });

  test("curl resumes a download", async () => {
    const partial = join(createFolder({ part: NOISE.subarray(0, 300_001) }), "part");
    await service.curl("/streams/file/noise.bin", "--continue-at", "-", "--output", partial);
    expect(readFileSync(partial).equals(NOISE)).toBe(true);
  });

  test("a file may be the page of an error", async () => {
    const response = await service.fetch("/streams/missing-page", {
      headers: { range: "bytes=1-2" },
    });
    expect([response.status, await response.text()]).toEqual([404, "<h1>home</h1>"]);
  });
});

describe("uploads", () => {
  const MULTIPART = ['Content-Type: Multipart/Form-Data; charset=utf-8; boundary="b;1"'];
  const part = (disposition: string, content: string) =>
    `--b;1\r\nContent-Disposition: form-data; ${disposition}\r\n\r\n${content}\r\n`;
  const END = "--b;1--\r\n";
  const drafts = () => readdirSync(at("uploads")).filter((name) => name.endsWith(".tmp"));

  test("from curl", async () => {
    const file = `photo=@${at("noise.bin")};type=image/png`;
    const { stdout } = await service.curl("/upload", "-F", "title=é", "-F", file, "-F", "after=");
    expect(JSON.parse(stdout)).toEqual([
      { name: "title", text: "é" },
      { name: "photo", file: "noise.bin", type: "image/png", size: NOISE.length },
      { name: "after", text: "" },
    ]);
    expect(readFileSync(at("uploads/noise.bin")).equals(NOISE)).toBe(true);
  });

  test("from fetch, with parts that the handler skips", async () => {
    const body = new FormData();
    body.append('say "hi"', new Blob([NOISE]), "a.bin");
    body.append("naïve", "text");
    expect(await service.json("/upload/names", { method: "POST", body })).toEqual([
      'say "hi"',
      "naïve",
    ]);
  });

  test("split at any byte, with content that looks like a boundary", async () => {
    const text = "\r\n--b;\r\n--b;2--b;1\r";
    const form = `preamble\r\n${part("name=a", text)}${part('name="b"; filename=""', "")}${END}more`;
    const bytes = post("/upload", form, MULTIPART) + request("GET /");
    const cuts = [...form].map(async (_, offset) => {
      const [wire, cut] = [await service.connect(), bytes.indexOf(form) + offset];
      await wire.send(bytes.slice(0, cut));
      await sleep(50);
      wire.socket.end(bytes.slice(cut));
      return parseReplies(await wire.rest()).map((reply) => reply.body);
    });
    const expected = [
      JSON.stringify([
        { name: "a", text },
        { name: "b", text: "" },
      ]),
      "home",
    ];
    expect(await Promise.all(cuts)).toEqual(cuts.map(() => expected));
  });

  test("no name and no link leads out of the folder", async () => {
    const names = ["../secret.txt", String.raw`C:\up\..\dos.txt`, "link.txt"];
    const form = names.map((name) => part(`name=f; filename="${name}"`, "forged")).join("") + END;
    const [reply] = await service.exchange(post("/upload", form, MULTIPART));
    expect(JSON.parse(reply?.body ?? "")).toMatchObject([
      { file: "secret.txt" },
      { file: "dos.txt" },
      { file: "link.txt" },
    ]);
    for (const name of ["..%2Fsecret.txt", "%2e%2e", "n".repeat(256)]) {
      const bytes = post(`/blobs/${name}`, "forged").replace("POST", "PUT");
      expect(await service.exchange(bytes)).toMatchObject([{ status: 400 }]);
    }
    expect(readFileSync(at("secret.txt"), "utf8")).toBe("secret");
    expect(readFileSync(at("uploads/link.txt"), "utf8")).toBe("forged");
  });

  test.each([
    ["no last boundary", part("name=a", "b"), 400, "last boundary"],
    ["no name", part('filename="a"', "b") + END, 400, "no name"],
    ["junk after a boundary", `--b;1junk\r\n${END}`, 400, "end its line"],
    ["huge headers", part(`name=${"a".repeat(9000)}`, "") + END, 400, "8192 bytes"],
    ["text that is not UTF-8", part("name=a", "\xff") + END, 400, "not UTF-8"],
    ["too many parts", part("name=a", "").repeat(1001) + END, 413, "1000 parts"],
    ["too much text", part("name=a", "x".repeat(2 ** 20)).repeat(3) + END, 413, "2097152 bytes"],
  ])("a form with %s is refused", async (_, form, status, cause) => {
    const [reply] = await service.exchange(post("/upload", form, MULTIPART));
    expect(reply).toMatchObject({ status, body: expect.stringContaining(cause) });
  });

  test("another type of body is a 415", async () => {
    expect((await service.fetch("/upload", { method: "POST", body: "text" })).status).toBe(415);
  });

  test.each([
    ["/upload/refused", "403 0"],
    ["/small/upload", "413 0"],
  ])("curl sends nothing to %s, which refuses it", async (path, expected) => {
    const waiting = ["-H", "Expect: 100-continue", "--expect100-timeout", "60"];
    const report = ["--output", "/dev/null", "--write-out", "%{http_code} %{size_upload}"];
    const { stdout } = await service.curl(
      path,
      "-F",
      `f=@${at("noise.bin")}`,
      ...waiting,
      ...report,
    );
    expect(stdout).toBe(expected);
  });

  test("one that breaks off leaves nothing behind", async () => {
    const wire = await service.connect();
    const form = part('name=f; filename="half.bin"', "x".repeat(100_000)) + END;
    await wire.send(post("/upload", form, MULTIPART).slice(0, -50_000));
    await expect.poll(drafts, { timeout: 30_000 }).toHaveLength(1);
    wire.socket.destroy();
    await expect.poll(drafts, { timeout: 30_000 }).toEqual([]);
    expect(readdirSync(at("uploads"))).not.toContain("half.bin");
  });
});

test("a file much larger than the server's memory goes up and comes down", async () => {
  const SIZE = 128 * 2 ** 20;
  const lean = await new Service().start({ FOLDER: folder }, "debug");
  const large = join(createFolder({ large: "" }), "large");
  truncateSync(large, SIZE);
  await lean.curl("/upload", "-F", `f=@${large}`);
  expect(statSync(at("uploads/large")).size).toBe(SIZE);
  const report = ["--output", "/dev/null", "--write-out", "%{size_download}"];
  expect((await lean.curl("/streams/file/uploads%2Flarge", ...report)).stdout).toBe(String(SIZE));
  expect(lean.peakMegabytes()).toBeLessThan(25);
  await lean.stop();
});
