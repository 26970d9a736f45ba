import { serve } from "@nexacore/lsp";
import { Command, Option } from "commander";

export const command: Command = new Command("lsp")
  .description("start the language server for an editor")
  .option("--stdio", "talk over stdin and stdout, which it always does")
  // Some clients add this by themselves. The server ends when that process does.
  .addOption(new Option("--clientProcessId <id>").hideHelp())
  .action(() => serve(process.stdin, process.stdout));
