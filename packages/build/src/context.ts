import type { Statistics } from "@nexacore/workspace";
import type { Compiler, Toolchain } from "./toolchain/compilers.ts";
import type { Profile } from "./toolchain/profiles.ts";
import type { RuntimeSources } from "./toolchain/runtime-sources.ts";

/** Hears what is going on, to show it during long work. */
export type Progress = (activity: string) => void;

/** What stays the same from the start of one build to its end. */
export interface BuildContext {
  readonly profile: Profile;
  readonly toolchain: Toolchain;
  readonly runtime: RuntimeSources;
  readonly progress: Progress;
  readonly statistics: Statistics | null;
}

/** The compiler for emitted code. */
export function programCompiler({ profile, toolchain }: BuildContext): Compiler {
  return profile.allowsQuickCompiler ? toolchain.quick : toolchain.system;
}
