import { VERSION } from "@nexacore/driver";
import { Command, CommanderError } from "commander";
import { COMMANDS } from "./commands/index.ts";
import { ExitStatus } from "./exit-status.ts";
import { reportFailure } from "./failures.ts";

// A reader that stops early, such as `head`, is no failure of ours.
process.stdout.on("error", () => process.exit());
process.stderr.on("error", () => {});
process.on("uncaughtException", (error) => process.exit(reportFailure(error)));

main(process.argv.slice(2)).catch((error: unknown) => {
  if (!(error instanceof CommanderError)) process.exitCode = reportFailure(error);
  else process.exitCode = error.exitCode === 0 ? ExitStatus.success : ExitStatus.wrongCall;
});

async function main(words: readonly string[]): Promise<void> {
  const program = new Command("nexacore")
    .description("Build, run and test NexaCore programs.")
    .version(`nexacore ${VERSION}`, "-V, --version", "print the version")
    .helpOption("-h, --help", "print help")
    .helpCommand("help [command]", "print help for a command")
    .showHelpAfterError("(add --help for more)")
    .enablePositionalOptions()
    .exitOverride();
  // Only help and "did you mean" need every command.
  const named = Object.entries(COMMANDS).find(([name]) => name === words[0]);
  for (const load of named ? [named[1]] : Object.values(COMMANDS)) {
    const { command } = await load();
    inheritSettings(command, program);
    program.addCommand(command);
  }
  await program.parseAsync(words, { from: "user" });
}

function inheritSettings(command: Command, parent: Command): void {
  command.copyInheritedSettings(parent);
  for (const subcommand of command.commands) inheritSettings(subcommand, command);
}
