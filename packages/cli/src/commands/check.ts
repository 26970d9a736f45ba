import { UsageError } from "@nexacore/system";
import type { Command } from "commander";
import { ExitStatus, exitingWith } from "../exit-status.ts";
import { type CheckOptions, checkingCommand, openSession } from "../options.ts";
import { printReports } from "../reports.ts";
import { runRounds } from "../rounds.ts";
import { printStatus } from "../terminal.ts";

export const command: Command = checkingCommand("check")
  .description("report errors and warnings, without building")
  .option("--database <url>", "check SQL against this PostgreSQL server, which is left unchanged")
  .action(exitingWith(check));

async function check(
  path: string | undefined,
  options: CheckOptions & { readonly database?: string },
): Promise<number> {
  const { database = null } = options;
  // The message leaves the URL out, since it may hold a password.
  if (database !== null && !/^postgres(?:ql)?:\/\//.test(database)) {
    throw new UsageError("`--database` takes a URL such as postgres://user:password@host/database");
  }
  const session = await openSession(path, null, options);
  session.workspace.sql.serverUrl = database;
  return runRounds(session, options, async (elapsed) => {
    if (!(await printReports(await session.check(), options.json))) return ExitStatus.failure;
    if (!options.json) printStatus("Checked", `${session.workspace.project.name} in ${elapsed()}`);
    return ExitStatus.success;
  });
}
