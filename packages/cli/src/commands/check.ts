import type { Command } from "commander";
import { ExitStatus, exitingWith } from "../exit-status.ts";
import { type CheckOptions, checkingCommand, openSession } from "../options.ts";
import { printReports } from "../reports.ts";
import { runRounds } from "../rounds.ts";
import { printStatus } from "../terminal.ts";

export const command: Command = checkingCommand("check")
  .description("report errors and warnings, without building")
  .action(exitingWith(check));

async function check(path: string | undefined, options: CheckOptions): Promise<number> {
  const session = await openSession(path, null, options);
  return runRounds(session, options, async (elapsed) => {
    if (!(await printReports(await session.check(), options.json))) return ExitStatus.failure;
    if (!options.json) printStatus("Checked", `${session.workspace.project.name} in ${elapsed()}`);
    return ExitStatus.success;
  });
}
