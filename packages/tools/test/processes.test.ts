import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { runCaptured } from "@nexacore/system";
import { createFolder, isAlive } from "@nexacore/testkit";
import { expect, test } from "vitest";
import { Supervisor } from "../src/run/supervisor.ts";
import { ServiceHost } from "../src/services/services.ts";

function countingService(events) {
  let leases = 0;
  const lease = async (purpose) => {
    const name = `${purpose}${++leases}`;
    return { variables: { DATABASE: name }, release: async () => events.push(`release ${name}`) };
  };
  return {
    async start() {
      events.push("start");
      return { lease, stop: async () => events.push("stop") };
    },
  };
}

test("a service stays up across restarts, and each program shuts down gracefully", async () => {
  const events = [];
  const log = join(createFolder(), "log");
  const logged = () => (existsSync(log) ? readFileSync(log, "utf8") : "");
  const script = `trap 'sleep 0.1; echo "down $DATABASE" >> "$0"; exit' TERM
    echo "up $DATABASE" >> "$0"; while :; do sleep 0.05; done`;
  const services = new ServiceHost([countingService(events), { start: async () => null }]);
  const supervisor = new Supervisor(services, ["-c", script, log]);
  for (const name of ["run1", "run2"]) {
    await services.startNeeded(null, {}, () => {});
    const ending = supervisor.run("/bin/sh", process.env);
    await expect.poll(logged, { timeout: 30_000 }).toContain(`up ${name}`);
    await supervisor.stop();
    expect(await ending).toBe(null);
  }
  await services.stop();
  expect(logged()).toBe("up run1\ndown run1\nup run2\ndown run2\n");
  expect(events).toEqual(["start", "release run1", "release run2", "stop"]);
});

test("a timeout ends a child's own children too", async () => {
  const script = "sleep 600 & echo $!; wait";
  const outcome = await runCaptured("/bin/sh", ["-c", script], { timeoutMilliseconds: 1000 });
  expect(outcome).toMatchObject({ hasTimedOut: true, output: expect.stringMatching(/^\d+\n$/) });
  await expect.poll(() => isAlive(outcome.output.trim())).toBe(false);
});

test("a flood of output keeps only its end", async () => {
  const { output } = await runCaptured("/bin/sh", ["-c", "yes | head -c 9000000; echo end"]);
  expect(output.length).toBeLessThan(2_100_000);
  expect(output.endsWith("y\nend\n")).toBe(true);
});
