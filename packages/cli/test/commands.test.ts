import { chmodSync, existsSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import {
  createFolder,
  createPackage,
  execute,
  NEXACORE,
  nexacore,
  REPOSITORY,
} from "@nexacore/testkit";
import { describe, expect, test } from "vitest";

const HELLO = 'fn main():\n    print("hello")\n';
const MISTYPED = 'fn main():\n    let n: Int = "one"\n    print(n)\n';

describe("a wrong call exits with 2", () => {
  test.each([
    [["biuld"], "Did you mean build?"],
    [["build", "--fast"], "unknown option"],
    [["build", "hello.nx", "--profile", "fast"], "the profiles are: debug, release"],
    [["build", "hello.nx", "--emit", "asm"], "tokens, ast, hir, mir, c"],
    [["build", "hello.nx", "-o", "hello.nx"], "a name for source"],
    [["run", "hello"], "did you mean `hello.nx`?"],
    [["check"], "there is no nexa.toml"],
    [["explain", "E9999"], "no diagnostic has the code"],
    [[], "Usage: nexacore"],
  ])("%j", async (words, message) => {
    const cwd = createFolder({ "hello.nx": HELLO });
    const { status, stdout, stderr } = await nexacore(words, { cwd });
    expect({ status, stdout, stderr }).toEqual({
      status: 2,
      stdout: "",
      stderr: expect.stringContaining(message),
    });
    expect(readFileSync(join(cwd, "hello.nx"), "utf8")).toBe(HELLO);
  });
});

test("output that cannot be written is an error", async () => {
  const script = '"$0" fmt - > /dev/full';
  expect(await execute("sh", ["-c", script, NEXACORE], { stdin: HELLO })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("cannot write to standard output: no space left"),
  });
});

test("`migrate new` counts on from the highest number, however long", async () => {
  const cwd = createPackage({ "migrations/9_a.sql": "", "migrations/20260101120000124_b.sql": "" });
  const { stderr } = await nexacore(["migrate", "new", "c"], { cwd });
  expect(stderr).toContain("migrations/20260101120000125_c.sql");
});

describe("check", () => {
  test("shows an error on standard error, in colour only when asked", async () => {
    const cwd = createPackage({ "src/main.nx": MISTYPED });
    const { status, stdout, stderr } = await nexacore(["check"], { cwd: join(cwd, "src") });
    expect([status, stdout]).toEqual([1, ""]);
    expect(stderr).toMatch(/^error\[E03\d\d\]: .*\n --> main.nx:2:18\n/);
    expect(stderr).not.toContain("\x1b[");
    const coloured = await nexacore(["check"], { cwd, env: { FORCE_COLOR: "1", NO_COLOR: "" } });
    expect(coloured.stderr).toContain("\x1b[31m");
  });

  test("prints JSON lines, for a manifest too", async () => {
    const places = async (files) => {
      const { stdout, stderr } = await nexacore(["check", "--json"], { cwd: createPackage(files) });
      expect(stderr).toBe("");
      const { file, line, column, endColumn } = JSON.parse(stdout);
      return [file, line, column, endColumn];
    };
    expect(await places({ "src/main.nx": MISTYPED })).toEqual(["src/main.nx", 2, 18, 23]);
    expect(await places({ "nexa.toml": "\n[pakage]" })).toEqual(["nexa.toml", 2, 2, 8]);
  });
});

describe("build", () => {
  test("a release binary is stripped, with its symbols beside it", async () => {
    const cwd = createFolder({ "hello.nx": HELLO });
    await nexacore(["build", "--release", "hello.nx"], { cwd });
    const binary = join(cwd, "target/release/hello");
    expect((await execute(binary)).stdout).toBe("hello\n");
    expect((await execute("nm", [binary])).stderr).toContain("no symbols");
    expect((await execute("nm", [`${binary}.debug`])).stdout).toMatch(/ main$/m);
  });

  test("a debug binary has no executable stack", async () => {
    const cwd = createPackage({ "src/main.nx": HELLO });
    await nexacore(["build", "-o", "out/hi"], { cwd });
    const { stdout } = await execute("readelf", ["-lW", "out/hi"], { cwd });
    expect(stdout).toMatch(/GNU_STACK.* RW /);
  });

  test.each(["tokens", "ast", "hir", "mir", "c"])("emits %s and builds nothing", async (stage) => {
    const cwd = createPackage({ "src/main.nx": HELLO });
    const { status, stdout } = await nexacore(["build", "--emit", stage], { cwd });
    expect([status, stdout]).toEqual([0, expect.stringContaining("hello")]);
    expect(existsSync(join(cwd, "target/debug"))).toBe(false);
  });

  test.each([
    ["run", { "src/main.nx": "" }, 1, "has no `main` function"],
    ["run", { "src/lib.nx": "" }, 1, "is a library"],
    ["build", { "src/lib.nx": "" }, 0, "a library has no binary"],
    ["build", { "main.nx": HELLO }, 1, "has no source files"],
    ["build", { "src/main.nx": HELLO, target: "" }, 1, "error[E0911]: cannot use `target/"],
  ])("%s of %j", async (command, files, status, message) => {
    const result = await nexacore([command], { cwd: createPackage(files) });
    expect(result).toMatchObject({ status, stderr: expect.stringContaining(message) });
  });
});

describe("the toolchain", () => {
  /** An environment in which these are the only programs. */
  async function withOnly(...programs) {
    await nexacore(["--version"]);
    const PATH = createFolder();
    for (const program of programs) symlinkSync(`/usr/bin/${program}`, join(PATH, program));
    const cwd = createPackage({ "src/main.nx": HELLO });
    const launcher = join(REPOSITORY, "dist/nexacore.cjs");
    return (...words) => execute(process.execPath, [launcher, ...words], { cwd, env: { PATH } });
  }

  test("without a C compiler, check works and the others name the package", async () => {
    const bare = await withOnly();
    expect((await bare("check")).status).toBe(0);
    const advice = expect.stringContaining("apt-get install gcc");
    expect(await bare("run")).toMatchObject({ status: 1, stderr: advice });
    expect(await bare("doctor")).toMatchObject({ status: 1, stdout: advice });
  });

  test("a missing library names its package", async () => {
    const cwd = createPackage({ "src/main.nx": 'fn main():\n    print("É".to_lower())\n' });
    const env = { PKG_CONFIG_LIBDIR: cwd, PKG_CONFIG_PATH: undefined };
    const { status, stderr } = await nexacore(["build"], { cwd, env });
    expect([status, stderr]).toEqual([1, expect.stringContaining("install libutf8proc-dev")]);
  });

  test("a fast linker that does not work gives way to the default one", async () => {
    const cwd = createPackage({ "src/main.nx": HELLO, "bin/ld.mold": "#!/bin/sh\nexit 1\n" });
    chmodSync(join(cwd, "bin/ld.mold"), 0o755);
    const env = { PATH: `${cwd}/bin:${process.env.PATH}` };
    expect((await nexacore(["run"], { cwd, env })).stdout).toBe("hello\n");
  });

  test("CC may be a launcher", async () => {
    const cwd = createPackage({ "src/main.nx": HELLO });
    expect((await nexacore(["run"], { cwd, env: { CC: "env gcc" } })).stdout).toBe("hello\n");
  });

  test("a C compiler's complaint is a compiler bug, and its text goes to a file", async () => {
    const cwd = createPackage({
      "src/main.nx": HELLO,
      tcc: '#!/bin/sh\nexec tcc -Dvoid=nonsense "$@"\n',
    });
    chmodSync(join(cwd, "tcc"), 0o755);
    const env = { CC: "./tcc", NEXACORE_BACKTRACE: "0" };
    const { status, stderr } = await nexacore(["build"], { cwd, env });
    expect([status, stderr]).toEqual([70, expect.stringMatching(/^compiler bug: .*\n.*\n.*\n$/)]);
    expect(stderr).not.toContain("error:");
    expect(readFileSync(/details are in (.*)/.exec(stderr)[1], "utf8")).toContain("error:");
  });

  test("doctor finds this machine fit", async () => {
    const { status, stdout } = await nexacore(["doctor"]);
    expect([status, stdout]).toEqual([0, expect.stringMatching(/ok +C compiler/)]);
  });
});

describe("test", () => {
  const files = {
    "src/lib.nx": 'pub fn two() -> Int:\n    2\n\ntest "adds":\n    print("quiet")\n',
    "tests/more.nx": `use lib

test "fails":
    print("loud")
    assert(lib.two() == 3)

test "survives its neighbour":
    assert(lib.two() == 2)
`,
  };

  test("runs every test, and shows the output of failures alone", async () => {
    const { status, stdout } = await nexacore(["test"], { cwd: createPackage(files) });
    expect(stdout).toContain("src/lib.nx\n  ok   adds");
    expect(stdout).toMatch(/FAIL tests\/more.nx: fails\n {2}loud\n[\s\S]*tests\/more.nx:5/);
    expect(stdout).not.toContain("quiet");
    expect([status, stdout]).toEqual([1, expect.stringContaining("2 passed, 1 failed")]);
  });

  test("picks tests by text or by file, and a filter that matches none fails", async () => {
    const cwd = createPackage(files);
    const filtered = await nexacore(["test", "--filter", "survives"], { cwd });
    expect(filtered.stdout).toContain("1 passed, 0 failed, 2 filtered out");
    expect((await nexacore(["test", "src/lib.nx"], { cwd })).stdout).toContain(
      "1 passed, 0 failed",
    );
    expect((await nexacore(["test", "--filter", "nothing"], { cwd })).status).toBe(1);
  });

  test("stops a test that never ends", async () => {
    const cwd = createPackage({
      "src/lib.nx": 'test "spins":\n    while true:\n        continue\n',
    });
    const { status, stdout } = await nexacore(["test", "--timeout", "1"], { cwd });
    expect([status, stdout]).toEqual([1, expect.stringContaining("taking too long")]);
  });
});

describe("clean", () => {
  test("removes a package's target folder", async () => {
    const cwd = createPackage({ "src/main.nx": HELLO });
    await nexacore(["build"], { cwd });
    await nexacore(["clean"], { cwd });
    expect(readdirSync(cwd).sort()).toEqual(["nexa.toml", "src"]);
  });

  test("removes only a lone file's own binary", async () => {
    const cwd = createFolder({
      "hello.nx": HELLO,
      "target/debug/other": "",
      "target/release/hello/cargo's": "",
    });
    await nexacore(["build", "hello.nx"], { cwd });
    expect(readdirSync(join(cwd, "target/debug")).sort()).toEqual(["hello", "other"]);
    await nexacore(["clean", "hello.nx"], { cwd });
    expect(readdirSync(join(cwd, "target/debug"))).toEqual(["other"]);
    expect(readdirSync(join(cwd, "target/release/hello"))).toEqual(["cargo's"]);
  });
});

describe("explain", () => {
  test.each(["E0904", "e904", "904"])("prints the section for %s alone", async (code) => {
    const { stdout } = await nexacore(["explain", code]);
    expect(stdout).toMatch(/^E0904: packages depend on each other\n\nModules/);
    expect(stdout).not.toContain("E0905");
  });

  test("knows every code that the commands report", async () => {
    const { stdout: listed } = await nexacore(["explain"]);
    const folders = [join(REPOSITORY, "packages"), "--include=*.ts", "--exclude-dir=test"];
    const { stdout } = await execute("grep", ["-rhoE", "E09[0-9]{2}", ...folders]);
    for (const code of new Set(stdout.trim().split("\n"))) expect(listed).toContain(`${code}: `);
  });
});
