import { fishWord } from "../shell-words.ts";
import { type Outline, type Values, withDescendants } from "./outline.ts";

export function fishScript(program: Outline): string {
  const commands = withDescendants(program);
  const paths = commands.slice(1).map(({ words }) => fishWord(words.join(" ")));
  return `function __nexacore_is_at
    set -l found ${program.name}
    for word in (commandline -opc)[2..]
        if contains -- "$found $word" ${paths.join(" ")}
            set found "$found $word"
        end
    end
    test "$found" = "$argv"
end

complete -c ${program.name} -f
${commands.flatMap(commandLines).join("\n")}
`;
}

function commandLines({ words, options, operands, subcommands }: Outline): string[] {
  const rules = [
    ...subcommands.map(({ name, description }) => `-a ${name} -d ${fishWord(description)}`),
    ...(operands === "anything" ? [] : [offer(operands)]),
    ...options.map(({ flags, description, values }) => {
      const names = flags.map((flag) =>
        flag.replace(/^--?/, (dashes) => (dashes === "-" ? "-s " : "-l ")),
      );
      return [...names, ...(values ? ["-r", offer(values)] : []), "-d", fishWord(description)].join(
        " ",
      );
    }),
  ];
  const condition = fishWord(`__nexacore_is_at ${words.join(" ")}`);
  return rules.map((rule) => `complete -c ${words[0]} -n ${condition} ${rule}`);
}

function offer(values: Values): string {
  if (values === "anything") return "-f";
  return values === "files" ? "-F" : `-f -a ${fishWord(values.join(" "))}`;
}
