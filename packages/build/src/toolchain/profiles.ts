import type { CodegenOptions } from "@nexacore/codegen";
import { UsageError } from "@nexacore/system";

export const LIBRARY_KINDS = ["static", "shared"] as const;
export type LibraryKind = (typeof LIBRARY_KINDS)[number];

/** How to turn a checked program into a binary. */
export interface Profile {
  /** The folder of `target/` that gets the binary. */
  readonly name: string;
  /** Tells apart the caches of profiles that share a name. */
  readonly variant: string;
  readonly codegen: CodegenOptions;
  /** Whether tcc may compile the program. It gets `defines`, and none of the flags. */
  readonly allowsQuickCompiler: boolean;
  readonly defines: readonly string[];
  readonly programFlags: readonly string[];
  readonly runtimeFlags: readonly string[];
  readonly linkFlags: readonly string[];
  /** Strips the binary, and keeps its symbols in a `.debug` file beside it. */
  readonly separatesSymbols: boolean;
  /** Absent for a program. */
  readonly library?: LibraryKind;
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

const OPTIMISED = ["-O2", "-g1", "-ffunction-sections", "-fdata-sections"];

const RELEASE: Profile = {
  name: "release",
  variant: "release",
  codegen: { tracesCalls: false, keepsVariables: false, optimises: true },
  allowsQuickCompiler: false,
  defines: [],
  programFlags: OPTIMISED,
  runtimeFlags: OPTIMISED,
  linkFlags: [...OPTIMISED, "-Wl,--gc-sections,--build-id"],
  separatesSymbols: true,
};

export const HARDENING: readonly string[] = [
  "-fstack-protector-strong",
  "-fstack-clash-protection",
  // Some compilers set a level of their own, and would warn of a second.
  "-U_FORTIFY_SOURCE",
  "-D_FORTIFY_SOURCE=2",
  ...(process.arch === "x64" ? ["-fcf-protection"] : []),
];

export const RELOCATIONS_READ_ONLY = "-Wl,-z,relro,-z,now";

/** Macros such as `assert` and OpenSSL's `OPENSSL_free` would put a C file's path in the binary. */
const NO_FILE_NAMES = ["-Wno-builtin-macro-redefined", "-U__FILE__", '-D__FILE__=""'];

const HARDENED = [...OPTIMISED, ...HARDENING, ...NO_FILE_NAMES, "-fPIE"];

const RELEASE_HARDENED: Profile = {
  ...RELEASE,
  name: "release-hardened",
  variant: "release-hardened",
  codegen: { ...RELEASE.codegen, hidesPaths: true },
  programFlags: HARDENED,
  runtimeFlags: HARDENED,
  linkFlags: [...RELEASE.linkFlags, ...HARDENING, "-fPIE", "-pie", RELOCATIONS_READ_ONLY],
};

export const PROFILES: readonly Profile[] = [DEBUG, RELEASE, RELEASE_HARDENED];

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

/** Optimises the whole program again at every link. */
export function withLto(profile: Profile): Profile {
  if (!profile.codegen.optimises) {
    throw new UsageError("`--lto` is for an optimised build", ["add `--release`"]);
  }
  return {
    ...profile,
    variant: `${profile.variant}-lto`,
    programFlags: [...profile.programFlags, "-flto"],
    runtimeFlags: [...profile.runtimeFlags, "-flto"],
    linkFlags: [...profile.linkFlags, "-flto=auto"],
  };
}

export function withCoverage(profile: Profile): Profile {
  const codegen = { ...profile.codegen, countsCoverage: true, optimises: false };
  return { ...profile, variant: `${profile.variant}-coverage`, codegen };
}

export function asLibrary(profile: Profile, library: LibraryKind): Profile {
  if (library === "static" && profile.codegen.hidesPaths) {
    throw new UsageError("a static library keeps its private names, so it cannot be hardened", [
      "use `--lib shared`, or `--release`",
    ]);
  }
  const adapt = (flags: readonly string[]): string[] => [
    ...flags.filter((flag) => !["-fPIE", "-pie", "-no-pie"].includes(flag)),
    ...["-fPIC", "-fvisibility=hidden"],
  ];
  const programFlags = adapt(profile.programFlags);
  // The runtime never gives its memory back, so loading it again would only take more.
  const shared = [...adapt(profile.linkFlags), "-shared", "-Wl,--no-undefined,-z,nodelete"];
  return {
    ...profile,
    variant: `${profile.variant}-${library}`,
    library,
    allowsQuickCompiler: false,
    defines: [...profile.defines, "-DNX_LIBRARY"],
    programFlags,
    runtimeFlags: adapt(profile.runtimeFlags),
    linkFlags: library === "shared" ? shared : [...programFlags, "-r", "-nostdlib"],
    separatesSymbols: profile.separatesSymbols && library === "shared",
  };
}
