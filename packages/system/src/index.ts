export { tryLock, withLock } from "./cache/lock.ts";
export { ObjectStore } from "./cache/object-store.ts";
export { readRecord, writeRecord } from "./cache/records.ts";
export { prepareSharedFolder } from "./cache/shared-folders.ts";
export {
  CompilerBug,
  systemErrorCode,
  systemErrorReason,
  ToolError,
  UsageError,
} from "./errors.ts";
export { decodeText } from "./files/decode.ts";
export {
  canonicalPath,
  entriesOf,
  fileStamp,
  filesUnder,
  ignoringRefusal,
  pathInside,
  readIfPresent,
  removeTree,
  replaceAtomically,
  rewriteFile,
  statIfPresent,
  writeAtomically,
} from "./files/disk.ts";
export { HASH_LENGTH, hashOf, keyOf } from "./files/hash.ts";
export { SourceContent, SourceFiles } from "./files/source-files.ts";
export {
  COMPILER_BUILD,
  INSTALLATION_FOLDER,
  isOwnTest,
  LIBRARY_FOLDER,
  PGLITE_SERIES,
  RUNTIME_FOLDER,
  userCacheFolder,
  VERSION,
} from "./installation.ts";
export {
  type Ending,
  endingAfterOutput,
  endingOf,
  exitStatusOf,
  keepingTail,
  type Outcome,
  runCaptured,
  startChild,
  withDeadline,
} from "./processes/children.ts";
export { finishAll, limitConcurrency } from "./processes/concurrency.ts";
export type { Environment } from "./processes/environment.ts";
export {
  type CommandLine,
  findProgram,
  installAdvice,
  requireProgram,
} from "./processes/programs.ts";
export { killTree } from "./processes/watchdog.ts";
export {
  hasErrors,
  inDocument,
  type Report,
  type SourceDocument,
  type SourceRange,
} from "./report.ts";
