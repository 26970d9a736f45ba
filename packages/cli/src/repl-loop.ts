/** The REPL's side of the terminal or the pipe: prompts, `:` commands, Ctrl-C and history. */
import { join } from "node:path";
import { createInterface, type Interface } from "node:readline";
import {
  exitStatusOf,
  ignoringRefusal,
  readIfPresent,
  ToolError,
  UsageError,
  userCacheFolder,
  VERSION,
  writeAtomically,
} from "@nexacore/system";
import { InputReader, type Repl, type ReplOutcome } from "@nexacore/tools";
import { ExitStatus } from "./exit-status.ts";
import { reportFailure } from "./failures.ts";
import { printReports } from "./reports.ts";
import { printMessage, printOutput } from "./terminal.ts";

const HELP = `Type an expression, a statement or a declaration. An empty line ends a block.
  :type EXPRESSION   show its type, without running it
  :help              show this
  :quit              leave, as Ctrl-D does
Ctrl-C cancels what is running.`;

const HISTORY_SIZE = 1000;

/** With piped input, the exit status says whether every line succeeded. */
export async function runReplLoop(repl: Repl, isTerminal: boolean): Promise<number> {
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
      const outcome = await evaluateInput(repl, input);
      if (outcome.kind === "ended" && !outcome.ending.signal) return exitStatusOf(outcome.ending);
      interrupts = null;
      hasFailed = !(await show(outcome)) || hasFailed;
    }
  } finally {
    lines.close();
  }
  return hasFailed && !isTerminal ? ExitStatus.failure : ExitStatus.success;
}

async function evaluateInput(repl: Repl, input: string): Promise<ReplOutcome> {
  const [, word, rest = ""] = /^:(\w*)\s*(.*)$/.exec(input) ?? [];
  if (word === "type" || word === "t") return repl.typeOf(rest || "()");
  if (word !== undefined) {
    printMessage(word === "help" ? HELP : `there is no command \`:${word}\`; \`:help\` lists them`);
    return { kind: word === "help" ? "done" : "failed" };
  }
  try {
    return await repl.evaluate(input);
  } catch (error) {
    if (!(error instanceof ToolError || error instanceof UsageError)) throw error;
    reportFailure(error);
    return { kind: "failed" };
  }
}

/** Tells whether the input succeeded. */
async function show(outcome: ReplOutcome): Promise<boolean> {
  if (outcome.kind === "rejected") await printReports(outcome.reports);
  if (outcome.kind === "type") printOutput(`${outcome.type}\n`);
  if (outcome.kind === "ended") {
    const { signal } = outcome.ending;
    const cause = signal === "SIGKILL" ? "stopped by force" : `ended by ${signal}`;
    printMessage(`${cause}: the variables are gone, and the declarations remain`);
  }
  return outcome.kind === "done" || outcome.kind === "type";
}

function openTerminal(): Interface {
  const file = join(userCacheFolder(), "repl-history");
  const history = readIfPresent(file)?.toString().split("\n").filter(Boolean) ?? [];
  printMessage(`NexaCore ${VERSION}. Type :help for help.`);
  const { stdin: input, stdout: output } = process;
  const terminal = createInterface({ input, output, history, historySize: HISTORY_SIZE });
  // A full disk must not end the session.
  return terminal.on("history", (all) =>
    ignoringRefusal(() => writeAtomically(file, all.join("\n"))),
  );
}
