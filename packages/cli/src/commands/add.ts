import { locateProject, MANIFEST_FILE } from "@nexacore/project";
import { type Addition, addDependency } from "@nexacore/project/edit";
import { Command, Option } from "commander";
import { ExitStatus, exitingWith } from "../exit-status.ts";
import { type DependencyOptions, OFFLINE_HELP, policyFrom } from "../options.ts";
import { printReports } from "../reports.ts";
import { printMessage } from "../terminal.ts";

export const command: Command = new Command("add")
  .description("add a dependency to nexa.toml, or change one")
  .argument("<name>", "the package's name; NAME@1.2 also requires a version")
  .addOption(
    new Option("--path <folder>", "take it from a folder").conflicts(["git", "tag", "rev"]),
  )
  .option("--git <url>", "take it from a git repository")
  .addOption(new Option("--tag <tag>", "with --git: at this tag").conflicts("rev"))
  .option("--rev <commit>", "with --git: at this commit")
  .option("--allow <list>", 'let it reach only these, such as net,fs; "" for nothing', splitList)
  .option("--offline", OFFLINE_HELP)
  .action(exitingWith(add));

async function add(typed: string, options: Addition & DependencyOptions): Promise<number> {
  const [, name = typed, version] = /^([^@]+)@(.*)$/s.exec(typed) ?? [];
  const { folder } = locateProject();
  const problems = await addDependency(folder, policyFrom(options), name, { ...options, version });
  if (await printReports(problems)) return ExitStatus.success;
  printMessage(`${MANIFEST_FILE} has not been changed.`);
  return ExitStatus.failure;
}

function splitList(text: string): string[] {
  return text.split(/[,\s]+/).filter(Boolean);
}
