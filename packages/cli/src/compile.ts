import { join } from "node:path";
import {
  type Binary,
  dumpStage,
  exportBinary,
  needsValidProgram,
  type Session,
  STAGES,
  type Stage,
} from "@nexacore/build";
import { MAIN_FILE, targetFolder } from "@nexacore/project";
import { ToolError } from "@nexacore/system";
import { type Command, Option } from "commander";
import { ExitStatus } from "./exit-status.ts";
import { compilingCommand, type ProfileOptions } from "./options.ts";
import { printReports } from "./reports.ts";
import { printOutput } from "./terminal.ts";

export interface BuildOptions extends ProfileOptions {
  readonly output?: string;
  readonly emit?: Stage;
}

/** A command that takes `PATH` and `BuildOptions`. */
export function buildingCommand(name: string): Command {
  const emit = new Option("--emit <stage>", "print a stage of compilation instead");
  return compilingCommand(name)
    .option("-o, --output <file>", "write the binary here")
    .addOption(emit.choices(STAGES).conflicts(["output", "json"]));
}

/** Checks and builds a program that is about to be started. Null when it has errors. */
export async function compileProgram(
  session: Session,
  options: BuildOptions,
): Promise<Binary | null> {
  if (!(await printReports(await session.checkProgram(), options.json))) return null;
  if (session.isLibrary) {
    const message = `\`${session.workspace.project.name}\` is a library, so there is nothing to run`;
    throw new ToolError("E0907", message, [`a program starts in ${MAIN_FILE}`]);
  }
  const binary = await session.buildProgram();
  if (options.output !== undefined) await copyToOutput(session, binary, options);
  return binary;
}

/** Copies a binary to where the user expects it, and gives that path. */
export function copyToOutput(
  session: Session,
  binary: Binary,
  options: BuildOptions,
): Promise<string> {
  const { profile, workspace } = session;
  const usual = `${join(targetFolder(workspace.location), profile.name)}/`;
  return exportBinary(binary.path, options.output ?? usual, profile);
}

export async function emitStage(session: Session, stage: Stage): Promise<number> {
  const isValid = await printReports(await session.check());
  const { project } = session.workspace;
  const canEmit = isValid || (project.problems.length === 0 && !needsValidProgram(stage));
  if (canEmit) printOutput(dumpStage(session.workspace, stage));
  return isValid ? ExitStatus.success : ExitStatus.failure;
}
