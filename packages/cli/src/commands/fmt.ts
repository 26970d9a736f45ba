import { readFileSync } from "node:fs";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { locateProject } from "@nexacore/project";
import { counted } from "@nexacore/semantics";
import { format } from "@nexacore/syntax/format";
import {
  canonicalPath,
  filesUnder,
  inDocument,
  type Report,
  rewriteFile,
  SourceContent,
  statIfPresent,
} from "@nexacore/system";
import { Command } from "commander";
import { ExitStatus, exitingWith } from "../exit-status.ts";
import { printReports } from "../reports.ts";
import { printMessage, printOutput, printStatus, shortPath } from "../terminal.ts";

interface FormatOptions {
  readonly check?: boolean;
}

export const command: Command = new Command("fmt")
  .description("format source files, in the one style there is")
  .argument("[paths...]", "`.nx` files or folders, or `-` for stdin (default: the current package)")
  .option("--check", "change nothing; list the files that would change, and fail if there are any")
  .action(exitingWith(formatPaths));

const STDIN = "-";

async function formatPaths(paths: readonly string[], options: FormatOptions): Promise<number> {
  const files = paths.length > 0 ? paths.flatMap(sourcesAt) : sourcesUnder(locateProject().folder);
  const outcomes: Outcome[] = [];
  for (const file of new Set(files)) outcomes.push(await formatFile(file, options));
  const changed = outcomes.filter((outcome) => outcome === "changed").length;
  if (!files.includes(STDIN)) {
    const total = counted(outcomes.length, "file");
    if (options.check) printStatus("Checked", `${total}; ${changed} would change`);
    else printStatus("Formatted", `${changed} of ${total}`);
  }
  const hasFailed = outcomes.includes("refused") || (options.check === true && changed > 0);
  return hasFailed ? ExitStatus.failure : ExitStatus.success;
}

function sourcesAt(path: string): string[] {
  if (path === STDIN) return [STDIN];
  if (statIfPresent(path)?.isDirectory()) return sourcesUnder(path);
  // This explains a path that is missing, or is no source file.
  const { folder } = locateProject(path);
  return path.endsWith(".nx") ? [canonicalPath(path)] : sourcesUnder(folder);
}

const GENERATED_FOLDER = /^target\/|(?:^|\/)node_modules\//;

function sourcesUnder(folder: string): string[] {
  return filesUnder(folder)
    .filter((file) => file.endsWith(".nx") && !GENERATED_FOLDER.test(file))
    .map((file) => canonicalPath(join(folder, file)));
}

type Outcome = "unchanged" | "changed" | "refused";

async function formatFile(file: string, { check }: FormatOptions): Promise<Outcome> {
  const isStdin = file === STDIN;
  const path = isStdin ? "<stdin>" : file;
  const bytes = isStdin ? await buffer(process.stdin) : readFileSync(file);
  const text = await formatBytes(path, bytes);
  if (text === null) return "refused";
  const isChanged = !bytes.equals(Buffer.from(text));
  if (check) {
    if (isChanged) printOutput(`${shortPath(path)}\n`);
  } else if (isStdin) {
    printOutput(text);
  } else if (isChanged) {
    rewriteFile(file, text);
  }
  return isChanged ? "changed" : "unchanged";
}

/** Null, once the reason has been printed, for a file that must be left as it is. */
async function formatBytes(path: string, bytes: Buffer): Promise<string | null> {
  const content = new SourceContent(path, bytes);
  const refuse = async (reason: string, reports: readonly Report[]): Promise<null> => {
    await printReports(reports);
    printMessage(`${shortPath(path)} cannot be formatted: ${reason}.`);
    return null;
  };
  if (content.problem) return refuse("it is not UTF-8", [content.problem]);
  const result = format(content.text);
  if (result.kind === "formatted") return result.text;
  const reports = result.diagnostics.map((each) => inDocument(content, each));
  return refuse(result.reason, reports);
}
