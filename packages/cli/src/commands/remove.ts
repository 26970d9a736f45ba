import { locateProject } from "@nexacore/project";
import { removeDependency } from "@nexacore/project/edit";
import { Command } from "commander";
import { ExitStatus, exitingWith } from "../exit-status.ts";
import { type DependencyOptions, OFFLINE_HELP, policyFrom } from "../options.ts";
import { printReports } from "../reports.ts";

export const command: Command = new Command("remove")
  .description("remove a dependency from nexa.toml")
  .argument("<name>", "the package's name")
  .option("--offline", OFFLINE_HELP)
  .action(exitingWith(remove));

async function remove(name: string, options: DependencyOptions): Promise<number> {
  const problems = await removeDependency(locateProject().folder, policyFrom(options), name);
  return (await printReports(problems)) ? ExitStatus.success : ExitStatus.failure;
}
