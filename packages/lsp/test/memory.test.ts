import { expect, test } from "vitest";
import { DiagnosticsScheduler } from "../src/diagnostics/scheduler.ts";
import { TaskQueue } from "../src/task-queue.ts";
import { Projects } from "../src/workspace/projects.ts";

test("the graph does not grow over 10,000 edits that each declare a new name", async () => {
  const faults = [];
  const queue = new TaskQueue((fault) => faults.push(fault));
  const projects = new Projects(queue);
  let answer = (_) => {};
  const connection = { sendDiagnostics: async (params) => answer(params) };
  projects.listener = new DiagnosticsScheduler(connection, projects, queue);

  const sizes = [];
  for (let version = 1; version <= 10_000; version++) {
    const published = new Promise((resolve) => {
      answer = resolve;
    });
    queue.post(() => projects.edit("untitled:1", `fn name${version}():\n    ()\n`, version));
    expect((await published).version).toBe(version);
    if (version % 50 === 0) sizes.push(projects.all()[0].db.memos.filter(() => true).length);
  }
  const [early, late] = [sizes.slice(0, 50), sizes.slice(-50)].map((part) => Math.max(...part));
  expect(late).toBeLessThan(early * 1.1);
  expect(faults).toEqual([]);
});
