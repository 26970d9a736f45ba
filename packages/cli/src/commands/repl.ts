import { join } from "node:path";
import { createInterface, type Interface } from "node:readline";
import {
  exitStatusOf,
  InputReader,
  loadEnvFile,
  locateProject,
  type ProjectLocation,
  Repl,
  type ReplOutcome,
  readIfPresent,
  ToolError,
  UsageError,
  userCacheFolder,
  VERSION,
  Workspace,
  writeAtomically,
} from "@nexacore/driver";
import type { Command } from "commander";
import { ExitStatus, exitingWith } from "../exit-status.ts";
import { reportFailure } from "../failures.ts";
import { type DependencyOptions, policyFrom, resolvingCommand } from "../options.ts";
import { printReports } from "../reports.ts";
import { clearProgress, printMessage, printOutput, showProgress } from "../terminal.ts";

const HELP = `Type an expression, a statement or a declaration. An empty line ends a block.
  :type EXPRESSION   show its type, without running it
  :help              show this
  :quit              leave, as Ctrl-D does
Ctrl-C cancels what is running.`;

const HISTORY_SIZE = 1000;

export const command: Command = resolvingCommand("repl")
  .description("try code line by line, with the modules of the package around you")
  .argument("[path]", "a package's folder (default: the package around you, if any)")
  .action(exitingWith(runRepl));

async function runRepl(path: string | undefined, options: DependencyOptions): Promise<number> {
  const workspace = await Workspace.open(locate(path), policyFrom(options));
  if (!(await printReports(workspace.project.problems))) return ExitStatus.failure;
  const { variables, problems } = loadEnvFile(workspace.location.folder, workspace.files);
  if (!(await printReports(problems))) return ExitStatus.failure;
  const repl = new Repl(workspace, { ...variables, ...process.env }, showProgress);
  await repl.start();
  clearProgress();
  try {
    return await converse(repl, Boolean(process.stdin.isTTY));
  } finally {
    await repl.stop();
  }
}

function locate(path: string | undefined): ProjectLocation {
  try {
    return locateProject(path);
  } catch (error) {
    if (path !== undefined || !(error instanceof UsageError)) throw error;
    return { kind: "file", folder: process.cwd(), file: "repl.nx" };
  }
}

/** With piped input, the exit status says whether every line succeeded. */
async function converse(repl: Repl, isTerminal: boolean): Promise<number> {
  const reader = new InputReader(isTerminal);
  const lines = isTerminal
    ? openTerminal()
    : createInterface({ input: process.stdin, crlfDelay: Infinity });
  const prompt = (): void => {
    lines.setPrompt(reader.isEmpty ? ">>> " : "... ");
    if (isTerminal) lines.prompt();
  };
  let interrupts: number | null = null;
  lines.on("SIGINT", () => {
    if (interrupts === null) {
      reader.flush();
      lines.write(null, { ctrl: true, name: "e" });
      lines.write(null, { ctrl: true, name: "u" });
      printOutput("\n");
      prompt();
    } else if (++interrupts === 1) repl.interrupt();
    else repl.kill();
  });

  async function* inputs(): AsyncIterable<string> {
    prompt();
    for await (const line of lines) {
      yield* reader.add(line.replace(/^\uFEFF/, ""));
      prompt();
    }
    yield* reader.flush();
  }

  let hasFailed = false;
  try {
    for await (const input of inputs()) {
      if (/^(?::q|:quit|exit\(\)|quit\(\))\s*$/.test(input)) break;
      interrupts = 0;
      const outcome = await answer(repl, input);
      if (outcome.kind === "ended" && interrupts < 2) return exitStatusOf(outcome.ending);
      interrupts = null;
      hasFailed = !(await show(outcome)) || hasFailed;
    }
  } finally {
    lines.close();
  }
  return hasFailed && !isTerminal ? ExitStatus.failure : ExitStatus.success;
}

async function answer(repl: Repl, input: string): Promise<ReplOutcome> {
  const [, word, rest = ""] = /^:(\w*)\s*(.*)$/.exec(input) ?? [];
  if (word === "type" || word === "t") return repl.typeOf(rest || "()");
  if (word !== undefined) {
    printMessage(word === "help" ? HELP : `there is no command \`:${word}\`; \`:help\` lists them`);
    return { kind: word === "help" ? "done" : "failed" };
  }
  try {
    return await repl.evaluate(input);
  } catch (error) {
    if (!(error instanceof ToolError)) throw error;
    reportFailure(error);
    return { kind: "failed" };
  }
}

/** Tells whether the input succeeded. */
async function show(outcome: ReplOutcome): Promise<boolean> {
  if (outcome.kind === "rejected") await printReports(outcome.reports);
  if (outcome.kind === "type") printOutput(`${outcome.type}\n`);
  if (outcome.kind === "ended")
    printMessage("stopped by force: the variables are gone, and the declarations remain");
  return outcome.kind === "done" || outcome.kind === "type";
}

function openTerminal(): Interface {
  const file = join(userCacheFolder(), "repl-history");
  const history = readIfPresent(file)?.toString().split("\n").filter(Boolean) ?? [];
  printMessage(`NexaCore ${VERSION}. Type :help for help.`);
  const { stdin: input, stdout: output } = process;
  return createInterface({ input, output, history, historySize: HISTORY_SIZE }).on(
    "history",
    (all) => {
      writeAtomically(file, all.join("\n"));
    },
  );
}
