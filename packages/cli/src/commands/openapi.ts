import { displayPath, printJson, resolveLocation, tokenPosition } from "@nexacore/semantics";
import { createDiagnostic } from "@nexacore/syntax";
import { ToolError } from "@nexacore/system";
import { describeApp, packageApps } from "@nexacore/web";
import { checkWorkspace, toReport } from "@nexacore/workspace";
import type { Command } from "commander";
import { ExitStatus, exitingWith } from "../exit-status.ts";
import {
  type DependencyOptions,
  openSession,
  PATH_HELP,
  parseWholeNumber,
  resolvingCommand,
} from "../options.ts";
import { printReports } from "../reports.ts";
import { printOutput } from "../terminal.ts";

interface OpenApiOptions extends DependencyOptions {
  readonly app?: number;
}

export const command: Command = resolvingCommand("openapi")
  .description("print the OpenAPI document of the package's App")
  .argument("[path]", PATH_HELP)
  .option("--app <number>", "which App, if the package has several", parseWholeNumber)
  .action(exitingWith(printDocument));

async function printDocument(path: string | undefined, options: OpenApiOptions): Promise<number> {
  const { workspace } = await openSession(path, null, options);
  const { db, project } = workspace;
  // The SQL is left unchecked: the document does not depend on it, and so needs no database.
  if (!(await printReports(checkWorkspace(workspace)))) return ExitStatus.failure;

  const apps = packageApps(db);
  if (apps.length === 0) {
    throw new ToolError("E0853", `\`${project.name}\` has no App`, [
      "the document describes the App that is given to `listen`, or that a function returns",
    ]);
  }
  const chosen = apps[(options.app ?? (apps.length === 1 ? 1 : 0)) - 1];
  if (!chosen) {
    const choices = apps.map(({ at }, index) => {
      const { line } = tokenPosition(db, at.item, at.from);
      return `\`--app ${index + 1}\` is the one at ${displayPath(db, at.item.module)}:${line}`;
    });
    throw new ToolError("E0853", `say which App of \`${project.name}\` to describe`, choices);
  }

  const { document, gaps } = describeApp(db, chosen.app);
  const warnings = gaps.map(({ message, at }) =>
    createDiagnostic("W0850", message, resolveLocation(db, at), {
      label: "left out of the document",
    }),
  );
  await printReports(warnings.map((warning) => toReport(workspace, warning)));
  printOutput(`${printJson(document, "  ")}\n`);
  return ExitStatus.success;
}
