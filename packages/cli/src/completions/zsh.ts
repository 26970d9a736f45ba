import { shellWord } from "../shell-words.ts";
import { type OptionOutline, type Outline, type Values, withDescendants } from "./outline.ts";

/** It works both as a file in `$fpath` and when it is sourced. */
export function zshScript(program: Outline): string {
  const entry = functionOf(program);
  return `#compdef ${program.name}

${withDescendants(program).map(commandFunction).join("\n")}
if [[ $funcstack[1] == ${entry} ]]; then
  ${entry} "$@"
else
  compdef ${entry} ${program.name}
fi
`;
}

function commandFunction(command: Outline): string {
  const { options, operands, subcommands } = command;
  const name = functionOf(command);
  const call = (...more: string[]): string =>
    ["_arguments -S", ...[...options.flatMap(optionSpecs), ...more].map(shellWord)].join(
      " \\\n    ",
    );
  if (subcommands.length === 0) return `${name}() {\n  ${call(`*: :${actionOf(operands)}`)}\n}\n`;
  const entries = subcommands.map(
    (each) => `    ${shellWord(`${each.name}:${each.description}`)}\n`,
  );
  return `${name}() {
  local context state state_descr line
  local -A opt_args
  local -a subcommands=(
${entries.join("")}  )
  ${call("1: :->command", "*:: :->rest")} && return
  case $state in
    command) _describe command subcommands ;;
    rest) (( $+functions[${name}_$words[1]] )) && ${name}_$words[1] ;;
  esac
}
`;
}

function optionSpecs({ flags, description, values }: OptionOutline): string[] {
  const explanation = `[${description.replace(/[[\]\\]/g, "\\$&")}]`;
  return flags.map((flag) =>
    values
      ? `${flag}${flag.startsWith("--") ? "=" : "+"}${explanation}: :${actionOf(values)}`
      : flag + explanation,
  );
}

function actionOf(values: Values): string {
  if (values === "anything") return " ";
  return values === "files" ? "_files" : `(${values.join(" ")})`;
}

function functionOf({ words }: Outline): string {
  return `_${words.join("_")}`;
}
