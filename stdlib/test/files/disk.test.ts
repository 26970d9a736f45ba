// What fixtures/run/library/files.nx cannot set up for itself: links, pipes and devices.

import { execFileSync } from "node:child_process";
import { existsSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { createFolder } from "@nexacore/testkit";
import { expect, test } from "vitest";
import { useDriver } from "../support/driver.ts";

const ask = useDriver(new URL("disk.nx", import.meta.url));

function createSite() {
  const folder = createFolder({ "www/css/site.css": "", "www-private/secret": "s" });
  const root = join(folder, "www");
  symlinkSync("../www-private", join(root, "out"));
  symlinkSync("../www-private/secret", join(root, "leak"));
  symlinkSync("../www-private/new", join(root, "dangling"));
  symlinkSync("loop", join(root, "loop"));
  symlinkSync(join(root, "css"), join(root, "styles"));
  return { root, secret: join(folder, "www-private/secret") };
}

test("neither `..` nor a link leads out of a folder", async () => {
  const { root, secret } = createSite();
  const outside = ["../www-private/secret", secret, "out/secret", "out/a/b", "leak", "dangling"];
  for (const path of [...outside, "loop", "css\0"]) {
    expect((await ask("safe_join", { root, path })).error, path).toContain("it leads out of");
  }
  for (const path of ["css/site.css", "styles/site.css", "new/folder/file", "out/../css"]) {
    expect(await ask("safe_join", { root, path })).toEqual({ ok: join(root, path) });
  }
});

test("walking and removing do not follow links", async () => {
  const { root, secret } = createSite();
  const names = ["css/site.css", "dangling", "leak", "loop", "out", "styles"];
  expect(await ask("walk", { folder: root })).toEqual({ ok: names.map((n) => join(root, n)) });
  expect(await ask("remove_all", { path: `${root}/out/` })).toEqual({ ok: null });
  expect(await ask("remove_all", { path: root })).toEqual({ ok: null });
  expect([existsSync(root), existsSync(secret)]).toEqual([false, true]);
});

test("an atomic write goes through a link", async () => {
  const { root, secret } = createSite();
  await ask("write_atomic", { path: join(root, "leak"), text: "new" });
  expect(lstatSync(join(root, "leak")).isSymbolicLink()).toBe(true);
  expect(readFileSync(secret, "utf8")).toBe("new");
});

test("an endless file and a full disk are errors", async () => {
  expect(await ask("read_text", { path: "/dev/zero", max_size: 100_000 })).toEqual({
    error: 'cannot read "/dev/zero": it is longer than 100000 bytes',
  });
  expect(await ask("write_text", { path: "/dev/full", text: "x" })).toEqual({
    error: 'cannot write "/dev/full": No space left on device',
  });
});

test("a silent pipe holds up neither the loop nor, once given up on, a thread", async () => {
  const path = join(createFolder(), "pipe");
  execFileSync("mkfifo", [path]);
  // More often than there are threads.
  for (let turn = 0; turn < 6; turn++) {
    expect(await ask("read_for_a_while", { path })).toEqual({ error: "timed out after 30ms" });
  }
  const other = join(createFolder(), "pipe");
  execFileSync("mkfifo", [other]);
  const text = "line\n".repeat(30_000);
  const reading = ask("read_text", { path: other, max_size: text.length });
  await writeFile(other, text);
  expect(await reading).toEqual({ ok: text });
});

test("a copy that is cancelled at any step leaves the whole file or nothing", async () => {
  const size = 3_000_000;
  const from = join(createFolder({ big: "x".repeat(size) }), "big");
  const folder = createFolder();
  expect(await ask("cancel_copies", { from, folder, count: 24 })).toEqual({ ok: null });
  const leftovers = () => readdirSync(folder).filter((name) => name.endsWith(".tmp"));
  // The program's loop runs only while it has a question.
  await expect
    .poll(async () => (await ask("walk", { folder })) && leftovers(), { timeout: 30_000 })
    .toEqual([]);
  expect(readdirSync(folder)).not.toContain("1");
  for (const name of readdirSync(folder)) expect(statSync(join(folder, name)).size).toBe(size);
});

test("a write that has been asked for outlives its task", async () => {
  const path = join(createFolder({ file: "old" }), "file");
  await ask("cancel_write", { path, size: 5_000_000 });
  await expect.poll(() => statSync(path).size, { timeout: 30_000 }).toBe(5_000_000);
});
