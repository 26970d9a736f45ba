import { dirname, join } from "node:path";
import { DEBUGGER_PROFILE } from "@nexacore/build";
import {
  exitStatusOf,
  INSTALLATION_FOLDER,
  RUNTIME_FOLDER,
  requireProgram,
} from "@nexacore/system";
import { ForegroundProgram, ServiceHost } from "@nexacore/tools";
import type { Command } from "commander";
import { ExitStatus, exitingWith } from "../exit-status.ts";
import { prepareLaunch } from "../launch.ts";
import {
  type DependencyOptions,
  openSession,
  PATH_HELP,
  resolvingCommand,
  splitOperands,
} from "../options.ts";
import { clearProgress } from "../terminal.ts";

interface DebugOptions extends DependencyOptions {
  readonly ex?: readonly string[];
  readonly batch?: boolean;
}

export const command: Command = resolvingCommand("debug")
  .description("build a program for debugging and open it in gdb")
  .usage("[options] [path] [-- arguments...]")
  .argument("[path]", PATH_HELP)
  .argument("[arguments...]", "passed to the program")
  .option("--ex <command>", "give gdb this command first; may be repeated", collect)
  .option("--batch", "leave gdb after those commands")
  .action(exitingWith(() => debug(command.opts())));

async function debug(options: DebugOptions): Promise<number> {
  const gdb = requireProgram("gdb", "gdb", "`nexacore debug`");
  const { path, programArguments } = splitOperands(command);
  const session = await openSession(path, DEBUGGER_PROFILE, options);
  const services = new ServiceHost();
  try {
    const launchable = await prepareLaunch(session, {}, services);
    await session.save();
    clearProgress();
    if (!launchable) return ExitStatus.failure;
    const { location, project } = session.workspace;
    const checkouts = [...project.packages.values()].flatMap(({ checkout }) =>
      checkout ? dirname(checkout.folder) : [],
    );
    const sourceFolders = [location.folder, INSTALLATION_FOLDER, ...checkouts];
    const gdbArguments = [
      "--quiet",
      ...(options.batch ? ["--batch"] : []),
      ...["--init-command", join(RUNTIME_FOLDER, "gdb", "nexacore.py")],
      ...(options.ex ?? []).flatMap((line) => ["--eval-command", line]),
      ...["--args", launchable.path, ...programArguments],
    ];
    const ending = await services.use("run", launchable.environment, (environment) => {
      // gdb would split a folder's name at its spaces, so the script reads them from here.
      const variables = { ...environment, NEXACORE_SOURCE_FOLDERS: sourceFolders.join(":") };
      return new ForegroundProgram(gdb, gdbArguments, variables).ended;
    });
    return exitStatusOf(ending);
  } finally {
    await services.stop();
  }
}

function collect(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}
