import { basename } from "node:path";
import {
  type CommandLine,
  fileStamp,
  findProgram,
  installAdvice,
  keyOf,
  ToolError,
} from "@nexacore/system";

export interface Compiler {
  readonly command: CommandLine;
  readonly isTcc: boolean;
  /** Changes when the compiler, or a launcher in front of it, is upgraded. */
  readonly identity: string;
}

export interface Toolchain {
  /** Builds the runtime, and links. */
  readonly system: Compiler;
  /** Compiles unoptimised programs, where the time to compile is all that counts. */
  readonly quick: Compiler;
}

const SYSTEM_COMPILERS = ["cc", "gcc", "clang"];

/** Starts no process, since even a build with nothing to do must know its toolchain. */
export function findToolchain(): Toolchain {
  const chosen = compilerFromEnvironment();
  if (chosen && !chosen.isTcc) return { system: chosen, quick: chosen };
  const system = firstInstalled(SYSTEM_COMPILERS);
  if (system) return { system, quick: chosen ?? firstInstalled(["tcc"]) ?? system };
  throw new ToolError("E0920", "no C compiler is installed", [
    installAdvice(["gcc", "libc6-dev", "tcc"]),
    "or name one in the environment variable CC",
  ]);
}

function compilerFromEnvironment(): Compiler | null {
  const setting = process.env.CC?.trim();
  if (!setting) return null;
  const [name = "", ...rest] = findProgram(setting) ? [setting] : splitWords(setting);
  const program = findProgram(name);
  if (program) return describeCompiler([program, ...rest]);
  throw new ToolError("E0920", `CC names the C compiler \`${name}\`, which is not installed`, [
    "unset CC to use the system's compiler",
    installAdvice(["gcc", "libc6-dev"]),
  ]);
}

function firstInstalled(names: readonly string[]): Compiler | null {
  for (const name of names) {
    const program = findProgram(name);
    if (program) return describeCompiler([program]);
  }
  return null;
}

function describeCompiler(command: CommandLine): Compiler {
  const programs = command.flatMap((word) => findProgram(word) ?? []);
  return {
    command,
    isTcc: programs.some((program) => basename(program) === "tcc"),
    identity: keyOf(command, programs.map(fileStamp)),
  };
}

/** Splits at spaces, except those inside quotes or after a backslash. */
export function splitWords(line: string): string[] {
  const words = line.match(/(?:\\.|"[^"]*"|'[^']*'|\S)+/g) ?? [];
  return words.map((word) => word.replace(/\\(.)|"([^"]*)"|'([^']*)'/g, "$1$2$3"));
}
