import { utimesSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { createFolder, writeFiles } from "@nexacore/testkit";
import { expect, test } from "vitest";
import { Stamps } from "../src/watch/stamps.ts";

test("a file is read twice after any change, even one that keeps size and time, and then left", async () => {
  const folder = createFolder();
  const path = join(folder, "a.nx");
  const stamps = new Stamps();
  const looks = () => [1, 2, 3].map(() => stamps.possiblyChanged([path]).length);
  expect(looks()).toEqual([1, 1, 0]);
  for (const content of ["1", "2", null]) {
    await sleep(20);
    writeFiles(folder, { "a.nx": content });
    if (content) utimesSync(path, 5000, 5000);
    expect(looks()).toEqual([1, 1, 0]);
  }
});
