import type { Command } from "commander";
import { type BuildOptions, buildingCommand, deliver, emitStage } from "../compile.ts";
import { ExitStatus, exitingWith } from "../exit-status.ts";
import { openSession, profileFrom } from "../options.ts";
import { printReports } from "../reports.ts";
import { runRounds } from "../rounds.ts";
import { printStatus, shortPath } from "../terminal.ts";

export const command: Command = buildingCommand("build")
  .description("compile a program into target/<profile>/<name>")
  .action(exitingWith(build));

async function build(path: string | undefined, options: BuildOptions): Promise<number> {
  const session = await openSession(path, profileFrom(options), options);
  return runRounds(session, options, async (elapsed) => {
    if (options.emit) return emitStage(session, options.emit);
    if (!(await printReports(await session.checkProgram(), options.json)))
      return ExitStatus.failure;
    if (session.isLibrary) {
      const { name } = session.workspace.project;
      printStatus("Checked", `${name} in ${elapsed()}; a library has no binary of its own`);
      return ExitStatus.success;
    }
    const binary = await session.buildProgram();
    const output = shortPath(deliver(session, binary, options));
    printStatus(binary.isNew ? "Built" : "Fresh", `${output} in ${elapsed()}`);
    return ExitStatus.success;
  });
}
