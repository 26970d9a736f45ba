import { buildProgram, createFolder, execute } from "@nexacore/testkit";
import { beforeAll, expect, test } from "vitest";

const SOURCE = String.raw`
use core.env

fn main() -> Result<Void>:
    match env.args():
        ["echo", ..rest] => print("{rest} {env.get("A")} {env.require("A")}")
        ["change"] =>
            env.set("A", "b=c")
            print([env.get("A"), env.get("A=b"), env.get("A\0"), env.get("")])
            env.remove("A")
            print(env.get("A"))
        names =>
            let loaded = env.load_dotenv()
            print(names.map(env.get))
            loaded?
`;

let binary: string;
beforeAll(async () => {
  binary = await buildProgram(SOURCE);
});

function withDotenv(text: string | Uint8Array, names: string[], env = {}) {
  return execute(binary, names, { cwd: createFolder({ ".env": text }), env });
}

test("arguments and variables arrive as they were given", async () => {
  const set = await execute(binary, ["echo", "a b", "", "é"], { env: { A: "" } });
  expect(set.stdout).toBe('["a b", "", "é"] some("") ok("")\n');
  const unset = await execute(binary, ["echo"], { env: { A: undefined } });
  expect(unset.stdout).toBe("[] none err(the environment variable A is not set)\n");
});

test("bytes that are not UTF-8 never become a String", async () => {
  const line = String.raw`A=$'x\xff' "$0" echo $'\xc3('`;
  expect((await execute("bash", ["-c", line, binary])).stdout).toBe(
    '["\ufffd("] some("x\ufffd") err(the environment variable A is not UTF-8)\n',
  );
});

test("a name is never cut short", async () => {
  const { stdout } = await execute(binary, ["change"]);
  expect(stdout).toBe('[some("b=c"), none, none, none]\nnone\n');
});

test.for([
  ["\ufeffA=1\r\nB=2\r\n", "1"],
  ["# note\n\n  export  A = two words  # note", "two words"],
  ["A=", ""],
  ["A= # note", ""],
  ["A=#fff", "#fff"],
  ["A=p#ss=$HOME\\n", "p#ss=$HOME\\n"],
  ['A=" a # b\\n\\"\\\\ \\d" # note', ' a # b\n"\\ \\d'],
  ["A='$B \\n \"x\"'", '$B \\n "x"'],
  ['A="one\r\n\n# two"\nB=2', "one\n\n# two"],
  ["A=1\nA=2", "2"],
  ["export=0\nA=it's", "it's"],
] as const)(".env of %j sets A to %j", async ([text, value]) => {
  expect(await withDotenv(text, ["A"])).toMatchObject({
    status: 0,
    stdout: `[some(${JSON.stringify(value)})]\n`,
  });
});

test("the real environment wins over .env, even when it is empty", async () => {
  const { stdout } = await withDotenv("A=1\nB=2\nC=3", ["A", "B", "C"], { A: "real", B: "" });
  expect(stdout).toBe('[some("real"), some(""), some("3")]\n');
});

test.for([
  ["secret", ".env:2: expected NAME=value"],
  ["my secret=1", ".env:2: a name may hold only letters, digits, `_`, `.` and `-`"],
  ['B="secret\nC=3', ".env:2: the quote is never closed"],
  ["B='secret'x", ".env:2: there is text after the closing quote"],
  ["B=secret\0", ".env:2: the value of B holds a NUL character"],
  ["B=\xe9", "cannot read .env: it is not UTF-8: the byte at offset 6 is 0xe9"],
] as const)("a .env with %j sets nothing, and says why", async ([line, message]) => {
  expect(await withDotenv(Buffer.from(`A=1\n${line}`, "latin1"), ["A"])).toMatchObject({
    status: 1,
    stdout: "[none]\n",
    stderr: `error: ${message}\n`,
  });
});

test("a missing .env is fine, but an unreadable one is not", async () => {
  expect(await execute(binary, [], { cwd: createFolder() })).toMatchObject({ status: 0 });
  const { stderr } = await execute(binary, [], { cwd: createFolder({ ".env/file": "" }) });
  expect(stderr).toBe("error: cannot read .env: Is a directory\n");
});
