import { chmodSync, lstatSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { createFolder, createPackage, nexacore } from "@nexacore/testkit";
import { expect, test } from "vitest";

const UNTIDY = "fn main( ):\n  print( 1+2 )";
const TIDY = "fn main():\n    print(1 + 2)\n";

function read(folder: string, name: string): string {
  return readFileSync(join(folder, name), "utf8");
}

test("formats the package around the current folder, and nothing generated", async () => {
  const files = { "src/main.nx": UNTIDY, "tests/a.nx": UNTIDY, "src/b.nx": TIDY };
  const folder = createPackage({ ...files, "target/c.nx": UNTIDY });
  const { status, stderr } = await nexacore(["fmt"], { cwd: join(folder, "src") });
  expect([status, stderr.trim()]).toEqual([0, "Formatted 2 of 3 files"]);
  expect(Object.keys(files).map((name) => read(folder, name))).toEqual([TIDY, TIDY, TIDY]);
  expect(read(folder, "target/c.nx")).toBe(UNTIDY);
});

test("--check lists the files that would change, and changes none", async () => {
  const cwd = createFolder({ "a.nx": UNTIDY, "b.nx": TIDY });
  expect(await nexacore(["fmt", "--check", "."], { cwd })).toMatchObject({
    status: 1,
    stdout: "a.nx\n",
  });
  expect(await nexacore(["fmt", "--check", "b.nx"], { cwd })).toMatchObject({
    status: 0,
    stdout: "",
  });
  expect(read(cwd, "a.nx")).toBe(UNTIDY);
});

test("- filters stdin, and prints nothing of a text that it refuses", async () => {
  expect(await nexacore(["fmt", "-"], { stdin: UNTIDY })).toMatchObject({
    status: 0,
    stdout: TIDY,
    stderr: "",
  });
  expect(await nexacore(["fmt", "-"], { stdin: "fn f(" })).toMatchObject({ status: 1, stdout: "" });
});

test("says why it leaves a file alone, and goes on to the others", async () => {
  const latin1 = Buffer.from("// caf\xe9\n", "latin1");
  const cwd = createFolder({ "a.nx": "def  f(): 1", "b.nx": latin1, "c.nx": UNTIDY });
  const { status, stderr } = await nexacore(["fmt", "."], { cwd });
  expect(status).toBe(1);
  expect(stderr).toMatch(/E0104.*a\.nx:1:1.*a\.nx cannot be formatted: it has syntax errors/s);
  expect(stderr).toContain("b.nx cannot be formatted: it is not UTF-8");
  expect([read(cwd, "a.nx"), read(cwd, "c.nx")]).toEqual(["def  f(): 1", TIDY]);
  expect(readFileSync(join(cwd, "b.nx"))).toEqual(latin1);
});

test("writes through a link, and keeps the file's mode", async () => {
  const cwd = createFolder({ "real.nx": UNTIDY });
  chmodSync(join(cwd, "real.nx"), 0o640);
  symlinkSync("real.nx", join(cwd, "link.nx"));
  await nexacore(["fmt", "link.nx"], { cwd });
  expect(read(cwd, "real.nx")).toBe(TIDY);
  expect(lstatSync(join(cwd, "link.nx")).isSymbolicLink()).toBe(true);
  expect(statSync(join(cwd, "real.nx")).mode & 0o777).toBe(0o640);
});

test("a missing path is a wrong call", async () => {
  const { status, stderr } = await nexacore(["fmt", "nowhere.nx"], { cwd: createFolder() });
  expect([status, stderr]).toEqual([2, expect.stringContaining("`nowhere.nx`")]);
});
