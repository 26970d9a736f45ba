import { VERSION } from "@nexacore/system";
import { Command } from "commander";
import { COMMANDS } from "./commands/index.ts";
import { examplesHelp } from "./help/examples.ts";

/** With every command, unless `wanted` names one: only help, completions and "did you mean" need them all. */
export async function createProgram(wanted?: string): Promise<Command> {
  const program = new Command("nexacore")
    .description("Build, run and test NexaCore programs.")
    .version(`nexacore ${VERSION}`, "-V, --version", "print the version")
    .helpOption("-h, --help", "print help")
    .helpCommand("help [command]", "print help for a command")
    .showHelpAfterError("(add --help for more)")
    .addHelpText("afterAll", ({ command }) => examplesHelp(command))
    .enablePositionalOptions()
    .exitOverride();
  const named = Object.entries(COMMANDS).find(
    ([name]) => name === wanted && name !== "completions",
  );
  for (const load of named ? [named[1]] : Object.values(COMMANDS)) {
    const { command } = await load();
    inheritSettings(command, program);
    program.addCommand(command);
  }
  return program;
}

function inheritSettings(command: Command, parent: Command): void {
  command.copyInheritedSettings(parent);
  for (const subcommand of command.commands) inheritSettings(subcommand, command);
}
