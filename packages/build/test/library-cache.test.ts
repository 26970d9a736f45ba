// The standard library's objects and index, which all of a user's projects share.

import * as fs from "node:fs";
import { join } from "node:path";
import { createFolder, createPackage, execute, nexacore, startNexacore } from "@nexacore/testkit";
import { beforeAll, expect, test } from "vitest";

const GREETS = 'fn main():\n    print(" a b ".trim().split(" "))\n';
const SORTS = 'fn main():\n    print("b a".split(" ").sorted())\n';

const primed = createFolder();
const reference = {};

beforeAll(async () => {
  Object.assign(reference, await build(GREETS, primed));
});

function copyOfPrimed() {
  const cache = createFolder();
  fs.cpSync(primed, cache, { recursive: true, preserveTimestamps: true });
  return cache;
}

async function build(source, cache, env = {}) {
  const cwd = createPackage({ "src/main.nx": source });
  const { status, stderr } = await nexacore(["build", "--stats"], {
    cwd,
    env: { NEXACORE_CACHE_DIR: cache, ...env },
  });
  expect(status, stderr).toBe(0);
  const path = join(cwd, "target/debug/app");
  const lowered = Number(/^definedFunction +(\d+)/m.exec(stderr)?.[1] ?? 0);
  return { binary: fs.readFileSync(path), lowered, stdout: (await execute(path)).stdout };
}

function libraryFiles(cache) {
  const paths = fs.readdirSync(cache, { recursive: true }).map((file) => join(cache, file));
  return paths.filter((path) => path.includes("/library-") && fs.statSync(path).isFile()).sort();
}

test("another project lowers and compiles none of the library again", async () => {
  const cache = copyOfPrimed();
  const before = libraryFiles(cache);
  const { lowered, stdout } = await build(GREETS.replace("a b", "c d"), cache);
  expect(stdout).toBe('["c", "d"]\n');
  expect([reference.lowered > 0, lowered]).toEqual([true, 0]);
  expect(libraryFiles(cache)).toEqual(before);
});

test("a binary is the same whatever other projects have left in the cache", async () => {
  const cache = copyOfPrimed();
  for (const path of libraryFiles(cache)) fs.rmSync(path);
  expect((await build(SORTS, cache)).stdout).toBe('["a", "b"]\n');
  expect((await build(GREETS, cache)).binary.equals(reference.binary)).toBe(true);
});

test.each([
  ["objects cut short", /\.o$/, (bytes) => bytes.subarray(0, bytes.length >> 1)],
  ["objects overwritten", /\.o$/, (bytes) => bytes.map(() => 1)],
  [
    "an index with one bit changed",
    /index$/,
    (bytes) => bytes.map((byte, at) => (at === 999 ? byte ^ 1 : byte)),
  ],
])("a build mends %s", async (_, pattern, damage) => {
  const cache = copyOfPrimed();
  const files = libraryFiles(cache);
  const victims = files.filter((path) => pattern.test(path));
  expect(victims).not.toEqual([]);
  for (const path of victims) fs.writeFileSync(path, damage(fs.readFileSync(path)));
  expect((await build(GREETS, cache)).binary.equals(reference.binary)).toBe(true);
  expect(libraryFiles(cache)).toEqual(files);
});

test("projects that fill the cache at once all build", async () => {
  const cache = copyOfPrimed();
  for (const path of libraryFiles(cache)) fs.rmSync(path);
  const built = await Promise.all([GREETS, SORTS, GREETS].map((source) => build(source, cache)));
  expect(built.map(({ stdout }) => stdout)).toEqual(Array(3).fill('["a", "b"]\n'));
});

test("a build that is killed while it compiles the library leaves nothing behind", async () => {
  const [cache, tools] = [copyOfPrimed(), createFolder()];
  const killsOnce = `case "$(pwd -P)" in *library-objects*) mkdir '${tools}/once' && kill -KILL $PPID && exit; esac`;
  fs.writeFileSync(join(tools, "tcc"), `#!/bin/sh\n${killsOnce}\nexec tcc "$@"\n`, { mode: 0o755 });
  const env = { CC: join(tools, "tcc"), NEXACORE_CACHE_DIR: cache };
  const cwd = createPackage({ "src/main.nx": GREETS });
  expect((await startNexacore(["build"], { cwd, env }).finished).signal).toBe("SIGKILL");
  expect((await build(GREETS, cache, env)).stdout).toBe('["a", "b"]\n');
  expect(libraryFiles(cache).filter((path) => path.includes("scratch"))).toEqual([]);
});
