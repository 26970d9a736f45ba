import { loadEnvironment, locateProject, type ProjectLocation } from "@nexacore/project";
import { UsageError } from "@nexacore/system";
import { Repl } from "@nexacore/tools";
import { Workspace } from "@nexacore/workspace";
import type { Command } from "commander";
import { ExitStatus, exitingWith } from "../exit-status.ts";
import { type DependencyOptions, policyFrom, resolvingCommand } from "../options.ts";
import { runReplLoop } from "../repl-loop.ts";
import { printReports } from "../reports.ts";
import { clearProgress, showProgress } from "../terminal.ts";

export const command: Command = resolvingCommand("repl")
  .description("try code line by line, with the modules of the package around you")
  .argument("[path]", "a package's folder (default: the package around you, if any)")
  .action(exitingWith(runRepl));

async function runRepl(path: string | undefined, options: DependencyOptions): Promise<number> {
  const workspace = await Workspace.open(locate(path), policyFrom(options));
  if (!(await printReports(workspace.project.problems))) return ExitStatus.failure;
  const { variables, problems } = loadEnvironment(workspace.location.folder, workspace.files);
  if (!(await printReports(problems))) return ExitStatus.failure;
  const repl = new Repl(workspace, variables, showProgress);
  await repl.start();
  clearProgress();
  try {
    return await runReplLoop(repl, Boolean(process.stdin.isTTY));
  } finally {
    await repl.stop();
  }
}

function locate(path: string | undefined): ProjectLocation {
  try {
    return locateProject(path);
  } catch (error) {
    if (path !== undefined || !(error instanceof UsageError)) throw error;
    return { kind: "file", folder: process.cwd(), file: "repl.nx" };
  }
}
