/** A failure that has no place in a source file: a missing tool, a folder that is no package. */
export class ToolError extends Error {
  constructor(
    readonly code: string,
    message: string,
    readonly notes: readonly string[] = [],
  ) {
    super(message);
  }
}

/** The command line asked for something that makes no sense, whatever the program says. */
export class UsageError extends Error {
  constructor(
    message: string,
    readonly notes: readonly string[] = [],
  ) {
    super(message);
  }
}

/** Our own fault. `evidence` is for a bug report, and stays off the screen. */
export class CompilerBug extends Error {
  constructor(
    message: string,
    readonly evidence: string,
  ) {
    super(message);
  }
}

/** `ENOENT` and its kin, when the operating system refused a call. */
export function systemErrorCode(error: unknown): string | null {
  const isSystemError = error instanceof Error && "syscall" in error && "code" in error;
  return isSystemError ? String(error.code) : null;
}

/** The system's own words for a refused call, such as `permission denied`. */
export function systemErrorReason(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  return /^E[A-Z0-9]+: ([^,]+),/.exec(message)?.[1] ?? message;
}
