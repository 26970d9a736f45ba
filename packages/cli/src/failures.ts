import { join } from "node:path";
import {
  CompilerBug,
  exitStatusOf,
  systemErrorCode,
  systemErrorReason,
  ToolError,
  UsageError,
  userCacheFolder,
  VERSION,
  writeAtomically,
} from "@nexacore/system";
import { ExitStatus } from "./exit-status.ts";
import { colours, printMessage, shortPath } from "./terminal.ts";

/** Explains whatever was thrown, without a stack trace, and gives the exit status for it. */
export function reportFailure(error: unknown): number {
  if (error instanceof UsageError) {
    printError("error", error.message, error.notes);
    return ExitStatus.wrongCall;
  }
  if (error instanceof ToolError) {
    printError(`error[${error.code}]`, error.message, error.notes);
    return ExitStatus.failure;
  }
  if (systemErrorCode(error) !== null) {
    printError("error[E0911]", describeSystemError(error as NodeJS.ErrnoException), []);
    return ExitStatus.failure;
  }
  reportCompilerBug(error);
  return ExitStatus.compilerBug;
}

/** Gives the exit status. A reader that stops early, such as `head`, needs no message. */
export function reportLostOutput(error: Error): number {
  if (systemErrorCode(error) === "EPIPE") {
    return Number(process.exitCode ?? exitStatusOf({ status: null, signal: "SIGPIPE" }));
  }
  printError("error[E0911]", `cannot write to standard output: ${systemErrorReason(error)}`, []);
  return ExitStatus.failure;
}

function describeSystemError(error: NodeJS.ErrnoException & { dest?: string }): string {
  if (error.syscall === "uv_cwd") return "the current folder no longer exists";
  // An atomic write fails on its hidden temporary file, which says less than the folder does.
  const path = (error.dest ?? error.path)?.replace(/\/\.\w+\.tmp$/, "");
  const reason = systemErrorReason(error);
  return path ? `cannot use \`${shortPath(path)}\`: ${reason}` : reason;
}

function reportCompilerBug(error: unknown): void {
  const summary = (error instanceof Error ? error.message : String(error)).split("\n", 1)[0];
  const trace = error instanceof Error ? error.stack : summary;
  const evidence = `${error instanceof CompilerBug ? error.evidence : trace}`;
  const notes = ["this is a fault in nexacore, not in your program; please report it"];
  const showsEvidence = process.env.NEXACORE_BACKTRACE === "1";
  if (!showsEvidence) notes.push(saveEvidence(evidence));
  printError("compiler bug", summary ?? "", notes);
  if (showsEvidence) printMessage(evidence);
}

function saveEvidence(evidence: string): string {
  const path = join(userCacheFolder(), "last-bug.txt");
  // The file is for passing on, and a URL may hold a password.
  const words = process.argv.slice(2).map((word) => word.replace(/:\/\/.*/s, "://…"));
  try {
    writeAtomically(path, `nexacore ${VERSION} ${words.join(" ")}\n${evidence}\n`);
    return `the details are in ${path}`;
  } catch {
    return "set NEXACORE_BACKTRACE=1 to see the details";
  }
}

function printError(heading: string, message: string, notes: readonly string[]): void {
  const { bold, red, blue } = colours;
  const lines = notes.map((note) => `  ${bold(blue("="))} ${bold("note")}: ${note}`);
  printMessage([`${bold(red(heading))}${bold(`: ${message}`)}`, ...lines].join("\n"));
}
