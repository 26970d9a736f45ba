import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { createFolder, createPackage, execute, nexacore } from "@nexacore/testkit";
import { expect, test } from "vitest";

const CALLER_OUTPUT = `42
4 0 1
cleaned up
0
panic: index 7 is out of range for a list of length 2
cleaned up
20
no panic
panic: the argument \`new\` of \`greet\` is NULL, which takes an Option<String>
panic: the argument \`new\` of \`greet\` is not UTF-8: byte 0 is 0xff
panic: the argument \`data\` of \`doubled\` is NULL, with a length of 1
panic: the result of \`narrow\` is 256, but its C type holds 0 to 255
panic: the result of \`with_nul\` has a NUL at byte 1, where C would end it
0 mistakes
came back
panic: stack overflow: calls are nested too deeply
`;

async function buildLibrary(flags: string[]): Promise<string> {
  const cwd = createFolder();
  cpSync(join(import.meta.dirname, "library"), cwd, { recursive: true });
  expect(await nexacore(["build", ...flags, "-o", "out/"], { cwd })).toMatchObject({ status: 0 });
  return cwd;
}

async function callFromC(cwd: string, library: string): Promise<void> {
  const strict = ["-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror", "-Iout"];
  const compiled = await execute("cc", [...strict, "caller.c", library, "-lm", "-pthread"], {
    cwd,
  });
  expect(compiled).toMatchObject({ status: 0, stderr: "" });
  expect(await execute("./a.out", [], { cwd })).toMatchObject({ status: 0, stdout: CALLER_OUTPUT });
}

async function globalNames(cwd: string, words: string[]): Promise<string[]> {
  const { stdout } = await execute("nm", ["--defined-only", "--extern-only", ...words], { cwd });
  return [...stdout.matchAll(/ [A-Z] ([a-z]\w*)/g)].map(([, name = ""]) => name).sort();
}

const NAMES =
  "add descend doubled greet item narrow same text_kit_free text_kit_last_panic with_nul".split(
    " ",
  );

test("C and Python call a shared library, and outlive its panics", async () => {
  const cwd = await buildLibrary(["--lib", "shared"]);
  await callFromC(cwd, "out/libtext-kit.so");
  expect(await globalNames(cwd, ["-D", "out/libtext-kit.so"])).toEqual(NAMES);
  const header = readFileSync(join(cwd, "out/text-kit.h"), "utf8");
  expect(header).toContain(
    "uint8_t *doubled(const uint8_t *data, size_t data_length, size_t *result_length);",
  );
  expect(header).toContain("/* Adds.");

  const python = await execute("python3", ["caller.py", "out/libtext-kit.so"], {
    cwd,
    env: { PYTHONUTF8: "1" },
  });
  expect(python.stdout).toMatch(
    /^1099511627778\nhello, Dr Zoë 1\n0 panic: integer overflow\n {2}at src\/lib.nx:7:/,
  );
  expect(python.status).toBe(0);
});

test("an optimised static library shows only what it exports", async () => {
  const cwd = await buildLibrary(["--lib", "static", "--release"]);
  await callFromC(cwd, "out/libtext-kit.a");
  expect(await globalNames(cwd, ["out/libtext-kit.a"])).toEqual(NAMES);
});

test.each([
  [{ "src/lib.nx": "pub fn one() -> Int:\n    1\n" }, "has no `export fn`"],
  [{ "src/lib.nx": "export fn write() -> Int:\n    1\n" }, "as the C library has that name"],
  [
    {
      "src/lib.nx": "export fn one() -> Int:\n    1\n",
      "src/more.nx": "export fn one() -> Int:\n    1\n",
    },
    "as the function at src/lib.nx:1 has that name",
  ],
])("a library needs exports with names of their own: %#", async (files, message) => {
  const { status, stderr } = await nexacore(["build", "--lib", "shared"], {
    cwd: createPackage(files),
  });
  expect(stderr).toContain("E0963");
  expect(stderr).toContain(message);
  expect(status).toBe(1);
});
