import { join } from "node:path";
import {
  createMigration,
  loadEnvironment,
  locateProject,
  MIGRATIONS_FOLDER,
  problemsOf,
  readMigrations,
} from "@nexacore/project";
import { SourceFiles, UsageError } from "@nexacore/system";
import { DatabaseTool, openEmbeddedDatabase } from "@nexacore/tools";
import { Command } from "commander";
import { ExitStatus, exitingWith } from "../exit-status.ts";
import { PATH_HELP } from "../options.ts";
import { printReports } from "../reports.ts";
import { printOutput, printStatus, shortPath, showProgress } from "../terminal.ts";

export const command: Command = new Command("migrate").description(
  "apply, list or add the SQL files in migrations/",
);

command
  .command("apply", { isDefault: true })
  .description("apply those that the database lacks (the default)")
  .argument("[path]", PATH_HELP)
  .action(exitingWith((path: string | undefined) => runMigrationTool("apply", path)));

command
  .command("status")
  .description("show which have been applied")
  .argument("[path]", PATH_HELP)
  .action(exitingWith((path: string | undefined) => runMigrationTool("status", path)));

command
  .command("new")
  .description("add an empty one, with the next number")
  .argument("<name>", "what it does, such as add_orders")
  .argument("[path]", PATH_HELP)
  .action(exitingWith(addMigration));

async function runMigrationTool(
  verb: "apply" | "status",
  path: string | undefined,
): Promise<number> {
  const { folder } = locateProject(path);
  const files = new SourceFiles();
  const migrations = readMigrations(folder, files);
  const { variables, problems } = loadEnvironment(folder, files);
  if (!(await printReports([...problems, ...problemsOf(migrations)]))) return ExitStatus.failure;
  if (migrations.length === 0) {
    throw new UsageError(`there is no .sql file in ${shortPath(join(folder, MIGRATIONS_FOLDER))}`, [
      "`nexacore migrate new NAME` adds one",
    ]);
  }

  const tool = await DatabaseTool.build(showProgress);
  const embedded = variables.DATABASE_URL ? null : await openEmbeddedDatabase(folder, printStatus);
  const environment = embedded ? { ...variables, DATABASE_URL: embedded.url } : variables;
  const input = migrations.map(({ name, content }) => ({ file: name, sql: content.text }));
  try {
    await tool.run([verb], environment, JSON.stringify(input), printOutput);
  } finally {
    await embedded?.stop();
  }
  return ExitStatus.success;
}

function addMigration(name: string, path: string | undefined): number {
  const file = createMigration(locateProject(path).folder, name);
  printStatus("Created", shortPath(file));
  return ExitStatus.success;
}
