import { buildProgram, start } from "@nexacore/testkit";
import { beforeAll, expect, test } from "vitest";

const DAEMON = `
use async.task
use core.env
use core.process
use core.time

async fn announce():
    defer print("background ends")
    print("ready")
    await task.sleep(time.hours(1))

async fn main():
    task.background(announce)
    await process.shutdown_signal()
    print("stopping")
    if not env.args().is_empty(): await task.sleep(time.hours(1))
`;

let daemon = "";
beforeAll(async () => {
  daemon = await buildProgram(DAEMON);
}, 120_000);

test.each(["SIGTERM", "SIGINT"])(
  "%s lets main finish, and then ends background tasks",
  async (signal) => {
    const running = start(daemon);
    await running.waitFor(/ready/);
    const stdout = "ready\nstopping\nbackground ends\n";
    expect(await running.stop(signal)).toEqual({ status: 0, signal: null, stdout, stderr: "" });
  },
);

test("a second signal ends a program that is slow to stop", async () => {
  const running = start(daemon, ["linger"]);
  await running.waitFor(/ready/);
  running.child.kill("SIGTERM");
  await running.waitFor(/stopping/);
  expect((await running.stop("SIGTERM")).signal).toBe("SIGTERM");
});
