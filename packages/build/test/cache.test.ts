import * as fs from "node:fs";
import { join } from "node:path";
import {
  createFolder,
  createPackage,
  execute,
  manifest,
  nexacore,
  REPOSITORY,
  startNexacore,
  writeFiles,
} from "@nexacore/testkit";
import { beforeAll, describe, expect, test } from "vitest";

const valueModule = (value) => `pub fn get() -> Int:\n    ${value}\n`;
const PRINTS_VALUE = "use value\n\nfn main():\n    print(value.get())\n";

const coldProject = () =>
  createPackage({ "src/main.nx": PRINTS_VALUE, "src/value.nx": valueModule(1) });

const built = coldProject();
beforeAll(async () => expect(await outcome(built)).toBe("1"));

/** A copy of a project that has been built, since a cold build is most of a test's time. */
function project(value = 1) {
  const folder = createFolder();
  fs.cpSync(built, folder, { recursive: true, preserveTimestamps: true });
  writeFiles(folder, { "src/value.nx": valueModule(value) });
  return folder;
}

/** What `run` prints, or else its errors. */
async function outcome(cwd, env = {}) {
  const { status, stdout, stderr } = await nexacore(["run"], { cwd, env });
  return status === 0 ? stdout.trim() : stderr;
}

/** How often a query ran, by `--stats`. */
function timesRun(stats, query) {
  expect(stats).toContain("all queries");
  return Number(new RegExp(`^${query} +(\\d+)`, "m").exec(stats)?.[1] ?? 0);
}

/** A `CC` that runs some shell before each compilation by the real tcc. */
function tccAfter(script) {
  const folder = createFolder({
    tcc: `#!/bin/sh\ncase " $* " in *" -c "*)\n${script}\nesac\nexec tcc "$@"\n`,
  });
  fs.chmodSync(join(folder, "tcc"), 0o755);
  return { CC: join(folder, "tcc") };
}

function cacheFiles(folder) {
  const root = join(folder, "target/.cache");
  const paths = fs.readdirSync(root, { recursive: true }).map((file) => join(root, file));
  return paths.filter((path) => fs.statSync(path).isFile());
}

describe("the work redone", () => {
  test("is none without a change, no function for a comment, and one for a body", async () => {
    const cwd = project();
    const build = async () => (await nexacore(["build", "--stats"], { cwd })).stderr;
    expect(await build()).toContain("Built target/debug/app");
    const unchanged = await build();
    expect(unchanged).toContain("Fresh target/debug/app");
    expect(timesRun(unchanged, "all queries")).toBe(0);

    const check = async () => (await nexacore(["check", "--stats"], { cwd })).stderr;
    await check();
    writeFiles(cwd, { "src/value.nx": `// A comment.\n${valueModule(1)}` });
    expect(timesRun(await check(), "checkItem")).toBe(0);
    writeFiles(cwd, { "src/value.nx": valueModule(2) });
    expect(timesRun(await check(), "checkItem")).toBe(1);
  });

  test("is none for a check after a build, or for a profile that was built before", async () => {
    const cwd = project();
    const run = async (...words) =>
      timesRun((await nexacore([...words, "--stats"], { cwd })).stderr, "all queries");
    expect(await run("build", "--release")).toBeGreaterThan(0);
    expect([await run("check"), await run("build"), await run("build", "--release")]).toEqual([
      0, 0, 0,
    ]);
  });

  test("leaves no stale objects behind", async () => {
    const cwd = project();
    const before = cacheFiles(cwd).length;
    writeFiles(cwd, { "src/value.nx": valueModule(2) });
    expect(await outcome(cwd)).toBe("2");
    expect(cacheFiles(cwd)).toHaveLength(before);
  });
});

describe("the next build has", () => {
  test("an edit that keeps size and time, and one with an older time", async () => {
    const cwd = project();
    const save = (value, seconds) => {
      writeFiles(cwd, { "src/value.nx": valueModule(value) });
      fs.utimesSync(join(cwd, "src/value.nx"), seconds, seconds);
      return outcome(cwd);
    };
    expect([await save(1, 5000), await save(2, 5000), await save(3, 1)]).toEqual(["1", "2", "3"]);
  });

  test("a save made during a build", async () => {
    const cwd = project();
    const env = tccAfter(`sed -i s/1/2/ '${cwd}/src/value.nx'`);
    expect([await outcome(cwd, env), await outcome(cwd, env)]).toEqual(["1", "2"]);
  });

  test("a file renamed, and one put back while its import changed", async () => {
    const relay = "use base\n\npub fn get() -> Int:\n    base.get()\n";
    const cwd = project();
    writeFiles(cwd, { "src/value.nx": relay, "src/base.nx": valueModule(1) });
    expect(await outcome(cwd)).toBe("1");
    fs.renameSync(join(cwd, "src/value.nx"), join(cwd, "away.nx"));
    expect(await outcome(cwd)).toMatch(/error.*`value`/);
    writeFiles(cwd, { "src/base.nx": 'pub fn get() -> String:\n    "text"\n' });
    fs.renameSync(join(cwd, "away.nx"), join(cwd, "src/value.nx"));
    expect(await outcome(cwd)).toContain("--> src/value.nx:4");
    writeFiles(cwd, { "src/base.nx": valueModule(3) });
    expect(await outcome(cwd)).toBe("3");
  });

  test("an edit to the manifest alone", async () => {
    const library = (name, value) => ({
      [`${name}/nexa.toml`]: manifest("value"),
      [`${name}/src/lib.nx`]: valueModule(value),
    });
    const cwd = project();
    writeFiles(cwd, { "src/value.nx": null, ...library("a", 1), ...library("b", 2) });
    const depend = (...entries) => {
      writeFiles(cwd, { "nexa.toml": manifest("app", ...entries) });
      return outcome(cwd);
    };
    expect(await depend('value = { path = "a" }')).toBe("1");
    expect(await depend('value = { path = "b" }')).toBe("2");
    expect(await depend()).toMatch(/error.*`value`/);
  });

  test("a moved or copied project's own source, under any folder name", async () => {
    const original = project();
    const copy = join(createFolder(), `it's a "café" $HOME, -o`);
    fs.cpSync(original, copy, { recursive: true, preserveTimestamps: true });
    writeFiles(copy, { "src/value.nx": valueModule(2) });
    expect([await outcome(copy), await outcome(original)]).toEqual(["2", "1"]);
    const moved = join(createFolder(), "moved");
    fs.renameSync(original, moved);
    const { stderr } = await nexacore(["build", "--stats"], { cwd: moved });
    expect([timesRun(stderr, "all queries"), await outcome(moved)]).toEqual([0, "1"]);
  });

  test("a change to a type that a module knows only through another's signature", async () => {
    const cwd = project();
    writeFiles(cwd, {
      "src/main.nx": "use maker\n\nfn main():\n    print(maker.make().size)\n",
      "src/maker.nx": "use shape.Box\n\npub fn make() -> Box:\n    Box {}\n",
      "src/shape.nx": "pub struct Box:\n    size: Int = 1\n",
    });
    expect(await outcome(cwd)).toBe("1");
    writeFiles(cwd, {
      "src/shape.nx": "pub struct Box:\n    pad: Int = 9\n    size: Float = 2.5\n",
    });
    expect(await outcome(cwd)).toBe("2.5");
  });

  test("the line to which a comment has moved a panic", async () => {
    const cwd = project('panic("no")');
    expect(await outcome(cwd)).toContain("src/value.nx:2:5");
    writeFiles(cwd, { "src/value.nx": `// One.\n${valueModule('// Two.\n    panic("no")')}` });
    expect(await outcome(cwd)).toContain("src/value.nx:4:5");
  });
});

describe("a warm build", () => {
  test("fails again if it failed", async () => {
    const cwd = project('"text"');
    const first = await nexacore(["build"], { cwd });
    expect(first.status).toBe(1);
    expect(await nexacore(["build"], { cwd })).toEqual(first);
  });

  test("shows warnings again, and is not satisfied by a check", async () => {
    const cwd = project("let unused = 0\n    1");
    for (const command of ["check", "check", "build", "build"]) {
      const { status, stderr } = await nexacore([command], { cwd });
      expect([status, stderr]).toEqual([0, expect.stringMatching(/warning.*`unused`/)]);
    }
    expect((await execute(join(cwd, "target/debug/app"))).stdout).toBe("1\n");
  });
});

describe("the next build is right after", () => {
  const flipByte = (bytes) => bytes.map((byte, at) => (at === bytes.length >> 1 ? ~byte : byte));
  test.each([
    ["truncated", (bytes) => bytes.subarray(0, bytes.length >> 1)],
    ["corrupted", flipByte],
  ])("cache files were %s", async (_, damage) => {
    const cwd = project();
    for (const [value, pattern] of [/\.o$/, /./].entries()) {
      for (const path of cacheFiles(cwd).filter((each) => pattern.test(each))) {
        fs.writeFileSync(path, damage(fs.readFileSync(path)));
      }
      writeFiles(cwd, { "src/value.nx": valueModule(value + 2) });
      expect(await outcome(cwd)).toBe(`${value + 2}`);
    }
  });

  test("a build was killed", async () => {
    const cwd = project();
    const env = tccAfter(`mkdir '${cwd}/once' && kill -KILL $PPID && exit`);
    expect((await startNexacore(["build"], { cwd, env }).finished).signal).toBe("SIGKILL");
    expect(await outcome(cwd, env)).toBe("1");
    expect(cacheFiles(cwd).filter((path) => path.includes("scratch"))).toEqual([]);
  });

  test("the C compiler failed once", async () => {
    const cwd = project();
    const env = tccAfter(`mkdir '${cwd}/once' && exit 3`);
    expect(await outcome(cwd, env)).toContain("error[E0922]");
    expect(await outcome(cwd, env)).toBe("1");
  });

  test("several builds ran at once", async () => {
    const cwd = coldProject();
    expect(await Promise.all([1, 2, 3].map(() => outcome(cwd)))).toEqual(["1", "1", "1"]);
    writeFiles(cwd, { "src/value.nx": valueModule(2) });
    expect(await outcome(cwd)).toBe("2");
  });

  test("the binary was deleted or overwritten", async () => {
    const cwd = project();
    await outcome(cwd);
    for (const content of [null, "#!/bin/sh\necho wrong\n"]) {
      writeFiles(cwd, { "target/debug/app": content });
      expect(await outcome(cwd)).toBe("1");
    }
  });
});

describe("the key covers", () => {
  async function copyInstallation() {
    const root = createFolder();
    for (const part of ["dist", "stdlib", "runtime-c"]) {
      fs.cpSync(join(REPOSITORY, part), join(root, part), { recursive: true });
    }
    return { root, launcher: join(root, "dist/nexacore.cjs") };
  }

  test("the standard library and the runtime", async () => {
    const { root, launcher } = await copyInstallation();
    const cwd = createPackage({ "src/main.nx": PRINTS_VALUE.replace("use ", "use core.") });
    const runWith = async (files) => {
      writeFiles(root, files);
      return (await execute(launcher, ["run"], { cwd })).stdout;
    };
    expect(await runWith({ "stdlib/core/value.nx": valueModule(1) })).toBe("1\n");
    expect(await runWith({ "stdlib/core/value.nx": valueModule(2) })).toBe("2\n");
    const greeter = `#include <stdio.h>
      __attribute__((constructor)) static void greet(void) { puts("new"); fflush(stdout); }\n`;
    expect(await runWith({ "runtime-c/core/greeter.c": greeter })).toBe("new\n2\n");
  });

  test("the compiler's build", async () => {
    const { root, launcher } = await copyInstallation();
    const cwd = coldProject();
    const check = async () => {
      const env = { NEXACORE_CACHE_DIR: createFolder() };
      return (await execute(launcher, ["check", "--stats"], { cwd, env })).stderr;
    };
    const cold = timesRun(await check(), "all queries");
    expect(timesRun(await check(), "all queries")).toBe(0);
    for (const name of fs.readdirSync(join(root, "dist"))) {
      const text = fs.readFileSync(join(root, "dist", name), "utf8");
      writeFiles(root, { [`dist/${name}`]: text.replace(/(COMPILER_BUILD\s*=[^"]*")/, "$1new") });
    }
    expect(timesRun(await check(), "all queries")).toBe(cold);
  });

  test("the C compiler and its flags", async () => {
    const cwd = project();
    const { CC } = tccAfter("");
    const verdict = async (CC) => (await nexacore(["build"], { cwd, env: { CC } })).stderr;
    expect(await verdict(CC)).toContain("Built");
    expect(await verdict(CC)).toContain("Fresh");
    fs.appendFileSync(CC, "# Upgraded.\n");
    expect(await verdict(CC)).toContain("Built");
    expect(await verdict(`${CC} -DOTHER`)).toContain("Built");
  });
});
