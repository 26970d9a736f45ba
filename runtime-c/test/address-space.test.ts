import { buildProgram, execute } from "@nexacore/testkit";
import { beforeAll, expect, test } from "vitest";

const SOURCE = `
use core.env
use core.fs

fn descend(depth: Int) -> Int:
    descend(depth + 1) + 1

async fn main() -> Result<Void>:
    if env.args() == ["descend"]: print(descend(0))
    for _ in 0..20:
        await fs.list("/")?
    print(Bytes.filled(env.args()[0].to_int()? << 20, 1).len() >> 20)
`;

let binary: string;
beforeAll(async () => {
  binary = await buildProgram(SOURCE);
});

function runWithin(megabytes: number, word: string, env = {}) {
  return execute("prlimit", [`--as=${megabytes << 20}`, binary, word], { env });
}

test.each([
  [32, "1"],
  [256, "200"],
])("of %i MiB, the helper threads leave the program %s", async (megabytes, wanted) => {
  expect(await runWithin(megabytes, wanted)).toMatchObject({ status: 0, stdout: `${wanted}\n` });
});

test("threads that cannot start are an error that says so", async () => {
  expect(await runWithin(32, "1", { UV_THREADPOOL_SIZE: "64" })).toMatchObject({
    status: 101,
    stderr: expect.stringContaining("cannot start the helper threads"),
  });
});

test("a stack overflow is still a panic", async () => {
  expect(await runWithin(32, "descend")).toMatchObject({
    status: 101,
    stderr: expect.stringContaining("stack overflow"),
  });
});
