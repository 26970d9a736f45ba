import { cpSync } from "node:fs";
import { join } from "node:path";
import { createFolder, nexacore, REPOSITORY } from "@nexacore/testkit";
import { useCluster } from "@nexacore/testkit/cluster";
import { expect, test } from "vitest";

const cluster = useCluster();

test("examples/accounts passes its own tests", async () => {
  const folder = createFolder();
  cpSync(join(REPOSITORY, "examples/accounts"), folder, { recursive: true });
  const { status, stdout, stderr } = await nexacore(["test", folder], {
    env: { DATABASE_URL: cluster().url(), TMPDIR: createFolder() },
  });
  expect(stdout + stderr).toContain("2 passed");
  expect(status).toBe(0);
});
