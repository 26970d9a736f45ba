import { PROFILES } from "@nexacore/build";
import { ExitStatus } from "@nexacore/cli/exit-status";
import { type Fact, fact } from "@nexacore/surface";
import type { Argument, Command, Option } from "commander";

/** Commander has these two fields, and leaves them out of its types. */
interface Untyped {
  readonly conflictsWith?: readonly string[];
  readonly _defaultCommandName?: string | null;
}

/** Of a command and all those under it. */
export function commandFacts(command: Command, parent = ""): Fact[] {
  const subject = `${parent} ${command.name()}`.trim();
  const { _defaultCommandName: fallback } = command as Untyped;
  return [
    fact(subject, "command"),
    ...command.aliases().map((alias) => fact(subject, "alias", alias)),
    ...(fallback ? [fact(subject, "default", "command", fallback)] : []),
    ...command.registeredArguments.flatMap((each, index) => argumentFacts(subject, each, index)),
    ...command.options.flatMap((option) => optionFacts(subject, option, command)),
    ...command.commands.flatMap((subcommand) => commandFacts(subcommand, subject)),
  ];
}

export function exitStatusFacts(): Fact[] {
  return [
    ...Object.entries(ExitStatus).map(([name, status]) =>
      fact("nexacore", "exit", name, `${status}`),
    ),
    ...PROFILES.map(({ name }) => fact("nexacore", "profile", name)),
  ];
}

/** It goes by its place, since no caller writes its name. */
function argumentFacts(subject: string, argument: Argument, index: number): Fact[] {
  const place = `#${index + 1}`;
  return [
    fact(subject, "argument", place),
    ...valueFacts(subject, place, argument),
    ...(argument.required ? [fact(subject, "required", place)] : []),
  ];
}

function optionFacts(subject: string, option: Option, command: Command): Fact[] {
  const name = flagOf(option);
  const value = option.required ? "takes a value" : option.optional ? "may take a value" : "";
  const rivals = command.options.filter((other) =>
    (option as Untyped).conflictsWith?.includes(other.attributeName()),
  );
  return [
    fact(subject, "option", name, value),
    ...(option.long && option.short ? [fact(subject, "short", option.short, name)] : []),
    ...valueFacts(subject, name, option),
    ...(option.mandatory ? [fact(subject, "required", name)] : []),
    ...rivals.map((rival) => fact(subject, "conflict", [name, flagOf(rival)].sort().join(" "))),
  ];
}

function valueFacts(subject: string, name: string, taker: Argument | Option): Fact[] {
  const { argChoices, defaultValue, variadic } = taker;
  return [
    ...(variadic ? [fact(subject, "repeats", name)] : []),
    ...(argChoices ? [fact(subject, "choices", name, argChoices.toSorted().join(" "))] : []),
    ...(defaultValue === undefined
      ? []
      : [fact(subject, "default", name, JSON.stringify(defaultValue))]),
  ];
}

function flagOf({ long, short }: Option): string {
  return long ?? short ?? "";
}
