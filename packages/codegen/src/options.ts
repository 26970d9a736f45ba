import { type Input, input } from "@nexacore/query";

export interface CodegenOptions {
  /** A panic lists the calls that led to it. */
  readonly tracesCalls: boolean;
  /** For a debugger: every variable has its source name, and its value until its block ends. */
  readonly keepsVariables: boolean;
  /**
   * Off, no variable lends or gives up its value early. Programs then copy far more, so this is
   * only for checking that they behave the same.
   */
  readonly optimisesOwnership: boolean;
}

/** By `PROGRAM`. */
export const codegenOptions: Input<CodegenOptions> = input("codegenOptions");
