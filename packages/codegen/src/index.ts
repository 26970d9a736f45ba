export { testsOfProgram } from "./emit/entry.ts";
export { type EmittedUnit, emitUnit } from "./emit/unit.ts";
export { type CodegenOptions, codegenOptions } from "./options.ts";
export { dumpMir } from "./pipeline.ts";
export { PROGRAM_ENTRY, plainInstance, TEST_ENTRY, type UnitId } from "./specialise/units.ts";
