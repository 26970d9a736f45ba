import { readdirSync } from "node:fs";
import { join } from "node:path";
import { createFolder, createPackage, isAlive, nexacore, startNexacore } from "@nexacore/testkit";
import { expect, test } from "vitest";

const SLEEPER = `use core.process
use core.io

fn main():
    print("pid {process.id()}")
    io.flush()
    let _ = io.read_line()
`;

test("passes on arguments, input and the exit status, and adds nothing", async () => {
  const cwd = createPackage({
    "src/main.nx": `use core.env
use core.io

fn main() -> Result<Int>:
    print("{env.args()} {io.read_all()?}")
    7
`,
  });
  const words = ["run", "--", "a b", "--release", "--"];
  expect(await nexacore(words, { cwd, stdin: "typed" })).toMatchObject({
    status: 7,
    stdout: '["a b", "--release", "--"] typed\n',
    stderr: "",
  });
});

test("runs a lone file with its neighbours, and leaves nothing beside it", async () => {
  const folder = createFolder({
    "my script.nx": "use helper\n\nfn main():\n    print(helper.WORD)\n",
    "helper.nx": 'pub let WORD: String = "near"\n',
    "unrelated.nx": "not a program",
  });
  expect((await nexacore(["run", join(folder, "my script.nx")])).stdout).toBe("near\n");
  expect(readdirSync(folder)).toHaveLength(3);
});

test("loads .env, and the real environment wins", async () => {
  const cwd = createPackage({
    ".env": "\uFEFFexport FIRST='from # file'\r\nSECOND=from file\r\n",
    "src/main.nx":
      'use core.env\n\nfn main():\n    print("{env.get("FIRST")} {env.get("SECOND")}")\n',
  });
  const { stdout } = await nexacore(["run"], { cwd, env: { SECOND: "real" } });
  expect(stdout).toBe('some("from # file") some("real")\n');
});

test.each([
  ["SIGINT", 130],
  ["SIGTERM", 143],
  ["SIGKILL", null],
])("the program does not outlive a run that gets %s", async (signal, status) => {
  const run = startNexacore(["run"], { cwd: createPackage({ "src/main.nx": SLEEPER }) });
  const [, pid] = await run.waitFor(/pid (\d+)\n/);
  expect(isAlive(pid)).toBe(true);
  expect((await run.stop(signal)).status).toBe(status);
  await expect.poll(() => isAlive(pid)).toBe(false);
});
