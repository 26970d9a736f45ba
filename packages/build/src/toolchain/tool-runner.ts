import { availableParallelism } from "node:os";
import { basename } from "node:path";
import {
  type CommandLine,
  CompilerBug,
  installAdvice,
  limitConcurrency,
  type Outcome,
  RUNTIME_FOLDER,
  runCaptured,
  ToolError,
} from "@nexacore/system";

const inFreeSlot = limitConcurrency(availableParallelism());

/** Names whichever folder a tool runs in. Under LTO, gcc keeps that name despite any prefix map. */
const ANY_FOLDER = "/proc/self/cwd";

/** Keeps the folder that a C compiler runs in, and the installation's, out of what it writes. */
export const NEUTRAL_PATHS: readonly string[] = [
  `-ffile-prefix-map=${ANY_FOLDER}=.`,
  `-ffile-prefix-map=${RUNTIME_FOLDER}=runtime-c`,
];

/** Complaints that mean the machine lacks something, and not that our C is wrong. */
const ENVIRONMENT_FAULTS: readonly { pattern: RegExp; message: string; advice: string }[] = [
  {
    pattern: /No space left on device|Disk quota exceeded/,
    message: "the disk is full",
    advice: "free some space and build again",
  },
  {
    pattern: /Killed signal|out of memory|memory exhausted|Cannot allocate memory/,
    message: "the C compiler ran out of memory",
    advice: "free some memory and build again",
  },
  {
    pattern: /cannot (?:find|open) .*(?:asan|ubsan)/,
    message: "the C compiler's sanitizer libraries are not installed",
    advice: installAdvice(["gcc"]),
  },
  {
    pattern: /cannot (?:find|open) (?:-lc\b|rcrt1)/,
    message: "the static form of the C library is not installed",
    advice: `${installAdvice(["libc6-dev"])}; on Fedora it is glibc-static`,
  },
  {
    pattern: /std\w+\.h: No such file|'std\w+\.h' (?:file )?not found|cannot (?:find|open) S?crt/,
    message: "the C library's development files are not installed",
    advice: installAdvice(["libc6-dev"]),
  },
];

/** What a compiler or a linker says about the code that it was given. */
const COMPLAINT_ABOUT_CODE = /:\d+(?::\d+)?: (?:fatal )?error|undefined ref|multiple definition/;

/** Runs a tool once a core is free. */
export function tryTool(
  [program, ...leading]: CommandLine,
  toolArguments: readonly string[],
  cwd?: string,
): Promise<Outcome> {
  // `__DATE__` and `__TIME__` would make each build differ from the last.
  const env = { SOURCE_DATE_EPOCH: "0", ...process.env, LC_ALL: "C", PWD: ANY_FOLDER };
  return inFreeSlot(() => runCaptured(program, [...leading, ...toolArguments], { cwd, env }));
}

/** `task` completes "failed to …". The tool's own text never reaches the screen. */
export async function runTool(
  task: string,
  command: CommandLine,
  toolArguments: readonly string[],
  cwd?: string,
): Promise<string> {
  const outcome = await tryTool(command, toolArguments, cwd);
  if (outcome.status === 0) return outcome.output;
  throw toolFailure(task, command, toolArguments, outcome);
}

/** Blames the machine or else the compiler, and never the user's program. */
export function toolFailure(
  task: string,
  command: CommandLine,
  toolArguments: readonly string[],
  { status, signal, output }: Outcome,
): Error {
  const fault = ENVIRONMENT_FAULTS.find(({ pattern }) => pattern.test(output));
  if (fault) return new ToolError("E0922", fault.message, [fault.advice]);
  const summary = `\`${basename(command[0])}\` failed to ${task}`;
  if (COMPLAINT_ABOUT_CODE.test(output)) {
    return new CompilerBug(summary, `${[...command, ...toolArguments].join(" ")}\n${output}`);
  }
  const ending = signal ? `it was ended by ${signal}` : `it exited with status ${status}`;
  const firstLine = output.trim().split("\n", 1)[0]?.slice(0, 200);
  return new ToolError("E0922", summary, [
    firstLine ? `${ending}, saying: ${firstLine}` : ending,
    "`nexacore doctor` checks the toolchain",
  ]);
}
