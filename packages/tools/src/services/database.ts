import { DATA_FOLDER, openProjectDatabase, type ProjectDatabase } from "@nexacore/database";
import type { Environment } from "@nexacore/system";
import { usesDatabase } from "@nexacore/workspace";
import { EmbeddedTestDatabases } from "./embedded-test-databases.ts";
import { ServerTestDatabases } from "./server-test-databases.ts";
import type { Announce, Lease, RunningService, Service } from "./services.ts";

/** Gives a program that uses `db` a DATABASE_URL if it has none, and each test an empty database. */
export const databaseService: Service = {
  async start(workspace, environment, progress, announce): Promise<RunningService | null> {
    if (!usesDatabase(workspace.db)) return null;
    const forTests = environment.DATABASE_URL
      ? new ServerTestDatabases(environment, progress)
      : new EmbeddedTestDatabases();
    let forRuns: ProjectDatabase | null = null;
    return {
      prepareForTests(atOnce): void {
        if (forTests instanceof EmbeddedTestDatabases) forTests.prepare(atOnce);
      },
      // In watch mode, `.env` may gain or lose the variable between one start and the next.
      async lease(purpose, { DATABASE_URL }: Environment): Promise<Lease> {
        if (purpose === "test") return forTests.lease();
        if (DATABASE_URL) return { variables: {}, release: async () => {} };
        if (!forRuns) progress("Starting the embedded database");
        forRuns ??= await openEmbeddedDatabase(workspace.location.folder, announce);
        return { variables: { DATABASE_URL: forRuns.url }, release: async () => {} };
      },
      async stop(): Promise<void> {
        await Promise.all([forTests.stop(), forRuns?.stop()]);
      },
    };
  },
};

export async function openEmbeddedDatabase(
  projectFolder: string,
  announce: Announce,
): Promise<ProjectDatabase> {
  const database = await openProjectDatabase(projectFolder);
  const which = database.isBorrowed ? "that another nexacore is serving" : "(PGlite)";
  const reason = `since DATABASE_URL is not set; its data is in ${DATA_FOLDER}/`;
  announce("Using", `the embedded database ${which}, ${reason}`);
  return database;
}
