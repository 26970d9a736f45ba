import { locateProject } from "@nexacore/project";
import { updateDependencies } from "@nexacore/project/edit";
import { Command } from "commander";
import { ExitStatus, exitingWith } from "../exit-status.ts";
import { type DependencyOptions, OFFLINE_HELP, policyFrom } from "../options.ts";
import { printReports } from "../reports.ts";

export const command: Command = new Command("update")
  .description("move nexa.lock to the newest commits that nexa.toml allows")
  .argument("[names...]", "the packages to move (default: all)")
  .option("--offline", OFFLINE_HELP)
  .action(exitingWith(update));

async function update(names: readonly string[], options: DependencyOptions): Promise<number> {
  const problems = await updateDependencies(locateProject().folder, policyFrom(options), names);
  return (await printReports(problems)) ? ExitStatus.success : ExitStatus.failure;
}
