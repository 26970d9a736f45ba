import { basename, dirname, join } from "node:path";
import {
  asLibrary,
  bundleFolderOf,
  copyAtomically,
  LIBRARY_KINDS,
  type LibraryKind,
  type Session,
  writeBundle,
} from "@nexacore/build";
import { MAIN_FILE } from "@nexacore/project";
import { statIfPresent, ToolError } from "@nexacore/system";
import { type Command, Option } from "commander";
import { type BuildOptions, buildingCommand, copyToOutput, emitStage } from "../compile.ts";
import { ExitStatus, exitingWith } from "../exit-status.ts";
import { openSession, profileFrom } from "../options.ts";
import { printReports } from "../reports.ts";
import { runRounds } from "../rounds.ts";
import { printStatus, shortPath } from "../terminal.ts";

interface ShippingOptions extends BuildOptions {
  readonly bundle?: boolean;
  readonly lib?: LibraryKind;
}

export const command: Command = buildingCommand("build")
  .description("compile a program into target/<profile>/<name>")
  .addOption(
    new Option("--bundle", "make a folder that has the program and all its libraries").conflicts([
      "emit",
      "lib",
    ]),
  )
  .addOption(
    new Option("--lib <kind>", "make a library and a header for C")
      .choices(LIBRARY_KINDS)
      .conflicts("emit"),
  )
  .action(exitingWith(build));

async function build(path: string | undefined, options: ShippingOptions): Promise<number> {
  const { lib, emit, json } = options;
  const profile = lib ? asLibrary(profileFrom(options), lib) : profileFrom(options);
  const session = await openSession(path, profile, options);
  return runRounds(session, options, async (elapsed) => {
    if (emit) return emitStage(session, emit);
    const reports = await (lib ? session.check() : session.checkProgram());
    if (!(await printReports(reports, json))) return ExitStatus.failure;
    await (lib
      ? buildLibrary(session, lib, options, elapsed)
      : buildProgram(session, options, elapsed));
    return ExitStatus.success;
  });
}

async function buildProgram(
  session: Session,
  options: ShippingOptions,
  elapsed: () => string,
): Promise<void> {
  const { name } = session.workspace.project;
  if (session.isLibrary) {
    if (options.bundle) {
      const message = `\`${name}\` is a library, so there is nothing to bundle`;
      throw new ToolError("E0907", message, [`a program starts in ${MAIN_FILE}`]);
    }
    printStatus("Checked", `${name} in ${elapsed()}; a library has no binary of its own`);
    return;
  }
  const binary = await session.buildProgram();
  if (options.bundle) {
    // The symbols and the map are not for shipping, so they go to their usual place.
    const usual = await copyToOutput(session, binary, {});
    const folder = await writeBundle(usual, options.output ?? bundleFolderOf(usual));
    printStatus("Bundled", `${shortPath(join(folder, name))} in ${elapsed()}`);
    return;
  }
  const output = shortPath(await copyToOutput(session, binary, options));
  printStatus(binary.isNew ? "Built" : "Fresh", `${output} in ${elapsed()}`);
}

async function buildLibrary(
  session: Session,
  kind: LibraryKind,
  options: BuildOptions,
  elapsed: () => string,
): Promise<void> {
  const library = await session.buildLibrary(kind);
  const output = await copyToOutput(session, library, options);
  const header = join(dirname(output), basename(library.header));
  if (statIfPresent(output)?.isFile()) copyAtomically(library.header, header);
  const made = `${shortPath(output)} and ${basename(header)}`;
  printStatus(library.isNew ? "Built" : "Fresh", `${made} in ${elapsed()}`);
  if (kind === "static") printStatus("Link", `it with ${library.libraryFlags.join(" ")}`);
}
