import { renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import {
  createFolder,
  createPackage,
  isAlive,
  manifest,
  startNexacore,
  writeFiles,
} from "@nexacore/testkit";
import { expect, test } from "vitest";

const prints = (expression) => `fn main():\n    print(${expression})\n`;
const word = (text) => `pub fn get() -> String:\n    "${text}"\n`;
const PRINTS_WORD = `use word\n\n${prints("word.get()")}`;

const server = (name) => `use core.env
use core.io
use core.process

fn main():
    print("${name} {env.get("FLAVOUR").or("plain")} {process.id()}")
    io.flush()
    let _ = io.read_line()
`;

test("follows saves by rename, quick saves, and folders that are made again", async () => {
  const cwd = createPackage({ "src/main.nx": PRINTS_WORD, "src/word.nx": word("first") });
  const watch = startNexacore(["run", "--watch"], { cwd });
  await watch.waitFor(/first/);

  writeFiles(cwd, { "src/.word.nx.swp": word("renamed") });
  renameSync(join(cwd, "src/.word.nx.swp"), join(cwd, "src/word.nx"));
  await watch.waitFor(/renamed/);

  writeFiles(cwd, { "src/word.nx": word("early") });
  await new Promise((resolve) => setTimeout(resolve, 15));
  writeFiles(cwd, { "src/word.nx": word("later") });
  await watch.waitFor(/later/);

  rmSync(join(cwd, "src"), { recursive: true });
  await watch.waitFor(/has no source files/, "stderr");
  writeFiles(cwd, { "src/main.nx": PRINTS_WORD, "src/word.nx": word("remade") });
  await watch.waitFor(/remade/);
  writeFiles(cwd, { "src/word.nx": word("still watched") });
  await watch.waitFor(/still watched/);
  expect((await watch.stop("SIGINT")).status).toBe(130);
});

test("keeps the old program through errors, and ends it before the new one starts", async () => {
  const cwd = createPackage({ "src/main.nx": server("old") });
  const watch = startNexacore(["run", "--watch"], { cwd });
  const [, old] = await watch.waitFor(/old plain (\d+)\n/);

  writeFiles(cwd, { "src/main.nx": prints("unknown") });
  await watch.waitFor(/error\[[\s\S]*Watching/, "stderr");
  expect(isAlive(old)).toBe(true);

  writeFiles(cwd, { "src/main.nx": server("new") });
  await watch.waitFor(/new plain/);
  expect(isAlive(old)).toBe(false);

  writeFiles(cwd, { ".env": "FLAVOUR=fancy" });
  const [, last] = await watch.waitFor(/new fancy (\d+)\n/);
  await watch.stop("SIGTERM");
  expect(isAlive(last)).toBe(false);
});

test("starts with a broken manifest, and follows a dependency added later", async () => {
  const root = createFolder({
    "app/nexa.toml": "[package",
    "app/src/main.nx": PRINTS_WORD,
    "word/nexa.toml": manifest("word"),
    "word/src/lib.nx": word("one"),
  });
  const watch = startNexacore(["run", "--watch", "app"], { cwd: root });
  await watch.waitFor(/E0901/, "stderr");
  writeFiles(root, { "app/nexa.toml": manifest("app", 'word = { path = "../word" }') });
  await watch.waitFor(/one/);
  writeFiles(root, { "word/src/lib.nx": word("two") });
  await watch.waitFor(/two/);
  expect((await watch.stop()).stdout).toBe("one\ntwo\n");
});

test("checks again only the edited function, and sees a lone file's new neighbour", async () => {
  const cwd = createFolder({ "main.nx": PRINTS_WORD });
  const watch = startNexacore(["check", "--watch", "--stats", "main.nx"], { cwd });
  await watch.waitFor(/error\[[\s\S]*Watching/, "stderr");
  const other = "\npub fn other() -> Int:\n    1\n";
  writeFiles(cwd, { "word.nx": word("one") + other });
  await watch.waitFor(/Checked[\s\S]*Watching/, "stderr");
  writeFiles(cwd, { "word.nx": word("two") + other });
  expect((await watch.waitFor(/^checkItem +(\d+)/m, "stderr"))[1]).toBe("1");
  await watch.stop();
});

test("runs the tests again, new files included", async () => {
  const cwd = createPackage({ "src/lib.nx": 'test "one":\n    assert(true)\n' });
  const watch = startNexacore(["test", "--watch"], { cwd });
  await watch.waitFor(/1 passed, 0 failed/);
  writeFiles(cwd, { "tests/new.nx": 'test "two":\n    assert(false)\n' });
  await watch.waitFor(/1 passed, 1 failed/);
  expect((await watch.stop()).status).toBe(143);
});
