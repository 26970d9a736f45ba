import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import {
  DatabaseTool,
  loadEnvFile,
  locateProject,
  MIGRATIONS_FOLDER,
  openEmbeddedDatabase,
  problemsOf,
  readMigrations,
  SourceFiles,
  UsageError,
} from "@nexacore/driver";
import { Command } from "commander";
import { ExitStatus, exitingWith } from "../exit-status.ts";
import { PATH_HELP } from "../options.ts";
import { printReports } from "../reports.ts";
import { printOutput, printStatus, shortPath, showProgress } from "../terminal.ts";

const NUMBER_WIDTH = 4;

export const command: Command = new Command("migrate").description(
  "apply, list or add the SQL files in migrations/",
);

command
  .command("apply", { isDefault: true })
  .description("apply those that the database lacks (the default)")
  .argument("[path]", PATH_HELP)
  .action(exitingWith((path: string | undefined) => askDatabase("apply", path)));

command
  .command("status")
  .description("show which have been applied")
  .argument("[path]", PATH_HELP)
  .action(exitingWith((path: string | undefined) => askDatabase("status", path)));

command
  .command("new")
  .description("add an empty one, with the next number")
  .argument("<name>", "what it does, such as add_orders")
  .argument("[path]", PATH_HELP)
  .action(exitingWith(addMigration));

async function askDatabase(verb: "apply" | "status", path: string | undefined): Promise<number> {
  const { folder } = locateProject(path);
  const files = new SourceFiles();
  const migrations = readMigrations(folder, files);
  const { variables, problems } = loadEnvFile(folder, files);
  if (!(await printReports([...problems, ...problemsOf(migrations)]))) return ExitStatus.failure;
  if (migrations.length === 0) {
    throw new UsageError(`there is no .sql file in ${shortPath(join(folder, MIGRATIONS_FOLDER))}`, [
      "`nexacore migrate new NAME` adds one",
    ]);
  }

  const tool = await DatabaseTool.build(showProgress);
  const environment = { ...variables, ...process.env };
  const embedded = environment.DATABASE_URL
    ? null
    : await openEmbeddedDatabase(folder, printStatus);
  if (embedded) environment.DATABASE_URL = embedded.url;
  const input = migrations.map(({ name, content }) => ({ file: name, sql: content.text }));
  try {
    await tool.run([verb], environment, JSON.stringify(input), printOutput);
  } finally {
    await embedded?.stop();
  }
  return ExitStatus.success;
}

function addMigration(name: string, path: string | undefined): number {
  const words = name.toLowerCase().match(/[\p{L}\p{N}]+/gu);
  if (!words) throw new UsageError("a migration's name needs a letter or a digit");
  const { folder } = locateProject(path);
  const numbers = readMigrations(folder, new SourceFiles()).map(
    (each) => /^\d+/.exec(each.name)?.[0] ?? "0",
  );
  const next = Math.max(0, ...numbers.map(Number)) + 1;
  const width = Math.max(NUMBER_WIDTH, ...numbers.map((number) => number.length));
  const fileName = `${String(next).padStart(width, "0")}_${words.join("_")}.sql`;
  const file = join(folder, MIGRATIONS_FOLDER, fileName);
  mkdirSync(join(folder, MIGRATIONS_FOLDER), { recursive: true });
  writeFileSync(file, "", { flag: "wx" });
  printStatus("Created", shortPath(file));
  return ExitStatus.success;
}
