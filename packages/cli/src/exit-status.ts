export const ExitStatus = {
  success: 0,
  /** Errors in the user's program, a failed test, or a missing tool. */
  failure: 1,
  wrongCall: 2,
  /** `EX_SOFTWARE` of sysexits.h. */
  compilerBug: 70,
} as const;

/** Makes a commander action of a function that gives the exit status. */
export function exitingWith<Parameters extends unknown[]>(
  action: (...parameters: Parameters) => number | Promise<number>,
): (...parameters: Parameters) => Promise<void> {
  return async (...parameters) => {
    process.exitCode = await action(...parameters);
  };
}
