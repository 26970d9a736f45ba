import { Argument, Command } from "commander";
import { bashScript } from "../completions/bash.ts";
import { fishScript } from "../completions/fish.ts";
import { outlineOf } from "../completions/outline.ts";
import { zshScript } from "../completions/zsh.ts";
import { printOutput } from "../terminal.ts";

const SCRIPTS = { bash: bashScript, zsh: zshScript, fish: fishScript };

export const command: Command = new Command("completions")
  .description("print a script that teaches a shell these commands and their options")
  .addArgument(new Argument("<shell>", "the shell to print it for").choices(Object.keys(SCRIPTS)))
  .action((shell: keyof typeof SCRIPTS) => {
    printOutput(SCRIPTS[shell](outlineOf(command.parent ?? command)));
  });
