import { buildProgram, execute, start } from "@nexacore/testkit";
import { beforeAll, expect, test } from "vitest";

const SOURCE = String.raw`
use core.env
use core.io
use core.process
use core.time

fn main() -> Result<Void>:
    match env.args()[0]:
        "lines" =>
            while let some(line) = io.read_line():
                print(line.repr())
        "rest" => print("{io.read_line()} {io.read_all()?.repr()}")
        "copy" => io.write_bytes(io.read_bytes()?)
        "prompt" =>
            io.write("name? ")
            print("hello {io.read_line().or("nobody")}")
        "mixed" =>
            print("one")
            eprint("two")
            io.write("three ")
            io.write_error("four\n")
            print(io.is_terminal())
            panic("five")
        "exit" =>
            defer print("not run")
            print("{process.id()} {process.cpu_count() > 0}")
            process.exit(7)
        "spin" =>
            if io.is_terminal():
                print("a line")
            else:
                io.write("ready")
                io.flush()
            // The test's deadline comes first, so the flush at exit cannot pass for an earlier one.
            let start = time.monotonic()
            while start.elapsed() < time.minutes(3):
                continue
        _ =>
            while true:
                print("y")
`;

let binary: string;
beforeAll(async () => {
  binary = await buildProgram(SOURCE);
});

/** Runs a shell line in which `"$0"` is the program. */
function shell(line: string) {
  return execute("bash", ["-c", line, binary]);
}

test("lines lose their ends, and nothing else", async () => {
  const long = "x".repeat(100_000);
  const { stdout } = await execute(binary, ["lines"], { stdin: `a\r\n\nb\0c\r\r\n${long}\nlast` });
  expect(stdout).toBe(`"a"\n""\n"b\\0c\\r"\n"${long}"\n"last"\n`);
});

test("read_all takes up where read_line stopped", async () => {
  const { stdout } = await execute(binary, ["rest"], { stdin: "one\ntwo\nthree\n" });
  expect(stdout).toBe('some("one") "two\\nthree\\n"\n');
});

test("input that is not UTF-8 never becomes a String", async () => {
  const stdin = Buffer.from("a\xff\nb\xc3", "latin1");
  expect((await execute(binary, ["lines"], { stdin })).stdout).toBe('"a\ufffd"\n"b\ufffd"\n');
  expect(await execute(binary, ["rest"], { stdin })).toMatchObject({
    status: 1,
    stderr: "error: cannot read standard input: it is not UTF-8: the byte at offset 1 is 0xc3\n",
  });
});

test("raw bytes pass through unchanged", async () => {
  const { stdout } = await shell(String.raw`printf 'a\377\0' | "$0" copy | od -An -tx1`);
  expect(stdout.trim()).toBe("61 ff 00");
  const stdin = "0123456789".repeat(200_000);
  expect((await execute(binary, ["copy"], { stdin })).stdout === stdin).toBe(true);
});

test("input that cannot be read is an error that names the cause", async () => {
  expect(await shell('"$0" copy < /')).toMatchObject({
    status: 1,
    stderr: "error: cannot read standard input: Is a directory\n",
  });
});

test("a prompt shows before the program waits", async () => {
  const program = start(binary, ["prompt"]);
  await program.waitFor(/name\? /);
  program.child.stdin?.end("Ada\n");
  expect((await program.finished).stdout).toBe("name? hello Ada\n");
});

test("flush sends what is buffered", async () => {
  const program = start(binary, ["spin"]);
  await program.waitFor(/ready/);
  expect((await program.stop("SIGKILL")).stdout).toBe("ready");
});

test("a terminal gets each line at once", async () => {
  const terminal = start("script", ["-qc", 'exec "$PROGRAM" spin', "/dev/null"], {
    env: { PROGRAM: binary },
  });
  await terminal.waitFor(/a line/);
  terminal.child.stdin?.write("\x03");
  expect((await terminal.finished).stdout).toMatch(/^a line\r\n/);
});

test("output and errors keep their order in one pipe", async () => {
  const { stdout } = await shell('"$0" mixed 2>&1');
  expect(stdout).toMatch(/^one\ntwo\nthree four\nfalse\n.*five/s);
});

test("exit flushes, and runs no defer", async () => {
  const program = start(binary, ["exit"]);
  expect(await program.finished).toMatchObject({
    status: 7,
    stdout: `${program.child.pid} true\n`,
  });
});

test("a closed pipe ends the program quietly", async () => {
  const finished = await shell('set -o pipefail; "$0" forever | head -n 2');
  expect(finished).toMatchObject({ status: 0, stdout: "y\ny\n", stderr: "" });
});

test("output that cannot be written is an error", async () => {
  expect(await shell('"$0" prompt > /dev/full')).toMatchObject({
    status: 1,
    stderr: "error: cannot write to standard output: No space left on device\n",
  });
});
