import { readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { createFolder, execute, manifest, nexacore, REPOSITORY } from "@nexacore/testkit";
import { beforeAll, describe, expect, test } from "vitest";

const FILES = {
  "nexa.toml": `${manifest("app")}[c]\nsources = ["secret_stamp.c"]\n`,
  "secret_stamp.c": "const char *stamp(void) { return __TIME__ __FILE__; }\n",
  "src/main.nx": `use pricing.secret_rules

extern fn stamp() -> String

fn main():
    print(secret_rules.secret_margin(stamp().len()))
`,
  "src/pricing/secret_rules.nx": `struct SecretTable:
    secret_rates: List<Int>

pub fn secret_margin(secret_index: Int) -> Int:
    let secret_table = SecretTable { secret_rates: [1, 2] }
    secret_table.secret_rates[secret_index]
`,
};

async function build(profile: string, words: string[] = [], env = {}): Promise<string> {
  const cwd = createFolder(FILES);
  const result = await nexacore(["build", "--profile", profile, ...words], { cwd, env });
  expect(result).toMatchObject({ status: 0 });
  return join(cwd, "target", profile);
}

const binary = join(createFolder(), "renamed");
let hardened = "";
beforeAll(async () => {
  hardened = await build("release-hardened", ["-o", binary]);
});

// A hardened build takes every step of a release build, and each case compiles the runtime anew.
test.each(["debug", "release-hardened"])(
  "%s gives the same bytes from other folders",
  async (profile) => {
    const link = join(createFolder(), "cache link");
    symlinkSync(createFolder(), link);
    const [first, second] = await Promise.all([
      profile === "debug" ? build(profile) : hardened,
      build(profile, [], { NEXACORE_CACHE_DIR: link }),
    ]);
    expect(readdirSync(second)).toEqual(readdirSync(first));
    for (const name of readdirSync(first)) {
      const bytes = readFileSync(join(first, name));
      expect(bytes.equals(readFileSync(join(second, name))), name).toBe(true);
      expect(bytes.includes(REPOSITORY), name).toBe(false);
    }
  },
);

describe("a hardened binary", () => {
  test("is position-independent, with full RELRO, canaries and fortified calls", async () => {
    const { stdout } = await execute("readelf", ["-W", "-l", "-d", "--dyn-syms", binary]);
    for (const mark of [
      /Flags:.* NOW PIE/,
      /GNU_RELRO/,
      /GNU_STACK.* RW /,
      /__stack_chk_fail/,
      /printf_chk/,
    ]) {
      expect(stdout).toMatch(mark);
    }
  });

  test("holds no path and no private name, which its symbols do", async () => {
    const revealing = /secret|pricing|\.nx\b|\bnx_|stdlib\/|runtime-c|\/tmp\//i;
    expect((await execute("strings", ["-a", binary])).stdout).not.toMatch(revealing);
    expect((await execute("strings", ["-a", `${binary}.debug`])).stdout).toMatch(revealing);
  });

  test("leads gdb to its symbols, even under another name", async () => {
    const { stdout } = await execute("gdb", ["-nx", "-batch", "-ex", "info line main", binary]);
    expect(stdout).toMatch(/Line \d+ of ".*core\/process.c"/);
  });

  test("panics with a position that its map turns back into a source line", async () => {
    const { status, stderr } = await execute(binary);
    expect(status).toBe(101);
    expect(stderr).toMatch(/^panic: index 8 is out of range.*\n {2}at @\w{12}:6:\d+\n$/);
    const decoded = await nexacore(["symbolize", `${binary}.map`], { stdin: `né\n${stderr}` });
    expect(decoded.stdout).toBe(`né\n${stderr.replace(/@\w+/, "src/pricing/secret_rules.nx")}`);

    const foreign = await nexacore(["symbolize", binary, "@000000000000:1:1"]);
    expect(foreign).toMatchObject({ status: 1, stdout: "@000000000000:1:1\n" });
    expect(foreign.stderr).toContain("this map does not know @000000000000");
  });
});
