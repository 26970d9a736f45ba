import { UsageError } from "../errors.ts";

/** How to turn a checked program into a binary. */
export interface Profile {
  /** The folder of `target/` that gets the binary. */
  readonly name: string;
  /** Tells apart the caches of profiles that share a name. */
  readonly variant: string;
  readonly codegen: {
    readonly tracesCalls: boolean;
    readonly keepsVariables: boolean;
  };
  /** Whether tcc may compile the program. It gets `defines`, and none of the flags. */
  readonly allowsQuickCompiler: boolean;
  readonly defines: readonly string[];
  readonly programFlags: readonly string[];
  readonly runtimeFlags: readonly string[];
  readonly linkFlags: readonly string[];
  /** Strips the binary, and keeps its symbols in a `.debug` file beside it. */
  readonly separatesSymbols: boolean;
}

const DEBUG: Profile = {
  name: "debug",
  variant: "debug",
  codegen: { tracesCalls: true, keepsVariables: false },
  allowsQuickCompiler: true,
  defines: ["-DNX_DEBUG"],
  programFlags: ["-O0", "-g1"],
  runtimeFlags: ["-O2"],
  linkFlags: ["-no-pie", "-fno-lto", "-Wl,--build-id=none"],
  separatesSymbols: false,
};

const OPTIMISED = ["-O2", "-g1", "-flto", "-ffunction-sections", "-fdata-sections"];

const RELEASE: Profile = {
  name: "release",
  variant: "release",
  codegen: { tracesCalls: false, keepsVariables: false },
  allowsQuickCompiler: false,
  defines: [],
  programFlags: OPTIMISED,
  runtimeFlags: OPTIMISED,
  linkFlags: [...OPTIMISED, "-flto=auto", "-Wl,--gc-sections"],
  separatesSymbols: true,
};

export const PROFILES: readonly Profile[] = [DEBUG, RELEASE];

/** For gdb: every variable lives to the end of its block, and the line table is the source's. */
export const DEBUGGER_PROFILE: Profile = {
  ...DEBUG,
  variant: "debugger",
  codegen: { tracesCalls: true, keepsVariables: true },
  allowsQuickCompiler: false,
  programFlags: ["-O0", "-g", "-fno-eliminate-unused-debug-types"],
  runtimeFlags: ["-O2", "-g"],
};

export function profileNamed(name: string): Profile {
  const profile = PROFILES.find((each) => each.name === name);
  if (profile) return profile;
  const names = PROFILES.map((each) => each.name).join(", ");
  throw new UsageError(`there is no profile called \`${name}\``, [`the profiles are: ${names}`]);
}

export function withSanitizers(profile: Profile): Profile {
  const flags = [
    "-fsanitize=address,undefined",
    "-fno-sanitize-recover=all",
    "-fno-omit-frame-pointer",
    "-g1",
  ];
  // Checking every pointer twice more would nearly double the time to compile emitted code, and
  // the address sanitizer catches a bad one by itself.
  const lighter = ["-fno-sanitize=null,alignment,pointer-overflow"];
  return {
    ...profile,
    variant: `${profile.variant}-sanitize`,
    allowsQuickCompiler: false,
    defines: [...profile.defines, "-DNX_SANITIZE"],
    programFlags: [...profile.programFlags, ...flags, ...lighter],
    runtimeFlags: [...profile.runtimeFlags, ...flags],
    linkFlags: [...profile.linkFlags, ...flags],
    separatesSymbols: false,
  };
}
