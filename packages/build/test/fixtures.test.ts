// Runs the programs of fixtures/run/. To run fewer:
//   FIXTURE=strings PROFILE=debug npx vitest run fixtures.test

import { createFolder, execute } from "@nexacore/testkit";
import { beforeAll, describe, expect, test } from "vitest";
import { profileNamed, withSanitizers } from "../src/toolchain/profiles.ts";
import { type Batch, prepareBatches } from "./fixtures/batch.ts";
import { readFixtures } from "./fixtures/fixture.ts";

const PROFILES = {
  debug: profileNamed("debug"),
  sanitize: withSanitizers(profileNamed("debug")),
  release: profileNamed("release"),
};

const { FIXTURE = "", PROFILE = "" } = process.env;
const fixtures = readFixtures().filter(({ name }) => name.includes(FIXTURE));
const buildBatch = await prepareBatches(fixtures);

describe.each(Object.keys(PROFILES).filter((name) => name.includes(PROFILE)))("%s", (profile) => {
  let batch: Batch;
  beforeAll(async () => {
    batch = await buildBatch(PROFILES[profile]);
  });

  for (const [index, fixture] of fixtures.entries()) {
    test(fixture.name, async () => {
      if (batch.failures.has(fixture)) throw batch.failures.get(fixture);
      const { status, stdout, stderr } = await execute(batch.binary, fixture.args, {
        cwd: createFolder(),
        env: { FIXTURE_INDEX: String(index) },
        stdin: fixture.stdin,
      });
      if (fixture.stderr.length === 0) expect(stderr).toBe("");
      for (const text of fixture.stderr) expect(stderr).toContain(text);
      // A fixture that is meant to fail must not hide a second failure behind its status.
      expect(stderr).not.toMatch(/Sanitizer|runtime error:|\bleak/);
      expect(stdout).toBe(fixture.stdout);
      expect(status).toBe(fixture.status);
    });
  }
});
