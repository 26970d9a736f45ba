import { writeSite } from "@nexacore/tools/doc";
import type { Command } from "commander";
import { ExitStatus, exitingWith } from "../exit-status.ts";
import { type DependencyOptions, openSession, PATH_HELP, resolvingCommand } from "../options.ts";
import { printReports } from "../reports.ts";
import { printStatus, shortPath } from "../terminal.ts";

export const command: Command = resolvingCommand("doc")
  .description("write a searchable site for the package and the standard library to target/doc")
  .argument("[path]", PATH_HELP)
  .action(exitingWith(writeDocumentation));

async function writeDocumentation(
  path: string | undefined,
  options: DependencyOptions,
): Promise<number> {
  const session = await openSession(path, null, options);
  if (!(await printReports(await session.check()))) return ExitStatus.failure;
  printStatus("Wrote", shortPath(writeSite(session.workspace)));
  return ExitStatus.success;
}
