export { type Binary, buildBinary } from "./binary.ts";
export { removeBuildProducts } from "./clean.ts";
export { type BuildContext, type Progress, programCompiler } from "./context.ts";
export { dumpStage, needsValidProgram, STAGES, type Stage } from "./dumps.ts";
export { type TestCase, testCases } from "./entries.ts";
export { supportLibraries } from "./link.ts";
export { linkFault } from "./native/faults.ts";
export { buildPackageC, requirePkgConfig } from "./native/package-c.ts";
export { LibraryIndex } from "./plan/library-index.ts";
export { Planner } from "./plan/planner.ts";
export { provideCodegenOptions } from "./plan/unit-queries.ts";
export { Session } from "./session.ts";
export { bundleFolderOf, writeBundle } from "./ship/bundle.ts";
export { copyAtomically, exportBinary } from "./ship/export.ts";
export { Symbolizer } from "./ship/panic-map.ts";
export { type Compiler, findToolchain } from "./toolchain/compilers.ts";
export { requireLibraries } from "./toolchain/libraries.ts";
export { fastLinker } from "./toolchain/linkers.ts";
export { askPkgConfig } from "./toolchain/pkg-config.ts";
export {
  asLibrary,
  DEBUGGER_PROFILE,
  LIBRARY_KINDS,
  type LibraryKind,
  PROFILES,
  type Profile,
  profileNamed,
  withCoverage,
  withLto,
  withSanitizers,
} from "./toolchain/profiles.ts";
export { componentsNeeded, readRuntimeSources } from "./toolchain/runtime-sources.ts";
export { runTool, toolFailure, tryTool } from "./toolchain/tool-runner.ts";
export { UnitCompiler } from "./unit-compiler.ts";
