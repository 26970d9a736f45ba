import { dirname, join } from "node:path";
import { requireProgram } from "@nexacore/system";
import type { BuildContext } from "../context.ts";
import { runTool, toolFailure, tryTool } from "../toolchain/tool-runner.ts";

/**
 * Without this flag, gcc would leave LTO bytecode in the archive, which the user's linker may not
 * read.
 */
const EMIT_MACHINE_CODE = "-flinker-output=nolto-rel";

/**
 * A static library is one object whose only global names are the exported ones, so that a program
 * can link several, each with a runtime of its own.
 */
export async function createArchive(
  { profile, toolchain }: BuildContext,
  inputs: readonly string[],
  archive: string,
  cwd: string,
  explain: (output: string) => Error | null,
): Promise<void> {
  const { command } = toolchain.system;
  const object = join(dirname(archive), "library.o");
  const words = [...profile.linkFlags, ...inputs, "-o", object];
  let outcome = await tryTool(command, [EMIT_MACHINE_CODE, ...words], cwd);
  // Only gcc needs that option, or knows it.
  if (outcome.output.includes(EMIT_MACHINE_CODE)) outcome = await tryTool(command, words, cwd);
  if (outcome.status !== 0) {
    throw explain(outcome.output) ?? toolFailure("link the library", command, words, outcome);
  }
  const binutil = (name: string): string => requireProgram(name, "binutils", "a static library");
  await runTool("hide private names", [binutil("objcopy")], ["--localize-hidden", object]);
  await runTool("make the archive", [binutil("ar")], ["rcsD", archive, object]);
}
