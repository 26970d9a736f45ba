import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import {
  buildPath,
  createFolder,
  createPackage,
  execute,
  manifest,
  nexacore,
  startNexacore,
  writeFiles,
} from "@nexacore/testkit";
import { beforeAll, describe, expect, test } from "vitest";

function copyOfSample(): string {
  const folder = createFolder();
  cpSync(join(import.meta.dirname, "calling"), folder, { recursive: true });
  return folder;
}

const TOUR = `[2.0, -1.0] 7 3 -1 201
from C
some("hi") none true false
1103806660606.5
-1 false 105 110
b"...." b"a\\x00b." 3 none
b"b."
b"b!"
kept
34
`;

describe.each([
  ["debug", []],
  ["sanitizers", ["--sanitize"]],
])("calling C, with %s", (_, flags) => {
  let binary = "";
  beforeAll(async () => {
    binary = await buildPath(copyOfSample(), flags);
  });

  test("every type passes both ways, and output keeps its order", async () => {
    const result = await execute(binary, [], { env: { GREETING: "hi" } });
    expect(result).toMatchObject({ status: 0, stderr: "", stdout: TOUR });
  });

  test.each([
    ["nul", "the argument `text` of `strlen` has a NUL at byte 2, where C would end it"],
    [
      "range",
      "the argument `x` of `abs` is 2147483648, but its C type holds -2147483648 to 2147483647",
    ],
    ["latin1", "the result of `latin1` is not UTF-8: byte 3 is 0xe9"],
    ["null", "the result of `nothing` is NULL, which takes an Option<String>"],
    ["size", "the result of `largest` is 18446744073709551615, which no Int can hold"],
  ])("a value that would change its meaning panics at the call: %s", async (choice, message) => {
    const source = readFileSync(join(import.meta.dirname, "calling/src/main.nx"), "utf8");
    const line = source.split("\n").findIndex((each) => each.includes(`some("${choice}")`)) + 1;
    const { status, stderr } = await execute(binary, [choice]);
    expect(stderr).toContain(`panic: ${message}\n  at src/main.nx:${line}:`);
    expect(status).toBe(101);
  });
});

const ANSWER = {
  "answer/nexa.toml": `${manifest("answer")}[c]\nsources = ["c/answer.c"]\nlibraries = ["m"]\npkg-config = ["libuv"]\n`,
  "answer/src/lib.nx": "pub extern fn answer() -> Int\n",
  "answer/c/answer.c": '#include "the answer.h"\nlong answer(void) { return ANSWER; }\n',
  "answer/c/the answer.h": "#define ANSWER 41\n",
  "nexa.toml": manifest("app", 'answer = { path = "answer" }'),
  "src/main.nx": "use answer\n\nfn main():\n    print(answer.answer())\n",
};

test("a dependency's C is built again after an edit of its header, and only then", async () => {
  const cwd = createFolder(ANSWER);
  expect((await nexacore(["run"], { cwd })).stdout).toBe("41\n");
  expect((await nexacore(["build"], { cwd })).stderr).toContain("Fresh");
  writeFiles(cwd, { "answer/c/the answer.h": "#define ANSWER 42\n" });
  const watching = startNexacore(["run", "--watch"], { cwd });
  await watching.waitFor(/^42$/m);
  writeFiles(cwd, { "answer/c/the answer.h": "int broken = ;\n" });
  await watching.waitFor(
    /E0960.*`answer\/c\/answer.c` does not compile\n.*answer\/c\/the answer.h:1:/,
    "stderr",
  );
  writeFiles(cwd, { "answer/c/the answer.h": "#define ANSWER 44\n" });
  await watching.waitFor(/^44$/m);
  await watching.stop();
});

test("watch mode follows a header that no error names", async () => {
  const cwd = createFolder({ ...ANSWER, "answer/c/the answer.h": "" });
  const watching = startNexacore(["run", "--watch"], { cwd });
  await watching.waitFor(/answer.c:2:.*ANSWER/, "stderr");
  writeFiles(cwd, { "answer/c/the answer.h": "#define ANSWER 42\n" });
  await watching.waitFor(/^42$/m);
  await watching.stop();
});

test("C counts as ffi even if nothing calls it, and its libraries are in the SBOM", async () => {
  const cwd = createFolder({ ...ANSWER, "src/main.nx": "fn main():\n    print(1)\n" });
  const sbom = JSON.parse((await nexacore(["audit", "--sbom"], { cwd })).stdout);
  expect(sbom.dependencies).toContainEqual({
    ref: "answer",
    dependsOn: ["std", "system:libuv", "system:m"],
  });
  expect(sbom.components).toContainEqual(
    expect.objectContaining({ name: "libuv", version: expect.stringMatching(/^1\./) }),
  );

  writeFiles(cwd, {
    "nexa.toml": manifest("app", 'middle = { path = "middle", allow = [] }'),
    "middle/nexa.toml": manifest("middle", 'answer = { path = "../answer" }'),
    "middle/src/lib.nx": "",
  });
  const { status, stderr } = await nexacore(["build"], { cwd });
  expect(stderr).toMatch(
    /E0940.*`middle` can reach `ffi`[\s\S]*middle -> answer -> the \[c\] table/,
  );
  expect(status).toBe(1);
});

test.each([
  [
    "an undefined extern",
    "",
    /E0961.*defines `nowhere`\n.*`extern fn nowhere` is at src\/main.nx:1:11/,
  ],
  ["a missing source", 'sources = ["gone.c"]', /E0960.*`gone.c` does not exist/],
  ["a name defined twice", 'sources = ["a.c", "b.c"]', /E0962.*`nowhere` is defined twice/],
  [
    "an unknown flag",
    'sources = ["a.c"]\nflags = ["-std=c42"]',
    /E0960[\s\S]*nexa.toml: .*-std=c42/,
  ],
  ["a missing library", 'libraries = ["no-such"]', /E0921.*`no-such` is not installed/],
])("%s is the user's error", async (_, table, message) => {
  const cwd = createPackage({
    "nexa.toml": `${manifest("app")}[c]\n${table}\n`,
    "src/main.nx": "extern fn nowhere()\n\nfn main():\n    nowhere()\n",
    "a.c": "void nowhere(void) {}\n",
    "b.c": "void nowhere(void) {}\n",
  });
  const { status, stderr } = await nexacore(["build"], { cwd });
  expect(stderr).toMatch(message);
  expect(status).toBe(1);
});

test("the [c] table refuses whatever could make a tool run a file of the package", async () => {
  const refused = {
    flags: [
      "-fplugin=./x.so",
      "-wrapper",
      "-B.",
      "-specs=x",
      "@options",
      "-Wl,-plugin,x",
      "-Wp,-MD,x",
      "-Wa,@x",
      "-Xlinker",
      "-D@x",
      "-O2 -B.",
      "-fuse-ld=./x",
    ],
    sources: ["@a.c", "c/@a.c", "-B.c", "../a.c", "/a.c", "a.o"],
    include: ["../..", "/usr"],
    libraries: ["-B.", ":x.o", "c/x"],
    "pkg-config": ["x.pc", "./x", "--with-path=."],
  };
  const table = Object.entries(refused).map(
    ([key, words]) => `${key} = ${JSON.stringify(words)}\n`,
  );
  const cwd = createFolder({ "nexa.toml": `${manifest("app")}[c]\n${table.join("")}` });
  const { stdout } = await nexacore(["check", "--json"], { cwd });
  const codes = stdout
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line).code);
  expect(codes).toEqual(
    Object.values(refused)
      .flat()
      .map(() => "E0902"),
  );
});

test("the REPL calls a package's C, and an undefined extern loses nothing", async () => {
  const stdin = "use answer\nlet n = answer.answer()\nextern fn nowhere()\nnowhere()\nn + 1\n";
  const { stdout, stderr } = await nexacore(["repl"], { cwd: createFolder(ANSWER), stdin });
  expect(stderr).toContain("E0961");
  expect(stdout).toBe("42\n");
});
