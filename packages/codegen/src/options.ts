import { type Input, input } from "@nexacore/query";

export interface CodegenOptions {
  /** A panic lists the calls that led to it. */
  readonly tracesCalls: boolean;
  /**
   * For a debugger: every variable has its source name, and its value until its block ends. Since
   * none gives its value up early, `xs = with(xs, n)` then copies.
   */
  readonly keepsVariables: boolean;
  /** Runs the optimising passes, and gives a unit copies of its small callees to inline. */
  readonly optimises?: boolean;
  /** A panic names a module by its `moduleToken`, so that no source path is in the binary. */
  readonly hidesPaths?: boolean;
  /** Code outside the standard library counts how often each of its steps runs. */
  readonly countsCoverage?: boolean;
}

/** By `PROGRAM`. */
export const codegenOptions: Input<CodegenOptions> = input("codegenOptions");
