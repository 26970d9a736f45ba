import type { Command } from "commander";

/** The words after `nexacore`, and what they do. */
export type Example = readonly [line: string, purpose: string];

/** By the words that name a command. A test gives each line to the real parser. */
const EXAMPLES: Readonly<Record<string, readonly Example[]>> = {
  "": [
    ["new orders", "start an HTTP service"],
    ["run hello.nx", "build and run one file"],
    ["help test", "learn about a command"],
  ],
  new: [
    ["new orders", "an HTTP service"],
    ["new orders --template postgres", "the same, with a database"],
    ["new money --lib", "a library"],
  ],
  run: [
    ["run --watch", "restart after each change"],
    ["run hello.nx -- --loud", "run one file, with an argument"],
  ],
  build: [
    ["build --release", "an optimised binary"],
    ["build --locked -o bin/", "with exactly the locked dependencies"],
    ["build --profile release-hardened --bundle", "a folder to deploy"],
    ["build --lib shared", "a library and a header for C"],
  ],
  check: [
    ["check --watch", "report again after each change"],
    ["check --json", "for other tools"],
  ],
  test: [
    ["test --filter orders", "only some tests"],
    ["test --junit report.xml", "also write a report for CI"],
    ["test --coverage", "see which lines ran"],
  ],
  fmt: [
    ["fmt", "the whole package"],
    ["fmt --check src", "fail if anything there would change"],
  ],
  add: [
    ["add postgres", "pin a first-party library"],
    ["add money --path ../money", "from a folder"],
    ["add money --git URL --tag v1.2.0", "from a repository, at a tag"],
    ["add money@1.2 --git URL", "its newest release from 1.2 to before 2"],
  ],
  remove: [["remove money", "also drops what only it needed from nexa.lock"]],
  update: [
    ["update", "every git dependency"],
    ["update money", "one, and leave the others as they are"],
  ],
  doc: [["doc", "then open target/doc/index.html"]],
  audit: [
    ["audit", "who reaches what, and by which calls"],
    ["audit --sbom", "list all that goes into the binary"],
  ],
  repl: [["repl", "then type :help"]],
  openapi: [["openapi > openapi.json", "describe the routes for a client generator"]],
  debug: [["debug --ex 'break main.nx:12' --ex run", "stop at a line"]],
  symbolize: [["symbolize orders.map @1h0c9ts4d2kq:14:9", "or pipe a log through it"]],
  migrate: [
    ["migrate", "bring the database up to date"],
    ["migrate new add_orders", "start the next migration"],
  ],
  "migrate apply": [["migrate apply services/orders", "for a package in another folder"]],
  "migrate status": [["migrate status", "see what is pending"]],
  "migrate new": [["migrate new add_orders", "writes migrations/0002_add_orders.sql"]],
  clean: [["clean", "remove target/"]],
  lsp: [["lsp --stdio", "the command to give your editor"]],
  explain: [["explain E0310", "one code, as an error shows it"]],
  doctor: [["doctor", "after installing, or when a build lacks a tool"]],
  completions: [
    ["completions bash > ~/.local/share/bash-completion/completions/nexacore", ""],
    ["completions zsh > ~/.zfunc/_nexacore", "a folder in $fpath"],
    ["completions fish > ~/.config/fish/completions/nexacore.fish", ""],
  ],
};

export function examplesOf(command: Command): readonly Example[] {
  return EXAMPLES[wordsOf(command).join(" ")] ?? [];
}

export function examplesHelp(command: Command): string {
  const examples = examplesOf(command);
  const width = Math.max(...examples.map(([line, purpose]) => (purpose ? line.length : 0)));
  const lines = examples.map(([line, purpose]) =>
    purpose ? `  nexacore ${line.padEnd(width)}  # ${purpose}` : `  nexacore ${line}`,
  );
  return lines.length > 0 ? `\nExamples:\n${lines.join("\n")}` : "";
}

function wordsOf(command: Command): string[] {
  return command.parent ? [...wordsOf(command.parent), command.name()] : [];
}
