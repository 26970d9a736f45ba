import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import {
  askPkgConfig,
  type Compiler,
  fastLinker,
  findToolchain,
  readRuntimeSources,
  tryTool,
} from "@nexacore/build";
import {
  findProgram,
  ignoringRefusal,
  removeTree,
  ToolError,
  userCacheFolder,
} from "@nexacore/system";

export interface Finding {
  readonly subject: string;
  /** `optional` is absent too, but programs can be built without it. */
  readonly state: "present" | "optional" | "missing";
  readonly detail: string;
  readonly apt: readonly string[];
}

const TRIAL_PROGRAM = '#include <stdio.h>\nint main(void) { return puts("") < 0; }\n';

export async function examineMachine(): Promise<Finding[]> {
  const linker = fastLinker();
  return [
    await examineCompiler(),
    examineProgram("tcc", "tcc", "optional", "makes debug builds many times quicker"),
    {
      subject: "fast linker",
      state: linker ? "present" : "optional",
      detail: linker ?? "halves the time to link",
      apt: ["mold"],
    },
    examineProgram("objcopy", "binutils", "missing", "needed for release builds"),
    examineProgram("gdb", "gdb", "optional", "needed for `nexacore debug`"),
    examineProgram("pkg-config", "pkg-config", "missing", "finds the C libraries"),
    ...(await examineLibraries()),
    examineCache(),
  ];
}

async function examineCompiler(): Promise<Finding> {
  const about = { subject: "C compiler", apt: ["gcc", "libc6-dev"] };
  try {
    const { system } = findToolchain();
    const name = system.command.join(" ");
    if (!(await canBuild(system))) {
      return { ...about, state: "missing", detail: `${name} cannot build a C program` };
    }
    const { output } = await tryTool(system.command, ["--version"]);
    return { ...about, state: "present", detail: output.split("\n", 1)[0] || name };
  } catch (error) {
    if (!(error instanceof ToolError)) throw error;
    return { ...about, state: "missing", detail: error.message };
  }
}

async function canBuild({ command }: Compiler): Promise<boolean> {
  const folder = mkdtempSync(join(tmpdir(), "nexacore-"));
  try {
    writeFileSync(join(folder, "trial.c"), TRIAL_PROGRAM);
    return (await tryTool(command, ["trial.c", "-o", "trial"], folder)).status === 0;
  } finally {
    removeTree(folder);
  }
}

function examineProgram(
  name: string,
  apt: string,
  stateIfAbsent: Finding["state"],
  use: string,
): Finding {
  const path = findProgram(name);
  return {
    subject: name,
    state: path ? "present" : stateIfAbsent,
    detail: path ?? use,
    apt: [apt],
  };
}

function examineLibraries(): Promise<Finding[]> {
  const components = [...readRuntimeSources().components.values()];
  const libraries = new Map(
    components.flatMap(({ name, libraries }) =>
      libraries.map((library) => [library.pkgConfig, { library, user: name }] as const),
    ),
  );
  const findings = [...libraries.values()].map(async ({ library, user }): Promise<Finding> => {
    const found = findProgram("pkg-config") ? await askPkgConfig(library.pkgConfig) : null;
    return {
      subject: library.pkgConfig,
      state: found ? "present" : "missing",
      detail: found?.version ?? `needed by the runtime's \`${user}\` component`,
      apt: [library.apt],
    };
  });
  return Promise.all(findings);
}

function examineCache(): Finding {
  const folder = userCacheFolder();
  const isWritable = ignoringRefusal(() => {
    mkdirSync(folder, { recursive: true });
    removeTree(mkdtempSync(join(folder, "trial")));
    return true;
  });
  const detail = isWritable ? folder : `${folder} cannot be written; set NEXACORE_CACHE_DIR`;
  return { subject: "cache", state: isWritable ? "present" : "missing", detail, apt: [] };
}
