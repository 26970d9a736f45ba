import { join } from "node:path";
import type { BuildContext } from "@nexacore/build";
import { buildPackageC, linkFault, toolFailure, tryTool } from "@nexacore/build";
import type { Workspace } from "@nexacore/workspace";

/**
 * Loading an input that calls an undefined C function would end the session, so the linker must
 * report undefined symbols first.
 */
const LIST_UNDEFINED = "-Wl,--no-undefined,--warn-unresolved-symbols";

/** Makes one library of the packages' C, for all inputs to share. Gives the words that link it. */
export async function linkPackageC(
  context: BuildContext,
  workspace: Workspace,
  folder: string,
): Promise<string[]> {
  const { objects, libraryFlags } = await buildPackageC(context, workspace, join(folder, "c"));
  const library = join(folder, "package-c.so");
  const { command } = context.toolchain.system;
  const words = [
    "-shared",
    "-Wl,--no-undefined",
    ...objects,
    ...libraryFlags,
    "-lm",
    "-o",
    library,
  ];
  const outcome = await tryTool(command, words);
  if (outcome.status === 0) return [LIST_UNDEFINED, library, ...libraryFlags];
  throw (
    linkFault(workspace, outcome.output) ??
    toolFailure("link the package's C", command, words, outcome)
  );
}
