import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createDatabase, useCluster } from "@nexacore/testkit/cluster";
import { describe, expect, test } from "vitest";
import { listReleases, releasedSurface } from "../src/releases.ts";
import { Sandbox } from "../src/sandbox.ts";
import { releasedTables, restoreDevelopmentDatabase } from "../src/stored/restore.ts";

const cluster = useCluster();
const REPORT = ["run", "--", "report"];

describe.each(listReleases())("what release $name stored", (release) => {
  const packages = join(release.folder, "packages");
  const released = (file) => readFileSync(join(packages, "shop", file), "utf8");

  test("its manifest has every key that it knew", () => {
    const keys = releasedSurface(release).filter(({ kind }) => kind === "key");
    const isUsed = ({ member }) =>
      new RegExp(`(?:^|[{,] )${member} = |^\\[+${member}[\\].]`, "m").test(released("nexa.toml"));
    expect(keys.length).toBeGreaterThan(20);
    expect(keys.filter((key) => !isUsed(key))).toEqual([]);
  });

  test("its manifest, its lockfile and its tables on a server open as they are", async () => {
    await Sandbox.with([packages], async (sandbox) => {
      // Only the lockfile keeps the program from these.
      for (const name of ["money", "labels"]) {
        for (const file of ["nexa.toml", "src/lib.nx"]) {
          const path = sandbox.path("repositories", name, file);
          writeFileSync(path, readFileSync(path, "utf8").replace("1.0.0", "1.1.0"));
        }
        sandbox.publish(name, "v1.1.0");
      }
      const database = createDatabase(cluster());
      const psql = (sql) => cluster().psql(sql, database);
      psql(releasedTables(release));
      const history = "select version, file, applied_at from nexacore_migrations where version < 3";
      const before = psql(`${history} order by 1`);

      const databaseUrl = cluster().url(database);
      const { stdout } = await sandbox.nexacore("shop", REPORT, { databaseUrl });
      expect(stdout).toBe(released("expected.out"));
      expect(psql(`${history} order by 1`)).toBe(before);
      for (const file of ["nexa.toml", "nexa.lock"]) {
        expect(readFileSync(sandbox.path("shop", file), "utf8")).toBe(released(file));
      }

      // Its checksums are still compared, and not merely let through.
      appendFileSync(sandbox.path("shop/migrations/0001_notes.sql"), "select 1;\n");
      const { stderr } = await sandbox.nexacore("shop", REPORT, { databaseUrl, status: 1 });
      expect(stderr).toContain("0001_notes.sql was edited");
    });
  });

  test("its development database opens whole, and its lockfile passes `--locked`", async () => {
    await Sandbox.with([packages], async (sandbox) => {
      await restoreDevelopmentDatabase(release, sandbox.path("shop"));
      const { stdout } = await sandbox.nexacore("shop", ["run", "--locked", "--", "report"]);
      expect(stdout).toBe(released("expected.out"));
    });
  });
});
