export { cString } from "./c/literals.ts";
export { type CountedFunction, type CountedPlace, countedFunctions } from "./coverage.ts";
export { testsOfProgram } from "./emit/entry.ts";
export { type EmittedUnit, emitDefinitions, emitUnit, referencesOf } from "./emit/unit.ts";
export { exportedFunctions, supportFunctions } from "./foreign/exports.ts";
export { libraryHeader } from "./foreign/header.ts";
export { FOREIGN_COMPONENT } from "./foreign/values.ts";
export { type CodegenOptions, codegenOptions } from "./options.ts";
export { dumpMir } from "./pipeline.ts";
export { type Definition, homeOf } from "./specialise/definitions.ts";
export {
  restoreDefinition,
  type StoredDefinition,
  storeDefinition,
} from "./specialise/stored-definitions.ts";
export { moduleToken } from "./specialise/symbols.ts";
export {
  LIBRARY_ENTRY,
  PROGRAM_ENTRY,
  plainInstance,
  TEST_ENTRY,
  type UnitId,
} from "./specialise/units.ts";
