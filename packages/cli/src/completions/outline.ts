import { PROFILES } from "@nexacore/build";
import type { Argument, Command, Option } from "commander";

/** What may be typed as an option's value, or as an operand. */
export type Values = "files" | "anything" | readonly string[];

export interface OptionOutline {
  /** Such as `-o` and `--output`. */
  readonly flags: readonly string[];
  readonly description: string;
  /** Null for a switch. */
  readonly values: Values | null;
}

/** A command, as far as a shell needs to know it. */
export interface Outline {
  readonly name: string;
  /** From `nexacore` down to this one. */
  readonly words: readonly string[];
  readonly description: string;
  readonly options: readonly OptionOutline[];
  readonly operands: Values;
  readonly subcommands: readonly Outline[];
}

const NAMES_A_FILE = /path|file|folder|binary/;

export function outlineOf(command: Command, parents: readonly string[] = []): Outline {
  const help = command.createHelp();
  const words = [...parents, command.name()];
  const siblings = command.commands.map((each) => each.name());
  const subcommands = help.visibleCommands(command).map((each) => {
    const outline = outlineOf(each, words);
    return each.name() === "help" ? { ...outline, operands: siblings } : outline;
  });
  return {
    name: command.name(),
    words,
    description: command.description(),
    options: help.visibleOptions(command).map(optionOutline),
    operands: operandsOf(command.registeredArguments),
    subcommands,
  };
}

export function withDescendants(outline: Outline): Outline[] {
  return [outline, ...outline.subcommands.flatMap(withDescendants)];
}

function optionOutline(option: Option): OptionOutline {
  const flags = [option.short, option.long].filter((flag) => flag !== undefined);
  return { flags, description: option.description, values: valuesOf(option) };
}

function valuesOf({ required, argChoices, long, flags }: Option): Values | null {
  if (!required) return null;
  if (long === "--profile") return PROFILES.map(({ name }) => name);
  return argChoices ?? (NAMES_A_FILE.test(flags.slice(flags.indexOf("<"))) ? "files" : "anything");
}

function operandsOf(operands: readonly Argument[]): Values {
  const namesFile = operands.some((operand) => NAMES_A_FILE.test(operand.name()));
  return operands[0]?.argChoices ?? (namesFile ? "files" : "anything");
}
