import {
  createFolder,
  createPackage,
  isAlive,
  NEXACORE,
  nexacore,
  start,
  startNexacore,
} from "@nexacore/testkit";
import { expect, test } from "vitest";

const pipe = (stdin: string, cwd = createFolder()) => nexacore(["repl"], { stdin, cwd });

test("state stays, and no effect is repeated", async () => {
  const { stdout, stderr, status } = await pipe(`var xs = [1, 2]
print("once")
xs.push(3)
let add = fn(n: Int) => n + xs.len()
let prices = {
    "tea": 250,
}
if xs.len() > 2:
    xs.push(add(prices["tea"]))

else:
    print("short")
xs
add
:type xs.map(fn(x) => print(x))
exit()
print("gone")

`);
  expect({ stdout, stderr, status }).toEqual({
    stdout: "once\n[1, 2, 3, 253]\n<fn(Int) -> Int>\nList<Void>\n",
    stderr: "",
    status: 0,
  });
});

test("declarations add up, and a new one hides the old without breaking its users", async () => {
  const { stdout } = await pipe(`struct User:
    id: Int
let FIRST = 1
fn make() -> User: User { id: FIRST }
impl Show for User:
    fn to_string(self) -> String:
        "user {self.id}"
struct User:
    email: String
(make(), User { email: "a" })
`);
  expect(stdout).toBe('(user 1, User { email: "a" })\n');
});

test("a mistake, an error or a panic loses nothing and changes nothing", async () => {
  const { stdout, stderr, status } = await pipe(`var xs = [1]
xs.psh(2)
let n = "x".to_int()?
for i in 0..2:
    xs.push(i)
    xs[10] = 1
fn forever(n: Int) -> Int: forever(n + 1) + 1
forever(0)
xs
`);
  expect(stdout).toBe("[1]\n");
  expect(stderr).toContain("--> <input 2>:1:4");
  expect(stderr).toContain('error: "x" is not an Int');
  expect(stderr).toContain("out of range for a list of length 2\n  at <input 4>:3:7\n");
  expect(stderr).toContain("panic: stack overflow");
  expect(status).toBe(1);
});

test("tasks run between inputs, and end with the session", async () => {
  const { stdout } = await pipe(`use async.task
use core.time
async fn slow(ms: Int) -> Int:
    defer print("{ms} ends")
    await task.sleep(time.millis(ms))
    ms
let forgotten = spawn slow(600000)
let soon = spawn slow(1)
await soon.join()
`);
  expect(stdout).toBe("1 ends\n1\n600000 ends\n");
});

test("inside a package it sees the modules and .env, outlives a signal, and passes on an exit", async () => {
  const folder = createPackage({
    "src/prices.nx": "pub fn tea() -> Int:\n    250\n",
    ".env": "CURRENCY=EUR\n",
  });
  const repl = startNexacore(["repl"], { cwd: folder });
  repl.child.stdin?.write(`use prices
use core.{env, process}
extern fn abort()
abort()
test "no": 1
(prices.tea(), env.get("CURRENCY"))
use async.task
use core.time
async fn leave():
    print("pid {process.id()}")
    await task.sleep(time.millis(20))
    process.exit(7)
let leaving = spawn leave()
`);
  const [, pid] = await repl.waitFor(/^\(250, some\("EUR"\)\)\npid (\d+)\n/);
  await expect.poll(() => isAlive(pid), { timeout: 60_000 }).toBe(false);
  repl.child.stdin?.end("1\n");
  const { status, stderr } = await repl.finished;
  expect(stderr).toMatch(/ended by SIGABRT.*\nerror: a `test` belongs in a file\n.*\n$/);
  expect(status).toBe(7);
});

test("at a terminal it has history, and Ctrl-C cancels what is running", async () => {
  const env = { TERM: "xterm", REPL: NEXACORE };
  const repl = start("script", ["-qec", 'exec "$REPL" repl', "/dev/null"], {
    cwd: createFolder(),
    env,
  });
  const type = async (keys: string, reply: RegExp) => {
    repl.child.stdin?.write(keys);
    await repl.waitFor(reply);
  };
  await repl.waitFor(/>>> /);
  await type("var n = 40\r", />>> /);
  await type("n += 1\r", />>> /);
  await type("\x1b[A\r", />>> /);
  await type("use async.task\ruse core.time\r", /time[\s\S]*>>> /);
  await type('[print("nap" + "ping"), await task.sleep(time.hours(1))]\r', /napping/);
  await type("\x03", /interrupted[\s\S]*>>> /);
  await type("n\r", /42\r[\s\S]*>>> /);
  await type('(print("spin" + "ning"), (0..Int.MAX).fold(0, max))\r', /spinning/);
  await type("\x03\x03", /stopped by force[\s\S]*>>> /);
  await type("6 * 9\r", /54\r[\s\S]*>>> /);
  repl.child.stdin?.write("\x04");
  expect((await repl.finished).status).toBe(0);
});
