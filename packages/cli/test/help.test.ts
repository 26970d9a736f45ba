import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createFolder, execute, nexacore, writeFiles } from "@nexacore/testkit";
import { beforeAll, describe, expect, test } from "vitest";
import { examplesOf } from "../src/help/examples.ts";
import { createProgram } from "../src/program.ts";

const withDescendants = (command) => [command, ...command.commands.flatMap(withDescendants)];
const program = await createProgram();
const commands = withDescendants(program);

describe("help", () => {
  test.each(commands.map((command) => [command.name(), command]))(
    "%s has examples, which it accepts",
    async (_, command) => {
      let shown = "";
      command.configureOutput({ writeOut: (text) => (shown += text) }).outputHelp();
      expect(shown).toMatch(/\nExamples:\n {2}nexacore \S/);
      if (command === program) return;
      for (const [line] of examplesOf(command)) {
        const reached = [];
        for (const each of commands.slice(1)) each.action(() => reached.push(each, each.parent));
        const words = line.replace(/ >.*/, "").match(/'[^']*'|\S+/g);
        await program.parseAsync(words, { from: "user" });
        expect(reached, line).toContain(command);
      }
    },
  );
});

describe("completion", () => {
  const cwd = createFolder({ "hello.nx": "" });
  beforeAll(async () => {
    for (const shell of ["bash", "zsh", "fish"]) {
      writeFiles(cwd, { [`script.${shell}`]: (await nexacore(["completions", shell])).stdout });
    }
  });

  const CASES = [
    ["upd", "update"],
    ["test --ju", "--junit"],
    ["build --emit to", "tokens"],
    ["build --release --emit=to", "--emit=tokens"],
    ["run --profile deb", "debug"],
    ["new app --template po", "postgres"],
    ["migrate st", "status"],
    ["migrate status --he", "--help"],
    ["help remo", "remove"],
    ["completions f", "fish"],
    ["run hel", "hello.nx"],
    ["add x --path hel", "hello.nx"],
    ["add x --tag hel", "hel"],
    ["doctor --ju", "--ju"],
  ];
  const expected = CASES.map(([line, word]) => line.replace(/\S+$/, word));

  test.each([
    ["bash", "bash --norc -i", "source script.bash"],
    ["zsh", "zsh -f -i", "autoload compinit; compinit -u -D; source script.zsh"],
  ])("Tab works in %s", async (shell, command, setUp) => {
    const typed = [
      setUp,
      `nexacore() { echo "$@" >> ${shell}.log; }`,
      ...CASES.map(([line]) => `nexacore ${line}\t`),
      "exit\n",
    ];
    const options = {
      cwd,
      stdin: typed.join("\n"),
      env: { HOME: cwd, TERM: "xterm", SHELL: "/bin/sh" },
    };
    await execute("script", ["--quiet", "--command", command, "/dev/null"], options);
    expect(
      readFileSync(join(cwd, `${shell}.log`), "utf8")
        .trimEnd()
        .split("\n"),
    ).toEqual(expected);
  });

  test("fish offers the same", async () => {
    const asks = CASES.map(([line]) => `complete -C 'nexacore ${line}'; echo ---`);
    const script = ["source script.fish", ...asks].join("\n");
    const { stdout } = await execute("fish", ["--no-config", "-c", script], {
      cwd,
      env: { HOME: cwd },
    });
    const offers = stdout.split("---\n").map((offer) => offer.split(/\s/)[0]);
    expect(
      CASES.map(([line], index) => line.replace(/\S+$/, (word) => offers[index] || word)),
    ).toEqual(expected);
  });
});
