import { removeBuildProducts } from "@nexacore/build";
import { locateProject } from "@nexacore/project";
import { Command } from "commander";
import { ExitStatus, exitingWith } from "../exit-status.ts";
import { PATH_HELP } from "../options.ts";
import { printStatus, shortPath } from "../terminal.ts";

export const command: Command = new Command("clean")
  .description("remove binaries and everything cached about a project")
  .argument("[path]", PATH_HELP)
  .action(exitingWith(clean));

function clean(path: string | undefined): number {
  const removed = removeBuildProducts(locateProject(path));
  for (const each of removed) printStatus("Removed", shortPath(each));
  if (removed.length === 0) printStatus("Clean", "already");
  return ExitStatus.success;
}
