import { resolve } from "node:path";
import { scaffoldPackage, TEMPLATES } from "@nexacore/project/scaffold";
import { Command, Option } from "commander";
import { ExitStatus, exitingWith } from "../exit-status.ts";
import { shellWord } from "../shell-words.ts";
import { printStatus } from "../terminal.ts";

interface NewOptions {
  readonly lib?: boolean;
  readonly template: keyof typeof TEMPLATES;
}

export const command: Command = new Command("new")
  .description("start a package in a new folder: by default, an HTTP service")
  .argument("<name>", "the folder, whose last part names the package")
  .addOption(
    new Option("--template <kind>", "what to start from")
      .choices(Object.keys(TEMPLATES))
      .default("service"),
  )
  .addOption(new Option("--lib", "a library: short for --template lib").conflicts("template"))
  .action(exitingWith(createPackage));

function createPackage(path: string, options: NewOptions): number {
  const kind = options.lib ? "lib" : options.template;
  const files = scaffoldPackage(path, TEMPLATES[kind]);
  printStatus("Created", `${path}: ${files.join(", ")}`);
  const steps = [
    ...(resolve(path) === process.cwd() ? [] : [`cd ${shellWord(path)}`]),
    kind === "lib" ? "nexacore test" : "nexacore run",
  ];
  printStatus("Next", steps.join(" && "));
  return ExitStatus.success;
}
