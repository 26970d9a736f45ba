import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createFolder, REPOSITORY } from "@nexacore/testkit";
import { expect, test } from "vitest";
import { chartOf } from "../src/chart.ts";
import { figureOf } from "../src/figure.ts";
import { publish } from "../src/publish.ts";
import { tableRow } from "../src/table.ts";

const samples = { name: "build", unit: "ms", peerName: "go", ours: [100, 300], peer: [400, 400] };
const figure = (changes) => figureOf({ ...samples, ...changes });

test("a row has medians, ranges and the ratio", () => {
  expect(tableRow(figure({ target: { atMost: 0.5 } }))).toBe(
    "| build | 200 ms (100 to 300) | go: 400 ms | 0.5x (0.25 to 0.75) | at most 0.5x: met |",
  );
});

test.each([{ atMost: 0.4 }, { atLeast: 0.6 }])("a missed target %j says so", (target) => {
  expect(tableRow(figure({ target }))).toContain("missed");
});

test("half the time is a win and half the rate is a loss, by bars of one length", () => {
  const chart = chartOf([
    figure({ name: "a<b", target: { atMost: 1 } }),
    figure({ target: { atLeast: 1 } }),
    figure({ target: { atMost: 1 }, isAgainstItself: true }),
  ]);
  const [win, loss, ...others] = [...chart.matchAll(/<rect x="(\d+)".* width="(\d+)"/g)].map(
    ([, x, width]) => ({ start: Number(x), end: Number(x) + Number(width) }),
  );
  expect(loss).toEqual({ start: 2 * win.start - win.end, end: win.start });
  expect(win.end).toBeGreaterThan(win.start);
  expect(others).toEqual([]);
  expect(chart).toContain(">a&lt;b: go<");
});

test("writing one benchmark's figures keeps those of the others, and the rest of the page", () => {
  const original = readFileSync(join(REPOSITORY, "docs/performance.md"), "utf8");
  const root = createFolder({ "docs/performance.md": original, "packages/bench/other": "" });
  const write = (benchmark, conditions, name) =>
    publish(root, ["a", "b"], benchmark, {
      conditions,
      figures: [figure({ name, target: { atMost: 1 } })],
    });
  write("b", "a laptop", "kept row");
  write("a", "a laptop", "old row");
  write("a", "a server", "new row");
  const page = readFileSync(join(root, "docs/performance.md"), "utf8");
  expect(page.match(/\w+ row(?= \|)|Measured on .*/g)).toEqual([
    "new row",
    "kept row",
    "Measured on a server (`a`).",
    "Measured on a laptop (`b`).",
  ]);
  expect(page.replace(/<!--.*-->/s, "")).toBe(original.replace(/<!--.*-->/s, ""));
  const chart = readFileSync(join(root, "docs/performance.svg"), "utf8");
  expect(chart.match(/\w+ row/g)).toEqual(["new row", "kept row"]);
});
