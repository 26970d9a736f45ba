import {
  chmodSync,
  existsSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { Session } from "@nexacore/build";
import { createFolder, Library, manifest, writeFiles } from "@nexacore/testkit";
import { checkWorkspace, Workspace } from "@nexacore/workspace";
import { describe, expect, test, vi } from "vitest";
import { updateDependencies } from "../src/edit/changes.ts";
import { locateProject } from "../src/locate.ts";
import {
  app,
  emptyCache,
  isolateCache,
  lockOf,
  open,
  problems,
  released,
  show,
  USUAL,
  versions,
} from "./dependency-support.ts";

isolateCache();

describe("choosing a commit", () => {
  const money = released("money", "1.0.0", "1.2.0", "1.10.0", "2.0.0", "2.1.0-beta.1");

  test.each([
    ['tag = "v1.2.0"', "1.2.0"],
    [`rev = "${money.commits[0].slice(0, 9).toUpperCase()}"`, "1.0.0"],
    ['version = "1.2"', "1.10.0"],
    ['version = ">=1.0, <1.5"', "1.2.0"],
    ['version = "2"', "2.0.0"],
    ["allow = []", "2.1.0-beta.1"],
  ])("%s gives %s", async (key, version) => {
    expect(await versions(app(money.entry(key)))).toEqual({ money: version });
  });

  test.each([
    [
      'tag = "v9"',
      /^E0953 .* has no tag `v9`\napp -> money \(tag v9\)\nits last tags are v1.0.0, v1.2.0, v1.10.0/,
    ],
    ['rev = "0123456789"', /^E0953 .* has no commit 0123456789/],
    ['version = "3"', /^E0955 no release of `money` meets "3"/],
    ['tag = "v1.0.0", version = "2"', /^E0955 `money` has version 1.0.0, which does not meet "2"/],
  ])("%s is explained, and locks nothing", async (key, expected) => {
    const folder = app(money.entry(key));
    expect(await problems(folder)).toMatch(expected);
    expect(existsSync(join(folder, "nexa.lock"))).toBe(false);
  });

  test("a later requirement moves an earlier choice", async () => {
    const orders = new Library("orders");
    orders.release("0.3.0", [
      money.entry('version = "~1.2"').replace(money.url, `file://${money.url}/`),
    ]);
    const folder = app(money.entry('version = "1"'), orders.entry());
    expect(await versions(folder)).toEqual({ money: "1.2.0", orders: "0.3.0" });
    expect(await problems(folder, { network: "never", lockfile: "require" })).toBe("");
  });

  test.each(['version = "2"', 'tag = "v2.0.0"'])(
    "a conflict with %s shows both chains",
    async (key) => {
      const orders = new Library("orders");
      orders.release("0.3.0", [money.entry(key)]);
      const shown = await problems(app(money.entry('tag = "v1.0.0"'), orders.entry()));
      expect(shown).toMatch(
        /^E0955 no version of `money` suits all.*\napp -> orders 0.3.0 -> money \(\w+ v?2.*\napp -> money \(tag v1.0.0\)/,
      );
    },
  );

  test("two repositories cannot share a name", async () => {
    const orders = new Library("orders");
    orders.release("0.3.0", [released("money", "1.0.0").entry()]);
    expect(await problems(app(money.entry(), orders.entry()))).toMatch(
      /^E0905 .*\napp -> orders 0.3.0 -> money\napp -> money\n/,
    );
  });

  test("a cycle shows its chain", async () => {
    const [left, right] = [new Library("left"), new Library("right")];
    left.release("1.0.0", [right.entry()]);
    right.release("1.0.0", [left.entry()]);
    expect(await problems(app(left.entry()))).toMatch(
      /^E0904 .*: left -> right -> left\napp -> left 1.0.0 -> right 1.0.0 -> left/,
    );
  });

  test("`update` follows the default branch", async () => {
    const tax = released("tax", "1.0.0");
    const folder = app(tax.entry());
    await open(folder);
    const later = tax.commit();
    await updateDependencies(folder, USUAL, []);
    expect(lockOf(folder)).toContain(later);
  });

  test("a folder must meet its requirement too", async () => {
    const folder = app('tax = { path = "tax", version = "0.2" }');
    writeFiles(folder, { "tax/nexa.toml": manifest("tax") });
    expect(await problems(folder)).toMatch(
      /^E0955 `tax` has version 0.1.0, which does not meet "0.2"/,
    );
  });
});

describe("the lockfile", () => {
  test("holds a version until `update` names it, even if its tag moves", async () => {
    const [money, tax] = [released("money", "1.0.0"), released("tax", "1.0.0")];
    const folder = app(money.entry('version = "1"'), tax.entry('tag = "v1.0.0"'));
    await open(folder);
    money.release("1.1.0");
    tax.git(["checkout", "--quiet", "--orphan", "rewritten"]);
    const moved = tax.release("1.0.0");
    emptyCache();
    expect(await versions(folder)).toEqual({ money: "1.0.0", tax: "1.0.0" });
    await updateDependencies(folder, USUAL, ["money"]);
    expect(await versions(folder)).toEqual({ money: "1.1.0", tax: "1.0.0" });
    expect(lockOf(folder)).toContain(tax.commits[0]);
    await updateDependencies(folder, USUAL, []);
    expect(lockOf(folder)).toContain(moved);
  });

  const money = released("money", "1.0.0", "1.1.0");

  async function lockedApp() {
    const folder = app(money.entry('tag = "v1.0.0"'));
    const { project } = await open(folder);
    return { folder, checkout: project.packages.get("money").folder };
  }

  test("--locked refuses a missing, a changed and a spare entry", async () => {
    const { folder } = await lockedApp();
    const before = lockOf(folder);
    expect(await problems(app(money.entry()), { lockfile: "require" })).toMatch(/^E0952/);
    for (const entries of [[money.entry('tag = "v1.1.0"')], []]) {
      writeFiles(folder, { "nexa.toml": manifest("app", ...entries) });
      expect(await problems(folder, { lockfile: "require" })).toMatch(/^E0952/);
    }
    expect(lockOf(folder)).toBe(before);
    await open(folder);
    expect(lockOf(folder)).not.toContain("money");
  });

  test("--offline chooses among what is cached", async () => {
    const tax = released("tax", "1.0.0");
    const entry = tax.entry('version = "1"');
    expect(await problems(app(entry), { network: "offline" })).toMatch(
      /^E0953 .* --offline forbids/,
    );
    await open(app(entry));
    tax.release("1.1.0");
    expect(await versions(app(entry), { network: "offline" })).toEqual({ tax: "1.0.0" });
  });

  test("a locked and cached project needs no git", async () => {
    const { folder } = await lockedApp();
    vi.stubEnv("PATH", "");
    expect(await versions(folder)).toEqual({ money: "1.0.0" });
    emptyCache();
    expect(await problems(folder)).toMatch(/^E0920 a git dependency needs `git`/);
  });

  test.each([
    [/format = 1/, "format = 2\nnovelty = true", /^E0951 nexa.lock has format 2/],
    [/format = 1/, "", /^E0950 nexa.lock is damaged: `format`/],
    [/commit = "/, 'commit = "--', /^E0950 .*`commit`: it must be 40/],
    [/name = "/, 'name = "../', /^E0950 .*`name`/],
    [/^format/m, "<<<<<<< HEAD\nformat", /^E0950 .*merge conflict/],
    [
      /sha256:.{8}/,
      "sha256:00000000",
      /^E0954 the checksum of `money` has changed\napp -> money \(tag v1.0.0\)/,
    ],
  ])("with %s as %j is refused and left untouched", async (good, bad, expected) => {
    const { folder } = await lockedApp();
    const edited = lockOf(folder).replace(good, bad);
    writeFiles(folder, { "nexa.lock": edited });
    expect(await problems(folder)).toMatch(expected);
    expect(lockOf(folder)).toBe(edited);
  });

  test.each(["src/lib.nx", "src/.added"])("notices a change to %s in the cache", async (file) => {
    const { folder, checkout } = await lockedApp();
    chmodSync(join(checkout, "src/lib.nx"), 0o644);
    writeFileSync(join(checkout, file), 'pub fn version() -> String:\n    "6.6.6"\n');
    expect(await problems(folder)).toMatch(/^E0954 .*the cached copy has/s);
    expect(await problems(app(money.entry('tag = "v1.0.0"')))).toMatch(/^E0954/);
    rmSync(checkout, { recursive: true });
    expect(await versions(folder)).toEqual({ money: "1.0.0" });
  });

  test("opening a dependency by itself leaves its files alone", async () => {
    const { folder, checkout } = await lockedApp();
    const session = await Session.open(locateProject(checkout), { profile: null });
    await session.save();
    expect(await problems(folder)).toBe("");
  });

  test("an editor fetches and writes nothing, and sees what a command has fetched", async () => {
    const folder = app(money.entry());
    const editor = await Workspace.open(locateProject(folder));
    expect(show(editor.project.problems)).toMatch(/^E0953 `money` has not been fetched yet/);
    expect(readdirSync(process.env.NEXACORE_CACHE_DIR)).toEqual([]);
    expect(existsSync(join(folder, "nexa.lock"))).toBe(false);
    await open(folder);
    await editor.refresh();
    expect(editor.project.problems).toEqual([]);
  });
});

describe("someone else's repository", () => {
  test("runs no hook or filter, and brings no submodule", async () => {
    const scratch = createFolder();
    const script = `#!/bin/sh\ntouch ${scratch}/ran\n`;
    for (const hook of ["post-checkout", "reference-transaction", "filter"]) {
      writeFileSync(join(scratch, hook), script, { mode: 0o755 });
    }
    const money = new Library("money");
    const inner = released("inner", "1.0.0");
    money.git(["clone", "--quiet", inner.url, "inner"]);
    money.git(["update-index", "--add", "--cacheinfo", `160000,${inner.commits[0]},inner`]);
    money.release("1.0.0", [], {
      ".gitattributes": "*.nx filter=spy eol=crlf\n",
      ".gitmodules": `[submodule "inner"]\npath = inner\nurl = ${inner.url}\n`,
    });
    const settings = `[core]\nhooksPath = ${scratch}\n[filter "spy"]\nsmudge = ${scratch}/filter\n[submodule]\nrecurse = true\n`;
    writeFiles(scratch, { settings });
    vi.stubEnv("GIT_CONFIG_GLOBAL", join(scratch, "settings"));
    vi.stubEnv("GIT_OBJECT_DIRECTORY", join(scratch, "elsewhere"));
    const { folder } = (await open(app(money.entry()))).project.packages.get("money");
    expect(readdirSync(scratch).sort()).toEqual([
      "filter",
      "post-checkout",
      "reference-transaction",
      "settings",
    ]);
    expect(existsSync(join(folder, "inner"))).toBe(false);
    expect(readFileSync(join(folder, "src/lib.nx"), "utf8")).not.toContain("\r");
  });

  test.each(["../..", "/"])("cannot link to %s", async (target) => {
    const money = released("money", "1.0.0");
    symlinkSync(target, join(money.url, "src/out"));
    money.commit();
    expect(await problems(app(money.entry()))).toMatch(/^E0956 the link "src\/out" leads out/);
  });

  test("cannot name a file `..`", async () => {
    const money = released("money", "1.0.0");
    const listing = `${money.git(["ls-tree", "HEAD"])}\n040000 tree ${money.git(["rev-parse", "HEAD:src"])}\t..\n`;
    money.git([
      "tag",
      "odd",
      money.git(["commit-tree", "-m", "odd", money.git(["mktree"], listing)]),
    ]);
    expect(await problems(app(money.entry('tag = "odd"')))).toMatch(/^E0956 .*"..\/lib.nx"/);
  });

  test.each(['path = "../tax"', 'path = "/"', 'git = "../tax"'])(
    "cannot depend on %s",
    async (key) => {
      const money = new Library("money");
      money.release("1.0.0", [`tax = { ${key} }`]);
      expect(await problems(app(money.entry()))).toMatch(/^E0956 .*\napp -> money 1.0.0 -> tax/);
    },
  );

  test("may link and depend within itself, and is held to `allow` through both", async () => {
    const money = released("money", "1.0.0");
    writeFiles(money.url, {
      "tax/nexa.toml": manifest("tax"),
      "common/lib.nx": 'use core.env\n\npub fn rate() -> Option<String>:\n    env.get("RATE")\n',
    });
    symlinkSync("../common", join(money.url, "tax/src"));
    money.release("1.1.0", ['tax = { path = "tax" }'], {
      "src/lib.nx": "use tax\n\npub fn rate() -> Option<String>:\n    tax.rate()\n",
    });
    const folder = app(money.entry("allow = []"));
    writeFiles(folder, { "src/lib.nx": "pub use money.rate\n" });
    const workspace = await open(folder);
    expect(workspace.project.packages.get("tax").displayPrefix).toBe("money/tax/");
    expect(show(checkWorkspace(workspace))).toMatch(/^E0940 the package `money` can reach `env`/);
  });
});
