import { expect, test } from "vitest";
import { tableRow } from "../src/table.ts";

const samples = { name: "build", unit: "ms", peerName: "go", ours: [100, 300], peer: [400, 400] };

test("a row has medians, ranges and the ratio", () => {
  expect(tableRow({ ...samples, target: { atMost: 0.5 } })).toBe(
    "| build | 200 ms (100 to 300) | go: 400 ms (400 to 400) | 0.5x (0.25 to 0.75) | at most 0.5x: met |",
  );
});

test.each([{ atMost: 0.4 }, { atLeast: 0.6 }])("a missed target %j says so", (target) => {
  expect(tableRow({ ...samples, target })).toContain("missed");
});
