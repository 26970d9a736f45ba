import { shellWord } from "../shell-words.ts";
import { type Outline, type Values, withDescendants } from "./outline.ts";

export function bashScript(program: Outline): string {
  const commands = withDescendants(program);
  const paths = commands.slice(1).map(({ words }) => shellWord(words.join(" ")));
  return `_nexacore_words() {
  mapfile -t -O "\${#COMPREPLY[@]}" COMPREPLY < <(compgen -W "$1" -- "$current")
}

_nexacore_files() {
  compopt -o default 2>/dev/null
}

_nexacore() {
  local current=\${COMP_WORDS[COMP_CWORD]} previous=\${COMP_WORDS[COMP_CWORD-1]}
  local command=${program.name} word
  COMPREPLY=()
  # Bash splits --option=value into three words.
  if [[ $current == = ]]; then
    current=
  elif [[ $previous == = ]]; then
    previous=\${COMP_WORDS[COMP_CWORD-2]}
  fi
  for word in "\${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
    [[ $word == -- ]] && { _nexacore_files; return 0; }
    case "$command $word" in
      ${paths.join(" | ")}) command+=" $word" ;;
    esac
  done
  case $command in
${commands.map(commandCase).join("")}  esac
  return 0
}

complete -F _nexacore ${program.name}
`;
}

function commandCase({ words, options, operands, subcommands }: Outline): string {
  const valueCases = options.flatMap(({ flags, values }) =>
    values ? `        *:${flags.join(" | *:")}) ${offer(values)} ;;\n` : [],
  );
  const others = subcommands.length > 0 ? subcommands.map(({ name }) => name) : operands;
  return `    ${shellWord(words.join(" "))})
      case $current:$previous in
${valueCases.join("")}        -*) ${offer(options.flatMap(({ flags }) => flags))} ;;
        *) ${offer(others)} ;;
      esac
      ;;
`;
}

function offer(values: Values): string {
  if (values === "anything") return ":";
  return values === "files" ? "_nexacore_files" : `_nexacore_words ${shellWord(values.join(" "))}`;
}
